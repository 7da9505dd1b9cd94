"""The board as it will stand in one operational period: as it is, with the moves that are planned by then."""

import re
from dataclasses import dataclass
from functools import cached_property

from app.rules.core.record import AT_THE_INCIDENT, Resource, last
from app.rules.core.search import natural, plain
from app.rules.core.times import NEVER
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
    """Where each resource will stand in one operational period."""

    teams: Teams
    every_rack: Racks
    period: Period

    @cached_property
    def racks(self) -> Racks:
        """Returns the racks that are not removed, sorted by name, with the staging areas last."""

        def staging_last(rack_id: str) -> tuple[object, ...]:
            rack = self.every_rack[rack_id]
            return rack["kind"] == "staging", natural(rack["name"])

        active = [rack_id for rack_id, rack in self.every_rack.items() if not rack["removed"]]
        return {rack_id: self.every_rack[rack_id] for rack_id in sorted(active, key=staging_last)}

    def place(self, resource: Resource) -> Placement:
        """Returns a resource's rack and status in the period: as planned, or else with its team, or else as now."""
        plan = board.planned(resource["steps"])
        if plan and plan["data"]["starts"] < (self.period.end or NEVER):
            return self._as_planned(resource, plan["data"].get("rack", ""))
        parent = self.teams.parent(resource)
        if parent and parent["presence"] != "expected" and not last(resource["steps"], "status_changed"):
            return self.place(parent)
        return board.placed(self.teams, resource, self.every_rack)

    def _as_planned(self, resource: Resource, rack_id: str) -> Placement:
        now = board.placed(self.teams, resource, self.every_rack)
        status = board.status_at(self.racks.get(rack_id))
        if self._is_still_out(now):
            status = now.status
        return Placement(rack_id if rack_id in self.racks else "", status, now.back_at)

    def _is_still_out(self, now: Placement) -> bool:
        """Tells whether a resource will still be out of service when the period starts.

        A plan for a crew that is resting counts on its rest being over. One for a broken engine cannot.
        """
        return now.status in ("mechanical", "personnel") and (now.back_at or NEVER) > self.period.start

    @cached_property
    def present(self) -> list[Resource]:
        """Returns the resources that are at the incident. One that is off site counts, since it may be back."""
        return [each for each in self.teams.by_id.values() if each["presence"] in AT_THE_INCIDENT]

    @cached_property
    def places(self) -> dict[str, Placement]:
        """Returns the place in the period of each resource that is present, by its id."""
        return {each["id"]: self.place(each) for each in self.present}

    @cached_property
    def cards(self) -> dict[str, list[Resource]]:
        """Returns each rack's cards by name: teams, single resources, and members that stand apart from their team."""
        by_rack: dict[str, list[Resource]] = {}
        for subject, place in self.places.items():
            resource = self.teams.by_id[subject]
            parent = self.teams.parent(resource)
            if parent is None or not self._stands_in(parent, place.rack):
                by_rack.setdefault(place.rack, []).append(resource)
        for cards in by_rack.values():
            cards.sort(key=lambda card: natural(card["fields"].get("name", "")))
        return by_rack

    def with_it(self, resource: Resource) -> list[Resource]:
        """Returns the resource, then its members and theirs, as far as they stand in its rack."""
        rack_id = self.places[resource["id"]].rack
        together = [resource]
        for member in self.teams.members(resource):
            if self._stands_in(member, rack_id):
                together.extend(self.with_it(member))
        return together

    def _stands_in(self, resource: Resource, rack_id: str) -> bool:
        return resource["id"] in self.places and self.places[resource["id"]].rack == rack_id

    def rack_name(self, typed: str) -> str:
        """Returns a typed rack's name as the board spells it today, even if it was renamed. Others stay as typed."""
        for rack in self.racks.values():
            names = [rack["name"], *rack["former_names"]]
            if any(plain(name) == plain(typed) for name in names):
                return str(rack["name"])
        return typed

    def mentioned(self, text: str) -> list[str]:
        """Lists the racks that a text names, longest name first. `Division A` does not name `Division AB`."""
        text = _SEVERAL.sub(_one_by_one, text)
        found = []
        for rack in self.racks.values():
            names = [rack["name"], *rack["former_names"]]
            if any(re.search(_name_pattern(name), text, re.IGNORECASE) for name in names):
                found.append(rack["name"])
        return sorted(found, key=len, reverse=True)


def _one_by_one(several: re.Match[str]) -> str:
    """Spells out a list of racks: `Divisions A and B` becomes `Division A, Division B`."""
    kind, names = several[1], several[2]
    return ", ".join(f"{kind} {name}" for name in re.split(_AND, names))


def _name_pattern(name: str) -> str:
    """Returns a pattern that finds a rack's name as whole words, however spaced, and takes `Div.` for `Division`."""
    words = []
    for word in name.split():
        if word.lower() == "division":
            words.append(r"div(?:ision|\.)?")
        else:
            words.append(re.escape(word))
    return r"(?<!\w)" + r"\s*".join(words) + r"(?!\w)"
