"""The board as it will stand in one operational period: as it is, with the moves that are planned by then."""

import re
from dataclasses import dataclass
from functools import cached_property

from app.rules.core.record import AT_THE_INCIDENT, Resource, last
from app.rules.core.search import natural, plain
from app.rules.resources import board
from app.rules.resources.board import Placement, Racks
from app.rules.resources.headcount import Teams
from app.rules.resources.operations import Period

_AND = r"\s*(?:,\s*and\b|[,/&+]|\band\b)\s*"
# Not `a`, which is more often a word.
_SHORT = r"(?:[A-Z]{1,2}|[b-z]|[IVX]+|\d{1,3})\b"
_SEVERAL = re.compile(rf"\b(?i:(division|div|branch)(?:e?s)?\.?)\s+((?:a|{_SHORT})(?:{_AND}{_SHORT})+)")


@dataclass(frozen=True)
class Assignments:
    teams: Teams
    every_rack: Racks
    period: Period

    @cached_property
    def racks(self) -> Racks:
        standing = ((key, rack) for key, rack in self.every_rack.items() if not rack["removed"])
        return dict(sorted(standing, key=lambda pair: (pair[1]["kind"] == "staging", natural(pair[1]["name"]))))

    def place(self, resource: Resource) -> Placement:
        plan, parent = board.planned(resource["steps"]), self.teams.parent(resource)
        if plan and plan["data"]["starts"] < (self.period.end or "9"):
            rack = plan["data"].get("rack", "")
            now = board.placed(self.teams, resource, self.every_rack)
            status = now.status if self._is_still_out(now) else board.status_at(self.racks.get(rack))
            return Placement(rack if rack in self.racks else "", status, now.back_at)
        if parent and parent["presence"] != "expected" and not last(resource["steps"], "status_changed"):
            return self.place(parent)
        return board.placed(self.teams, resource, self.every_rack)

    def _is_still_out(self, now: Placement) -> bool:
        """A plan for a crew that is resting counts on its rest being over. One for a broken engine cannot."""
        return now.status in ("mechanical", "personnel") and (now.back_at or "9") > self.period.start

    @cached_property
    def present(self) -> list[Resource]:
        """Those who are at the incident. One who is off site may be back for the period."""
        return [each for each in self.teams.by_id.values() if each["presence"] in AT_THE_INCIDENT]

    @cached_property
    def places(self) -> dict[str, Placement]:
        return {each["id"]: self.place(each) for each in self.present}

    @cached_property
    def cards(self) -> dict[str, list[Resource]]:
        """By rack: each team or single resource, and any member that stands apart from its team."""
        found: dict[str, list[Resource]] = {}
        for subject, place in self.places.items():
            parent = self.teams.parent(self.teams.by_id[subject])
            if parent is None or parent["id"] not in self.places or self.places[parent["id"]].rack != place.rack:
                found.setdefault(place.rack, []).append(self.teams.by_id[subject])
        return {
            rack: sorted(cards, key=lambda r: natural(r["fields"].get("name", ""))) for rack, cards in found.items()
        }

    def with_it(self, resource: Resource) -> list[Resource]:
        """The resource, and the members that stand in its rack."""
        rack = self.places[resource["id"]].rack
        beside = (
            m for m in self.teams.members(resource) if m["id"] in self.places and self.places[m["id"]].rack == rack
        )
        return [resource, *(each for member in beside for each in self.with_it(member))]

    def rack_name(self, typed: str) -> str:
        """As the board spells it today, whatever was typed and whatever the rack was called then."""
        for rack in self.racks.values():
            if plain(typed) in map(plain, (rack["name"], *rack["former_names"])):
                return str(rack["name"])
        return typed

    def mentioned(self, text: str) -> list[str]:
        """The racks that a text names, longest name first. `Division A` does not name `Division AB`."""
        text = _SEVERAL.sub(_one_by_one, text)
        found = (
            rack["name"]
            for rack in self.racks.values()
            if any(re.search(_as_words(name), text, re.IGNORECASE) for name in (rack["name"], *rack["former_names"]))
        )
        return sorted(found, key=len, reverse=True)


def _one_by_one(several: re.Match[str]) -> str:
    """`Divisions A and B` is `Division A, Division B`."""
    return ", ".join(f"{several[1]} {each}" for each in re.split(_AND, several[2]))


def _as_words(name: str) -> str:
    words = [r"div(?:ision|\.)?" if word.lower() == "division" else re.escape(word) for word in name.split()]
    return r"(?<!\w)" + r"\s*".join(words) + r"(?!\w)"
