"""A kind of resource's table of least figures for each type, and the type that some capabilities earn."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from app.rules.core.search import plain
from app.rules.ordering.directory.kinds import TYPE_NUMBERS
from app.rules.ordering.flags import same_kind, type_number

YES = "yes"
# The measure of this name is the staffing.
PEOPLE = "People"
# A measure in this unit is another resource's type, of which a lower number is better.
TYPE_UNIT = "type"
_NUMBER = re.compile(r"([0-9]{1,3}(,[0-9]{3}){1,2}|[0-9]{1,9})(\.[0-9]{1,3})?")


class Measure(NamedTuple):
    """One row of a typing table, such as the pump, with the least that each type must have."""

    name: str
    unit: str
    # By type: a number, or `yes`. A type that is left out does not ask for it.
    least: dict[int, str]

    @property
    def is_yes_no(self) -> bool:
        return YES in self.least.values()

    @property
    def is_staffing(self) -> bool:
        return plain(self.name) == plain(PEOPLE)

    @property
    def is_type(self) -> bool:
        return plain(self.unit) == TYPE_UNIT

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit and not self.is_type else self.name

    def cell(self, type_: int) -> str:
        """Returns the least figure for a type as the table shows it. Empty if the type asks for none."""
        return shown(self.least[type_]) if type_ in self.least else ""

    def shortfall(self, type_: int, has: str | None) -> str | None:
        """Says how the figure that a resource `has` falls short of a type. None if it does not.

        What nobody has entered falls short: a type is earned, never assumed.
        """
        needs = self.least.get(type_)
        if needs is None:
            return None
        if needs == YES:
            return None if has == YES else f"{self.name}: needed"
        if has is None or has == YES:
            return f"{self.name}: not given, needs {self._amount(needs)}"
        if self._is_enough(Decimal(has), Decimal(needs)):
            return None
        return f"{self.name}: has {self._amount(has)}, needs {self._amount(needs)}"

    def _is_enough(self, has: Decimal, needs: Decimal) -> bool:
        if self.is_type:
            return 1 <= has <= needs
        return has >= needs

    def _amount(self, figure: str) -> str:
        return f"Type {figure}" if self.is_type else f"{shown(figure)} {self.unit}".strip()


class Table(NamedTuple):
    """The typing table of one kind of resource."""

    kind: str
    note: str
    measures: tuple[Measure, ...]

    @property
    def types(self) -> list[int]:
        """Lists the types that any measure has a figure for, the most capable first."""
        types: set[int] = set()
        for measure in self.measures:
            types.update(measure.least)
        return sorted(types)

    @property
    def staffing(self) -> Measure | None:
        """Returns the measure that counts people, if the table has one."""
        for measure in self.measures:
            if measure.is_staffing:
                return measure
        return None

    def shortfalls(self, capabilities: Mapping[str, str]) -> dict[int, list[str]]:
        """Lists in words what a resource lacks for each type. Its capabilities are figures, by the measure's name."""
        by_type: dict[int, list[str]] = {}
        for type_ in self.types:
            by_type[type_] = []
            for measure in self.measures:
                shortfall = measure.shortfall(type_, capabilities.get(measure.name))
                if shortfall:
                    by_type[type_].append(shortfall)
        return by_type

    def type_of(self, capabilities: Mapping[str, str]) -> int | None:
        """Returns the most capable type that the capabilities meet in full, if they meet any."""
        for type_, shortfalls in self.shortfalls(capabilities).items():
            if not shortfalls:
                return type_
        return None

    def least_staffing(self, type_: str | None) -> int | None:
        """Returns the fewest people that a type allows; with no type named, the fewest that any type allows.

        It is None if the table does not say.
        """
        least = self.staffing.least if self.staffing else {}
        if type_:
            number = type_number(type_) or 0
            return int(least[number]) if number in least else None
        if any(number not in least for number in self.types):
            return None
        return min(int(least[number]) for number in self.types)

    def as_fields(self) -> dict[str, Any]:
        """Returns the table as the fields of a `typing_set` entry. `from_fields` reads them back."""
        rows = []
        for measure in self.measures:
            row = {"name": measure.name}
            if measure.unit:
                row["unit"] = measure.unit
            for type_, least in measure.least.items():
                row[f"type_{type_}"] = least
            rows.append(row)
        return {"name": self.kind, "note": self.note or None, "measures": rows}


def figure(typed: str) -> str | None:
    """Reads a typed figure as it is stored: `1,000` is `1000`, and `Y` is `yes`. None if it is no number or yes."""
    if typed.lower() in (YES, "y"):
        return YES
    if not _NUMBER.fullmatch(typed):
        return None
    number = Decimal(typed.replace(",", ""))
    return f"{number.normalize():f}"


def shown(stored: str) -> str:
    """Returns a stored figure as people read it: `1,000` or `Yes`."""
    return "Yes" if stored == YES else f"{Decimal(stored):,}"


def from_fields(fields: Mapping[str, Any]) -> Table:
    """Builds a table from the fields of its document."""
    measures = tuple(_measure(row) for row in fields["measures"])
    return Table(fields["name"], fields.get("note") or "", measures)


def _measure(row: Mapping[str, str]) -> Measure:
    least = {}
    for type_ in TYPE_NUMBERS:
        stored = figure(row.get(f"type_{type_}", ""))
        if stored:
            least[type_] = stored
    return Measure(row["name"], row.get("unit", ""), least)


def for_kind(tables: Iterable[Table], kind: str) -> Table | None:
    """Picks the table that a kind of resource goes by, if there is one.

    A `Water tender` goes by the table for `Tender`. A `Truck`, which could be any of several, has none.
    """
    alike = [table for table in tables if same_kind(table.kind, kind)]
    as_general = [table for table in alike if len(plain(table.kind)) <= len(plain(kind))]
    if as_general:
        return max(as_general, key=lambda table: len(plain(table.kind)))
    if len(alike) == 1:
        return alike[0]
    return None
