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
        return shown(self.least[type_]) if type_ in self.least else ""

    def shortfall(self, type_: int, has: str | None) -> str | None:
        """What nobody has entered falls short: a type is earned, never assumed."""
        if (needs := self.least.get(type_)) is None:
            return None
        if needs == YES:
            return None if has == YES else f"{self.name}: needed"
        if has is None or has == YES:
            return f"{self.name}: not given, needs {self._amount(needs)}"
        met = 1 <= Decimal(has) <= Decimal(needs) if self.is_type else Decimal(has) >= Decimal(needs)
        return None if met else f"{self.name}: has {self._amount(has)}, needs {self._amount(needs)}"

    def _amount(self, figure: str) -> str:
        return f"Type {figure}" if self.is_type else f"{shown(figure)} {self.unit}".strip()


class Table(NamedTuple):
    kind: str
    note: str
    measures: tuple[Measure, ...]

    @property
    def types(self) -> list[int]:
        return sorted({type_ for measure in self.measures for type_ in measure.least})

    @property
    def staffing(self) -> Measure | None:
        return next((measure for measure in self.measures if measure.is_staffing), None)

    def shortfalls(self, capabilities: Mapping[str, str]) -> dict[int, list[str]]:
        """For each type. The capabilities are figures, by the name of the measure."""
        return {
            type_: [lack for each in self.measures if (lack := each.shortfall(type_, capabilities.get(each.name)))]
            for type_ in self.types
        }

    def type_of(self, capabilities: Mapping[str, str]) -> int | None:
        """The most capable type that is met in full."""
        return next((type_ for type_, lacks in self.shortfalls(capabilities).items() if not lacks), None)

    def least_staffing(self, type_: str | None) -> int | None:
        """With no type named, the fewest that any type allows."""
        least = self.staffing.least if self.staffing else {}
        wanted = [type_number(type_) or 0] if type_ else self.types
        return min(int(least[each]) for each in wanted) if all(each in least for each in wanted) else None

    def as_fields(self) -> dict[str, Any]:
        rows = [
            {"name": each.name, **({"unit": each.unit} if each.unit else {})}
            | {f"type_{type_}": figure for type_, figure in each.least.items()}
            for each in self.measures
        ]
        return {"name": self.kind, "note": self.note or None, "measures": rows}


def figure(typed: str) -> str | None:
    """`1,000` is `1000`, and `Y` is `yes`. None for what is neither a number nor a yes."""
    if typed.lower() in (YES, "y"):
        return YES
    return f"{Decimal(typed.replace(',', '')).normalize():f}" if _NUMBER.fullmatch(typed) else None


def shown(stored: str) -> str:
    return "Yes" if stored == YES else f"{Decimal(stored):,}"


def from_fields(fields: Mapping[str, Any]) -> Table:
    return Table(fields["name"], fields.get("note") or "", tuple(map(_measure, fields["measures"])))


def _measure(row: Mapping[str, str]) -> Measure:
    figures = {type_: figure(row.get(f"type_{type_}", "")) for type_ in TYPE_NUMBERS}
    return Measure(row["name"], row.get("unit", ""), {type_: each for type_, each in figures.items() if each})


def for_kind(tables: Iterable[Table], kind: str) -> Table | None:
    """A `Water tender` goes by the table for `Tender`. A `Truck`, which could be any of several, has none."""
    alike = [table for table in tables if same_kind(table.kind, kind)]
    within = [table for table in alike if len(plain(table.kind)) <= len(plain(kind))]
    return max(within, key=lambda table: len(plain(table.kind)), default=alike[0] if len(alike) == 1 else None)
