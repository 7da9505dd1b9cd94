"""The master list's filters, order and pages, as the address gives them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from flask import g, request

from app.access import posters
from app.desk.common import context
from app.rules.core import times
from app.rules.core.names import Stage
from app.rules.core.record import PRESENCES, STAGES, Holder, Resource, name_of
from app.rules.core.resource_fields import as_fields
from app.rules.core.search import matches, natural
from app.rules.engine.visibility import readable
from app.rules.overview import lists
from app.rules.overview.deadlines import last_day_is_near
from app.rules.resources import whereabouts
from app.rules.resources.board import Racks
from app.rules.resources.headcount import Teams
from app.rules.resources.ics211_blocks import RESOURCE_FIELDS
from app.rules.resources.kinds import STATUSES
from app.rules.resources.progress import is_on_the_road, left_at_the_gate
from app.rules.resources.self_reports import is_self_reported, says_it_left
from app.rules.roll_call.due import everyone_missing
from app.store import clock, records

Item = TypeVar("Item", covariant=True)
PAGE_SIZE = 100
NONE, BY_FIELD = lists.NONE, lists.BY_FIELD

Keeps = Callable[[Resource, Teams], bool]


def _today() -> date:
    return times.local(clock.now(), context.incident().zone).date()


def _in_stages(*stages: Stage) -> Keeps:
    return lambda resource, _: resource["stage"] in stages


def _with_presence(presence: str) -> Keeps:
    return lambda resource, _: resource["presence"] == presence and resource["stage"] != "struck"


SHOWS: dict[str, tuple[str, Keeps]] = {
    "present": ("In (here now)", _with_presence("on_site")),
    "off_site": ("Out (off site)", _with_presence("off_site")),
    "expected": ("Expected", _with_presence("expected")),
    "gone": ("Gone", _with_presence("gone")),
    "remote": ("Working remotely", _with_presence("remote")),
    **{stage: (STAGES[stage], _in_stages(stage)) for stage in ("checked_in", "excess", "checking_out")},
    "checked_out": ("Checked out", lambda r, _: r["presence"] == "gone" and left_at_the_gate(r["steps"])),
    "released": (STAGES["released"], lambda resource, _: is_on_the_road(resource)),
    **{stage: (STAGES[stage], _in_stages(stage)) for stage in ("home", "struck")},
    "missing": ("Reported missing", lambda resource, _: any(everyone_missing([resource]))),
    "flagged": ("Flagged", lambda resource, _: bool(resource["flags"])),
    "self_reported": ("Self-reported", lambda resource, _: is_self_reported(resource)),
    "says_left": ("Says they left", lambda resource, _: says_it_left(resource)),
    "namesakes": ("Same name", lambda r, teams: r["id"] in teams.doubled),
    "last_day": ("Near the last work day", lambda r, _: last_day_is_near(r, _today())),
    "uncounted": ("No head count", lambda r, teams: r["presence"] in ("on_site", "remote") and teams.is_uncounted(r)),
}
SHOW_LABELS = [(show, label) for show, (label, _) in SHOWS.items()]
# Where people leave at the gate, presence says it all.
_OF_PAPERWORK = ("checked_in", "excess", "checking_out", "checked_out", "released", "home")
_OF_POSTERS = ("self_reported", "says_left")
# The value of the `rack` filter for those who are in none.
IN_NO_RACK = "none"
# For each value of the `status` filter, its label and the statuses that it keeps.
BY_STATUS = {status: (label, {status}) for status, label in STATUSES.items()}
BY_STATUS["out"] = ("Out of service", set(STATUSES) - {"assigned", "available"})


class ListLine(NamedTuple):
    order: tuple[Any, ...]
    subject: str
    depth: int


class Sliceable(Protocol[Item]):
    def __len__(self) -> int: ...
    def __getitem__(self, part: slice, /) -> Sequence[Item]: ...


@dataclass(frozen=True)
class Page(Generic[Item]):
    items: Sequence[Item]
    number: int
    pages: int
    total: int

    @property
    def part(self) -> slice:
        """Its place among all the items."""
        return slice((self.number - 1) * PAGE_SIZE, self.number * PAGE_SIZE)


def page_of(items: Sliceable[Item]) -> Page[Item]:
    pages = max(1, -(-len(items) // PAGE_SIZE))
    number = min(max(request.args.get("page", 1, type=int), 1), pages)
    return Page(items[(number - 1) * PAGE_SIZE : number * PAGE_SIZE], number, pages, len(items))


def racks() -> Racks:
    """Returns every rack of the present incident, removed or not. It reads them once in a request."""
    if "listed_racks" not in g:
        g.listed_racks = records.plan(context.incident().id)["operations"]["racks"]
    found: Racks = g.listed_racks
    return found


def field_labels() -> dict[str, str]:
    """Returns the labels of the filters by a field. Beside the racks, "Location" would pass for the present place."""
    if whereabouts.has_racks(racks()):
        return BY_FIELD | {"location": "Check-in location"}
    return BY_FIELD


def rack_label(rack: str) -> str:
    if rack == IN_NO_RACK:
        return whereabouts.NO_RACK
    return racks()[rack]["name"] if rack in racks() else "Unknown"


def offered_shows() -> list[tuple[str, str]]:
    """The choices of the Status filter at this incident, with their labels."""
    unused: list[str] = []
    if not context.leaves_by_ics221():
        unused += _OF_PAPERWORK
    if not posters.of_incident(context.incident().id):
        unused += _OF_POSTERS
    chosen = request.args.get("show")
    return [(show, label) for show, label in SHOW_LABELS if show not in unused or show == chosen]


def filter_words(args: Mapping[str, str]) -> list[str]:
    """The filters that are on, for the screen and the file's name to state."""
    words = [SHOWS[args["show"]][0]] if args.get("show") in SHOWS else []
    if args.get("rack"):
        words.append(f"Place: {rack_label(args['rack'])}")
    if args.get("status") in BY_STATUS:
        words.append(f"Board status: {BY_STATUS[args['status']][0]}")
    words += [f"{label}: {args[name]}" for name, label in field_labels().items() if args.get(name)]
    return words + ([f"Search: {args['q'].strip()}"] if args.get("q", "").strip() else [])


