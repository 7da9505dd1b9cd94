"""Finds people and things at this incident and on the roster, so that nobody is checked in twice."""

from collections.abc import Callable
from dataclasses import dataclass

from app.desk.common import context
from app.desk.common.listing import is_found
from app.rules.core.record import Holder, Resource, name_of
from app.rules.core.search import natural
from app.rules.resources.headcount import Teams
from app.rules.resources.person_names import without_rank
from app.rules.resources.spelling import are_alike
from app.store import overview_cache, records

_ROSTER = "roster"
# For each way, where those who are likeliest to be wanted stand.
_LIKELIEST = {
    "in": ("expected", "off_site", _ROSTER, "on_site", "remote", "gone"),
    "out": ("on_site", "off_site", "remote", "expected", "gone", _ROSTER),
}
# Before anything is typed, those who could go that way.
_OFFERED = {"in": ("expected", "off_site", _ROSTER), "out": ("on_site",)}
_SHOWN = 12


@dataclass
class Found:
    # A record of the roster stands for someone who has none at this incident.
    shown: list[Resource | Holder]
    total: int
    teams: Teams


def search(query: str, way: str) -> Found:
    if query:
        return _find(lambda record, teams: is_found(query, record, teams), _LIKELIEST[way])
    return _find(lambda record, _: True, _OFFERED[way])


def namesakes(name: str) -> Found:
    """Finds those whose name is like this one, by the rule that finds likely duplicates."""
    words = without_rank(name)
    return _find(lambda record, _: are_alike(words, without_rank(name_of(record))), _LIKELIEST["in"])


def _find(wanted: Callable[[Resource | Holder, Teams | None], bool], standings: tuple[str, ...]) -> Found:
    incident = context.incident().id
    ranks: dict[str, tuple[int, str]] = {}
    listed = set()
    for part in overview_cache.in_parts(incident):
        for resource in part.by_id.values():
            listed.add(resource["id"])
            if resource["presence"] in standings and wanted(resource, part):
                ranks[resource["id"]] = standings.index(resource["presence"]), natural(name_of(resource))
    holders = {each["id"]: each for each in records.holders() if each["stage"] != "retired"}
    for holder in holders.values():
        if _ROSTER in standings and holder["id"] not in listed and wanted(holder, None):
            ranks[holder["id"]] = standings.index(_ROSTER), natural(name_of(holder))
    first = sorted(ranks, key=lambda subject: ranks[subject])[:_SHOWN]
    teams = overview_cache.teams_of(incident, first)
    shown: list[Resource | Holder] = []
    for subject in first:
        if record := teams.by_id.get(subject) or holders.get(subject):
            shown.append(record)
    return Found(shown, len(ranks), teams)
