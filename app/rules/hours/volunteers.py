"""Who is a volunteer, and what their hours are worth."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from app.rules.core.record import first
from app.rules.core.search import natural
from app.rules.hours.day_lines import DayLine
from app.rules.hours.decisions import Decisions, agency_id
from app.rules.resources.headcount import is_one_person
from app.rules.resources.stays import Stay

_UNPAID = re.compile(
    r"\b(volunteers?|voluntari[oa]s?|vol|[a-z]*vfd|vfc|cert|mrc|ares|races|voad|auxiliary|spontaneous|unaffiliated"
    r"|red cross|medical reserve corps|community emergency response)\b",
    re.IGNORECASE,
)
_CENT = Decimal("0.01")


class Verdict(NamedTuple):
    is_volunteer: bool
    why: str


def verdict(stay: Stay, decisions: Decisions) -> Verdict:
    """Says whether the people of a tour are volunteers: as last chosen for them or their agency, or else by a guess."""
    choices = [
        decisions.choices[who] for who in (stay.resource["id"], agency_id(stay.agency)) if who in decisions.choices
    ]
    if choices:
        latest = max(choices, key=lambda step: step["at"])
        return Verdict(bool(latest["data"].get("volunteers")), f"Chosen by {latest['by']}")
    if _came_on_an_order(stay):
        return Verdict(False, "Came on an order, so their agency may claim these hours")
    said = {"kind": stay.fields.get("kind"), "category": stay.fields.get("category"), "agency": stay.agency}
    for name, words in said.items():
        if words and _UNPAID.search(words):
            return Verdict(True, f"Their {name} is {words}")
    if not stay.agency and is_one_person(stay.fields) and stay.parent is None:
        return Verdict(True, "Came alone, and gave no agency")
    return Verdict(False, "Nothing says that they are unpaid")


def _came_on_an_order(stay: Stay) -> bool:
    if first(stay.tour["steps"], "ordered"):
        return True
    return stay.parent is not None and _came_on_an_order(stay.parent)


@dataclass(frozen=True)
class Donated:
    """Some lines of volunteers' time. Each is valued to the cent before it is added, as the report prints it."""

    lines: list[DayLine]
    hourly_value: Decimal | None

    @property
    def person_hours(self) -> Decimal:
        return _as_printed(sum(line.person_hours for line in self.lines))

    @property
    def value(self) -> Decimal | None:
        """None until an hourly value is given."""
        if self.hourly_value is None:
            return None
        amounts = (_as_printed(line.person_hours) * self.hourly_value for line in self.lines)
        return sum((amount.quantize(_CENT, ROUND_HALF_UP) for amount in amounts), Decimal("0.00"))

    def of(self, line: DayLine) -> "Donated":
        return Donated([line], self.hourly_value)

    def by_day(self) -> dict[date, "Donated"]:
        days: dict[date, list[DayLine]] = defaultdict(list)
        for line in self.lines:
            days[line.day].append(line)
        return {day: Donated(days[day], self.hourly_value) for day in sorted(days)}

    def by_work(self) -> dict[str, "Donated"]:
        """`Sandbags` and `sandbags` are one, under the first spelling."""
        works: dict[str, list[DayLine]] = defaultdict(list)
        for line in self.lines:
            works[line.work.casefold()].append(line)
        return {works[key][0].work: Donated(works[key], self.hourly_value) for key in sorted(works, key=natural)}


def donated(lines: Iterable[DayLine], decisions: Decisions, hourly_value: Decimal | None) -> Donated:
    """Picks the volunteers' lines. A vehicle's line is there only for its people who are not named."""
    own = [line for line in lines if line.has_people and verdict(line.stay, decisions).is_volunteer]
    return Donated(own, hourly_value)


def _as_printed(hours: float) -> Decimal:
    return Decimal(f"{hours:.2f}")