def is_whole(args: Mapping[str, str]) -> bool:
    """Whether it asks for the list as it opens, with no filter and no order."""
    return not filter_words(args) and not args.get("sort")


def lines(teams: Teams, args: Mapping[str, str]) -> list[ListLine]:
    """In no order yet. Members sit under their team until a filter or an order parts them."""
    if is_whole(args):
        return [ListLine((arrived, -place), each["id"], depth) for arrived, place, each, depth in teams.in_order()]
    column = args.get("sort", "").removeprefix("-") or "checked_in_at"
    kept = (resource for resource in teams.every.values() if _keeps(resource, teams, args))
    return [ListLine(_sort_key(resource, teams, column), resource["id"], 0) for resource in kept]


def in_order(found: list[ListLine], args: Mapping[str, str]) -> list[ListLine]:
    """The latest first, unless a column is chosen."""
    return sorted(found, reverse=(args.get("sort") or "-").startswith("-"))


def rows(resources: list[Resource], teams: Teams, args: Mapping[str, str]) -> list[tuple[Resource, int]]:
    """Those of the resources that are listed, each with its depth."""
    given = {resource["id"]: resource for resource in resources}
    return [(given[line.subject], line.depth) for line in in_order(lines(teams, args), args) if line.subject in given]


def _keeps(resource: Resource, teams: Teams, args: Mapping[str, str]) -> bool:
    fields, query = resource["fields"], args.get("q", "").strip()
    shown = SHOWS[args["show"]][1](resource, teams) if args.get("show") in SHOWS else resource["stage"] != "struck"
    chosen = all(
        lists.filter_key(str(fields.get(name, NONE))) == lists.filter_key(args[name])
        for name in BY_FIELD
        if args.get(name)
    )
    if not shown or not chosen or not _stands_as_asked(resource, teams, args):
        return False
    return not query or is_found(query, resource, teams)


def _stands_as_asked(resource: Resource, teams: Teams, args: Mapping[str, str]) -> bool:
    rack, status = args.get("rack"), args.get("status", "")
    if not rack and status not in BY_STATUS:
        return True
    now = whereabouts.whereabouts(teams, resource, racks())
    if now is None or (rack and rack != (now.rack or IN_NO_RACK)):
        return False
    return status not in BY_STATUS or (now.status or "available") in BY_STATUS[status][1]


def _sort_key(resource: Resource, teams: Teams, column: str) -> tuple[Any, ...]:
    if column == "stage":
        rank = list(PRESENCES).index(resource["presence"]), list(STAGES).index(resource["stage"])
        return *rank, natural(name_of(resource))
    if column == "people":
        return teams.strength(resource), natural(name_of(resource))
    if column == "place":
        now = whereabouts.whereabouts(teams, resource, racks()) or whereabouts.Whereabouts("", "", "")
        return natural(now.words), now.status, natural(name_of(resource))
    if column == "since":
        return whereabouts.since(teams, resource, racks()) or times.NEVER, natural(name_of(resource))
    return natural(str(resource["fields"].get(column, ""))), natural(name_of(resource))


def is_found(query: str, record: Resource | Holder, teams: Teams | None = None) -> bool:
    """Whether the search finds the record, by where it is now or by the fields that this account may read.

    Give a resource's family as `teams`: a member that has never been moved on its own is wherever its team is.
    """
    fields = as_fields(readable(record["fields"], RESOURCE_FIELDS, context.account().roles, "page"))
    if record["type"] != "resource":
        return matches(query, record["id"], fields)
    return whereabouts.is_found_now(query, teams or Teams([record]), record, racks(), fields)
