"""The T-card board (ICS 219): cards in racks, and moving them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import SelectField

from app.actions import copies
from app.desk.common import context, listing
from app.desk.common.declared_form import form_for, typed_fields
from app.desk.common.formatting import plural
from app.desk.common.listing import is_found
from app.desk.common.permissions import any_account, writers_of
from app.rules.core import times
from app.rules.core.names import KindName
from app.rules.core.record import AT_THE_INCIDENT, Resource, name_of, steps_of
from app.rules.core.search import natural
from app.rules.demob.inspection import failure_words
from app.rules.engine.kinds import KINDS
from app.rules.overview import lists
from app.rules.overview.index import OverviewIndex
from app.rules.resources import board, gate, operations
from app.rules.resources.board import Placement, Racks
from app.rules.resources.headcount import Count, Teams
from app.rules.resources.kinds import RACK_KINDS, STATUSES
from app.rules.resources.progress import marked_name
from app.rules.resources.whereabouts import NO_RACK, count_words
from app.rules.roll_call.tally import reported_missing
from app.store import clock, log, overview_cache, records
from app.store.log import Draft

blueprint = Blueprint("board", __name__)

# A rack shows this many cards, and the rest on a page of its own, so that a large incident's board stays light.
_CARDS_SHOWN = 40


@dataclass
class Card:
    resource: Resource
    place: Placement
    members: list[Resource]
    # On site.
    people: int
    off_site: int = 0


class _Shown(NamedTuple):
    """The ids of the cards that a rack shows, and how many it has."""

    subjects: list[str]
    total: int


def active_racks() -> Racks:
    """Staging first, then each branch with its divisions and groups."""
    every = records.plan(context.incident().id)["operations"]["racks"]
    racks = {rack_id: rack for rack_id, rack in every.items() if not rack["removed"]}

    def order(rack_id: str) -> tuple[Any, ...]:
        rack = racks[rack_id]
        branch = rack if rack["kind"] == "branch" else racks.get(rack["branch"] or "", {"name": ""})
        return (
            rack["kind"] != "staging",
            natural(branch["name"]),
            list(RACK_KINDS).index(rack["kind"]),
            natural(rack["name"]),
        )

    return {rack_id: racks[rack_id] for rack_id in sorted(racks, key=order)}


@blueprint.get("/board")
@any_account
def page() -> str:
    return _board(wall=False)


@blueprint.get("/board/wall")
@any_account
def wall() -> str:
    return _board(wall=True)


def _board(*, wall: bool) -> str:
    """`rack` shows one rack whole, and `q` only the cards that match."""
    racks, query = active_racks(), request.args.get("q", "").strip()
    only, incident = request.args.get("rack"), context.incident().id
    found = _found(racks, query) if query else None
    with overview_cache.up_to_date(incident) as cache:
        # A search hides cards, and leaves the counts whole.
        counts = {rack: Count(**cache.sums(f"rack {rack}")) for rack in cache.lists.sums_under("in_rack")}
        plans = cache.lists.sums["plans",]
        cards = cache.lists if found is None else found
        if only is None:
            page = None
            slots = {rack: _shown(cards, rack, slice(_CARDS_SHOWN)) for rack in ("", *racks)}
        else:
            page = listing.page_of(range(cards.count("card", only)))
            slots = {only: _shown(cards, only, page.part)}
    teams = overview_cache.teams_of(incident, (subject for rack in slots.values() for subject in rack.subjects))
    shown = {"": {"name": NO_RACK}, **racks} if "" in counts or not racks else racks
    return render_template(
        "resources/board.html",
        racks={only: shown.get(only, {"name": NO_RACK})} if only is not None else shown,
        every_rack=racks,
        slots=slots,
        held=lambda rack: count_words(counts.get(rack, Count())),
        cards={card.resource["id"]: card for card in _cards(teams, racks)},
        page=page,
        wall=wall,
        planned=board.planned,
        plans=plans,
        reported_missing=reported_missing,
    )


def _cards(teams: Teams, racks: Racks) -> Iterator[Card]:
    for resource, place, members in board.cards(teams, racks):
        count = teams.count([resource, *members])
        yield Card(resource, place, members, count.people, count.off_site)


def _shown(cards: OverviewIndex, rack: str, part: slice) -> _Shown:
    return _Shown([key[-1] for key in cards.under("card", rack, part=part)], cards.count("card", rack))


def _found(racks: Racks, query: str) -> OverviewIndex:
    """Returns the cards that a search finds, keyed as the cache keys them all. It goes through the whole incident."""
    found = OverviewIndex()
    for part in overview_cache.in_parts(context.incident().id):
        for resource, place, members in board.cards(part, racks):
            if any(is_found(query, each, part) for each in (resource, *members)):
                found.put(resource["id"], [lists.card_key(resource, place)], {})
    return found


@blueprint.post("/board/move")
@writers_of("status_changed")
def move() -> ResponseReturnValue:
    """A card that is out of service stays so: a drag must not put a broken engine back to work."""
    racks, rack = active_racks(), request.form.get("rack", "")
    moved = _chosen(racks, request.form.getlist("r"))
    for words in _left_behind(moved):
        flash(words, "warn")
    drafts = []
    for member, place in moved:
        working = place.status in ("assigned", "available")
        status = (
            {"status": board.status_at(racks.get(rack))}
            if working
            else {"status": place.status, "back_at": place.back_at}
        )
        drafts.append(status_change(member, status | board.rack_data(racks, rack)))
    return _save(drafts, f"moved to {racks[rack]['name'] if rack in racks else 'no rack'}")


@blueprint.route("/board/<any(status, plan):what>", methods=["GET", "POST"])
@blueprint.route("/board/change", methods=["GET", "POST"], defaults={"what": "change"})
@writers_of("status_changed", "assignment_planned")
def change(what: str) -> ResponseReturnValue:
    """A change of status now, or with `plan`, an assignment for later that moves nothing yet."""
    racks = active_racks()
    kind: KindName = "assignment_planned" if what == "plan" else "status_changed"
    if not KINDS[kind].may_write(context.account().roles, {}):
        abort(403, "Your roles can plan an assignment, but not move a card.")
    chosen = _chosen(racks, request.args.getlist("r"), is_a_plan=what == "plan")
    if not chosen:
        return _save([], "")
    choices = {"": NO_RACK, **{rack_id: rack["name"] for rack_id, rack in racks.items()}}
    choices = choices if what == "plan" else {"same": "Where each is now", **choices}
    rack = SelectField("Rack", choices=choices, default=chosen[0][1].rack if what == "plan" else "same")
    usual = {"starts": _next_period_start()} if what == "plan" else {"status": chosen[0][1].status}
    form = form_for(typed_fields(KINDS[kind].fields), usual, rack=rack)
    failures, left_behind = _failures([member for member, _ in chosen]), _left_behind(chosen)
    if form.validate_on_submit():
        # A start that is left alone keeps its seconds, or it would fall in the period before.
        data: dict[str, Any] = usual | form.changes_from(usual) if what == "plan" else form.given()
        if data.get("status") in ("assigned", "available"):
            data.pop("back_at", None)
        targets = [
            (member, board.rack_data(racks, place.rack if form.rack.data == "same" else form.rack.data))
            for member, place in chosen
        ]
        drafts = [
            Draft(kind, m["id"], data | to) if what == "plan" else status_change(m, data | to) for m, to in targets
        ]
        with form.refusals():
            saved = _save(drafts, "planned" if what == "plan" else _new_status(data["status"], bool(failures)))
            for warning in left_behind:
                flash(warning, "warn")
            return saved
    now = "; ".join(f"{marked_name(m)} is {_status(racks, place)}" for m, place in chosen[:8])
    lead = " ".join([f"{now}.", *failures, *left_behind])
    words = {"title": "Plan an assignment" if what == "plan" else "Change status", "lead": lead}
    return render_template("common/form_page.html", form=form, button="Save", back=url_for(".page"), **words)


def _new_status(status: str, has_a_failure: bool) -> str:
    words = STATUSES[status].lower()
    return (
        f"to be {words}, once any failure is mended and inspected"
        if has_a_failure and status != "mechanical"
        else f"now {words}"
    )


def _left_behind(moved: list[tuple[Resource, Placement]]) -> list[str]:
    """Says which failed vehicles of these teams do not go with them."""
    going = {member["id"] for member, _ in moved}
    teams = overview_cache.teams_of(context.incident().id, going)
    staying = [each for each in teams.by_id.values() if each["id"] not in going and teams.top(each)["id"] in going]
    return [f"Left behind: {words}" for words in _failures(staying)]


def _status(racks: Racks, place: Placement) -> str:
    return f"{STATUSES[place.status].lower()}, in {racks.get(place.rack, {}).get('name', 'no rack')}"


def _next_period_start() -> str | None:
    present = records.plan(context.incident().id)["operations"]
    begun = len(operations.periods(present, clock.now()))
    return operations.period_numbered(present, begun + 1).start or None


def _chosen(racks: Racks, subjects: list[str], is_a_plan: bool = False) -> list[tuple[Resource, Placement]]:
    """Each with the members that stand as it does. One that was moved apart stays apart."""
    teams = overview_cache.teams_of(context.incident().id, subjects)
    tops = [teams.by_id[subject] for subject in subjects if subject in teams.by_id]
    found: dict[str, tuple[Resource, Placement]] = {}
    for top in tops:
        place = board.placed(teams, top, racks)
        for member, _ in teams.walk(top):
            stands_with_it = member["presence"] in AT_THE_INCIDENT and board.placed(teams, member, racks) == place
            if stands_with_it and (is_a_plan or moves_with(member, top)):
                found[member["id"]] = member, place
    return list(found.values())


def moves_with(member: Resource, top: Resource) -> bool:
    """Whether a change of status reaches the member. It is a sighting, so one who is elsewhere must not get it."""
    return member is top or member["presence"] == "remote" or gate.is_with(member, top)


def status_change(member: Resource, data: dict[str, Any], seen: str = times.NEVER) -> Draft:
    """Makes a move that answers the last one to have arrived by `seen`."""
    known = [step["id"] for step in steps_of(member["steps"], "status_changed") if step["received"] <= seen]
    return Draft("status_changed", member["id"], data | {"saw": known[-1:]})


def warn_of_returns(before: list[Resource]) -> None:
    """Says who was off site and is counted as in by their change of status, which is a sighting."""
    were_out = [each["id"] for each in before if each["presence"] == "off_site"]
    back = [each for each in records.some_resources(context.incident().id, were_out) if each["presence"] == "on_site"]
    if back:
        names = ", ".join(name_of(each) for each in back[:8]) + (" and others" if len(back) > 8 else "")
        flash(f"Was out, and is counted as in again: {names}. If they are still away, record them as Out.", "warn")


def warn_of_failures(moved: list[Resource]) -> None:
    for words in _failures(moved):
        flash(words, "warn")


def _failures(vehicles: list[Resource]) -> list[str]:
    """Says which of these have failed a safety item, which no move or status puts right."""
    failed = [(name_of(each), failure_words(each["steps"])) for each in vehicles]
    return [
        f"{name} failed {what}. It is out of service until it passes an inspection." for name, what in failed if what
    ]


def _save(drafts: list[Draft], words: str) -> ResponseReturnValue:
    cards = len(request.values.getlist("r"))
    members = ", with members," if len(drafts) > cards else ""
    teams = overview_cache.teams_of(context.incident().id, [draft.subject for draft in drafts])
    before = [teams.every[draft.subject] for draft in drafts]
    log.write(context.incident().id, context.account().author, copies.marked(teams, drafts))
    warn_of_returns(before)
    warn_of_failures(before)
    flash(
        *(
            (f"{plural(min(cards, len(drafts)), 'card')}{members} {words}.",)
            if drafts
            else ("Tick a card first.", "warn")
        )
    )
    return redirect(url_for(".page"))
