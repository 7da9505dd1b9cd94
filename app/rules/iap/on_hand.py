"""Counts what one rack has towards the kinds that its ICS 215 requires. Nothing is counted twice."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from app.rules.core.record import Resource, name_of
from app.rules.core.resource_fields import as_fields
from app.rules.core.search import plain
from app.rules.iap.assigning import Assignments
from app.rules.iap.known import WORKING
from app.rules.iap.wanted import kind_and_type, meets, names_a_strike_team, type_of, unit_kind
from app.rules.ordering.flags import same_kind, type_number
from app.rules.resources.changes import ever_linked_to
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.resource_kinds import is_vehicle, kind_in_name

Described = Mapping[str, Any]

# The usual number of units in a strike team, for one that checked in as a single line.
_IN_A_STRIKE_TEAM = {"engine": 5, "ambulance": 5, "crew": 2, "dozer": 2}
# A kind that names no type is less exact than any that does.
_ANY_TYPE = 99


def on_hand(assigned: Assignments, cards: list[Resource], required: Mapping[str, int]) -> Counter[str]:
    """Counts these cards by the kinds that they meet. Each goes where it is still needed, if it is anywhere."""
    kinds = sorted(required, key=_exactness)
    have: Counter[str] = Counter()

    def short_of(met: list[str]) -> list[str]:
        return [kind for kind in met if have[kind] < required[kind]]

    # For each unit, the kinds that it meets.
    choices: list[list[str]] = []
    # Where either of two teams would do, the one that can do less is taken.
    for card in sorted(cards, key=lambda card: len(_met_by_units(assigned, card, kinds))):
        as_units, whole = _met_by_units(assigned, card, kinds), []
        if _is_a_team(assigned.teams, card) and _is_working(assigned, card):
            whole = _met(_as_a_team(card), kinds)
        if whole and (short_of(whole) or not as_units):
            have[(short_of(whole) or whole)[0]] += 1
        else:
            choices += as_units
    for met in sorted(choices, key=len):
        have[(short_of(met) or met)[0]] += 1
    return have


def _exactness(kind: str) -> tuple[int, int]:
    """Returns a key that sorts the most exact kind first."""
    return type_number(kind_and_type(kind)[1]) or _ANY_TYPE, -len(kind)


def _met(described: Described, kinds: list[str]) -> list[str]:
    return [kind for kind in kinds if meets(described, kind)]


def _met_by_units(assigned: Assignments, card: Resource, kinds: list[str]) -> list[list[str]]:
    """Lists the kinds that each of a card's units meets, for those that meet any."""
    found = [_met(unit, kinds) for unit in _units(assigned, card, kinds)]
    return [met for met in found if met]


def _units(assigned: Assignments, resource: Resource, kinds: list[str]) -> Iterator[Described]:
    """Yields each working unit that a resource is or holds. The people of a unit are part of it."""
    teams = assigned.teams
    is_a_team, described = _is_a_team(teams, resource), _described(teams, resource)
    if _is_working(assigned, resource):
        if is_a_team:
            yield from _unlisted_units(teams, resource)
        else:
            yield described
    # A crew that is not wanted as one may still have a medic who is.
    is_a_spare_crew = "formation" in described and not _met(described, kinds)
    for member in assigned.with_it(resource):
        is_apart = is_a_team or is_a_spare_crew or not _is_a_person(teams, member)
        if teams.parent(member) is resource and is_apart:
            yield from _units(assigned, member, kinds)


def _is_a_person(teams: Teams, resource: Resource) -> bool:
    return is_one_person(as_fields(_described(teams, resource)))


def _is_working(assigned: Assignments, resource: Resource) -> bool:
    return assigned.places[resource["id"]].status in WORKING


def _is_a_team(teams: Teams, resource: Resource) -> bool:
    """Whether it is made of units and is not one itself: it says so, or it has members of its own kind."""
    fields = resource["fields"]
    kind = fields.get("kind", "")
    if fields.get("formation") in ("strike_team", "task_force") or names_a_strike_team(kind):
        return True
    if not kind or is_one_person(fields) or fields.get("formation"):
        return False
    for member in teams.members(resource):
        its_kind = member["fields"].get("kind") or kind_in_name(name_of(member))
        if "aboard" not in member["fields"] and same_kind(unit_kind(its_kind), unit_kind(kind)):
            return True
    return False


def _as_a_team(team: Resource) -> Described:
    """A team that has no formation is made of one kind, and so is a strike team."""
    return {"formation": "strike_team", **team["fields"]}


def _unlisted_units(teams: Teams, team: Resource) -> list[Described]:
    """Lists the units of a strike team that never had one checked in by name, if it has people enough for them."""
    fields = _as_a_team(team)
    kind = unit_kind(fields.get("kind", ""))
    size = _IN_A_STRIKE_TEAM.get(kind.lower().rpartition(" ")[2], 0)
    if fields["formation"] != "strike_team" or not 0 < size <= fields.get("personnel", size):
        return []
    if any(not _is_a_person(teams, member) for member in teams.members(team)):
        return []
    for other in teams.every.values():
        if team["id"] in ever_linked_to(other) and not _is_a_person(teams, other):
            return []
    return [{"kind": kind, "type": type_of(fields)}] * size


def _described(teams: Teams, resource: Resource) -> Described:
    """Returns a resource's fields, with the kind and type that its name or its strike team tells."""
    fields: dict[str, Any] = dict(resource["fields"])
    name, team = name_of(resource), teams.parent(resource)
    of_the_team: Described = {}
    if team and _is_a_team(teams, team) and _as_a_team(team)["formation"] == "strike_team":
        of_the_team = team["fields"]
    team_kind = unit_kind(of_the_team.get("kind", ""))
    # A person's name has no number in it.
    if "kind" not in fields and (is_vehicle(resource["fields"]) or kind_in_name(name) != name):
        fields["kind"] = team_kind if _is_short_for(name, team_kind) else kind_in_name(name)
    is_of_its_kind = not team_kind or same_kind(unit_kind(fields.get("kind", "")), team_kind)
    if not type_of(fields) and is_of_its_kind and not is_one_person(as_fields(fields)):
        fields["type"] = type_of(of_the_team)
    return fields


def _is_short_for(name: str, kind: str) -> bool:
    """Whether a name has nothing but a number and the start of this kind: `E-71` or `3471` for an engine."""
    letters = "".join(filter(str.isalpha, plain(name)))
    return bool(kind) and plain(kind).startswith(letters)
