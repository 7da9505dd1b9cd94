"""Folds a subject's entries into its record. Any order of arrival gives the same record."""

from collections.abc import Iterable
from functools import cache
from typing import cast

from app.rules.core.entry import Entry
from app.rules.core.marks import BY_ICS221, ERA, MUST_PASS, NAME, NOT_THEIRS, OWN, value_of
from app.rules.core.names import KindName, conflict_flag
from app.rules.core.record import UNNAMED, Document, Record, Resource, Step, Tour, as_step, first, steps_of
from app.rules.core.resource_fields import as_fields
from app.rules.core.roles import DESK
from app.rules.demob import travel
from app.rules.demob.holds import LISTED, is_cleared_to_scan_out, on_arrival, outstanding
from app.rules.demob.plan import fold_plan
from app.rules.engine import flags
from app.rules.engine.carried import carried_from
from app.rules.engine.documents import fold_document
from app.rules.engine.kinds import KINDS, RANK
from app.rules.engine.poster_limits import within_limits
from app.rules.engine.sources import find_sources, void_placings
from app.rules.engine.strikes import Strikes, find_strikes
from app.rules.engine.unaccepted import meanwhile
from app.rules.ordering import flags as order_flags
from app.rules.ordering.order_kinds import ROAD_LOGS
from app.rules.resources import changes, presence, progress, self_reports
from app.rules.resources.details import Details
from app.rules.resources.ics211_blocks import CARRIED_FIELDS
from app.rules.resources.merged_details import MergedDetails
from app.rules.resources.resource_kinds import is_vehicle
from app.rules.resources.retiming import retime_check_in
from app.rules.resources.roster import fold_holder
from app.rules.roll_call import packing, snapshots


def in_order(entries: Iterable[Entry]) -> list[Entry]:
    """By time. Entries from a wrong clock share their time of arrival, so their own stamps come next."""
    return sorted(entries, key=lambda entry: (entry.at, entry.claimed, RANK[entry.kind], entry.id))


def fold(entries: Iterable[Entry], settled: snapshots.Settled = snapshots.NOTHING_SETTLED) -> Record:
    """Returns the record of a subject's entries. `settled` only saves time, and makes no difference to the record."""
    ordered = in_order(entries)
    if KINDS[ordered[0].kind].record == "resource":
        return fold_resource(ordered, settled)
    folds = {"holder": fold_holder, "plan": fold_plan, "message": fold_message}
    return cast(Record, folds.get(KINDS[ordered[0].kind].record, fold_document)(ordered))


def fold_arrival(check_in: Entry) -> Resource:
    """Returns what `fold([check_in])` would, only sooner, for a rush at the gate."""
    if check_in.marks or self_reports.is_by_poster(check_in):
        return fold_resource([check_in])
    (details := Details({})).check_in(check_in)
    return {
        "id": check_in.subject,
        "type": "resource",
        "stage": "checked_in",
        "presence": "remote" if details.values.get("remote") else "on_site",
        "fields": as_fields(details.values),
        "holds": list(on_arrival(is_vehicle(as_fields(details.values)))),
        "flags": [],
        "causes": {},
        "steps": [_step(check_in)],
        "past_tours": [],
        "struck": {},
        "last_at": check_in.at,
    }


def blank_resource(subject: str) -> Resource:
    """Gives the record of a resource that no entry is about."""
    return {
        "id": subject,
        "type": "resource",
        "stage": "expected",
        "presence": "expected",
        "fields": {},
        "holds": [],
        "flags": [],
        "causes": {},
        "steps": [],
        "past_tours": [],
        "struck": {},
        "last_at": "",
    }


def fold_resource(ordered: list[Entry], settled: snapshots.Settled = snapshots.NOTHING_SETTLED) -> Resource:
    resource = _as_it_stands(ordered)
    unsettled = snapshots.earlier_listings(ordered, _as_it_stands, settled.until)
    if earlier := packing.extended(settled.listings, unsettled):
        resource["earlier"] = earlier
    return resource


def _as_it_stands(ordered: list[Entry]) -> Resource:
    strikes = find_strikes(ordered)
    active = _in_effect(ordered, strikes)
    struck_check_ins = [e for e in ordered if e.kind in progress.ARRIVALS and e.id in strikes.struck]
    tours, conflicts, active = _walk(active, [(e.at, strikes.struck[e.id].at) for e in struck_check_ins])
    fields, steps = tours[-1]["fields"], tours[-1]["steps"]
    struck_at = max((strikes.struck[entry.id].at for entry in struck_check_ins), default="")
    seen_since = any(presence.is_sighting(step) and step["at"] > struck_at for step in steps)
    stage = progress.stage(steps, bool(struck_check_ins) and not seen_since)
    causes = [*flags.missing_check_in(active, steps, struck_at)]
    if first(steps, "merged"):
        # Its entries go on to the resource that it was merged into, and are flagged there.
        causes = []
    if stage == "struck":
        # It stays readable under the name that it was given.
        fields = {"name": next((e.data["name"] for e in reversed(struck_check_ins)), UNNAMED), **fields}
    else:
        if "name" not in fields and (name := _name_in_passing(steps, struck_check_ins, ordered)):
            fields = {"name": name, **fields}
        causes += [*conflicts, *flags.entry_causes(active, strikes), *flags.seen_after_leaving(active, steps)]
        causes += flags.seen_while_missing(active, steps)
        causes += [cause for tour in tours for cause in flags.tour_causes(tour)]
    if not first(steps, "merged"):
        causes += order_flags.causes(tours, active)
        causes += flags.issued_twice(active)
        causes += [(NOT_THEIRS, entry_id) for entry_id in strikes.unaccepted]
    still_open = flags.unreviewed(causes, active)
    resource: Resource = {
        "id": ordered[0].subject,
        "type": "resource",
        "stage": stage,
        "presence": "gone" if stage == "struck" else presence.presence_now(presence.presence_spans(tours)),
        "fields": fields,
        "holds": outstanding(fields, steps, ordered[-1].at),
        "flags": list(still_open),
        "causes": still_open,
        "steps": steps,
        "past_tours": tours[:-1],
        "struck": {target: strike.id for target, strike in strikes.struck.items()},
        "last_at": ordered[-1].at,
    }
    if "changes" in tours[-1]:
        resource["changes"] = tours[-1]["changes"]
    if struck_at:
        resource["struck_at"] = struck_at
    if sources := [*find_sources(active, struck_check_ins, strikes, tours), *void_placings(ordered, strikes)]:
        resource["sources"] = sources
    if phones := _linked_phones(active):
        resource["phones"] = phones
    return resource


def _in_effect(ordered: list[Entry], strikes: Strikes) -> list[Entry]:
    """Lists the entries that count: no strike, nothing struck, and only so much of what waits for review."""
    active = []
    for entry in ordered:
        if entry.kind == "struck" or entry.id in strikes.struck:
            continue
        counted = meanwhile(entry) if entry.id in strikes.unaccepted else entry
        if counted:
            active.append(counted)
    return active


def _linked_phones(active: list[Entry]) -> list[str]:
    linked = {value_of(entry.marks, OWN) for entry in active if entry.marks}
    return sorted(filter(None, linked))


def _name_in_passing(steps: list[Step], struck_check_ins: list[Entry], ordered: list[Entry]) -> str | None:
    """Names a resource that has no check-in: by its tag, a report, a struck check-in, or what it was known as."""
    names = [step["data"].get("name") for step in steps_of(steps, *presence.MOVEMENTS, "accounted_for")]
    names += [entry.data["name"] for entry in reversed(struck_check_ins)]
    names += [value_of(entry.marks, NAME) for entry in reversed(ordered)]
    return next(filter(None, names), None)


def _walk(active: list[Entry], undone: list[tuple[str, str]]) -> tuple[list[Tour], list[flags.Cause], list[Entry]]:
    """Divides the entries into tours, and also returns their conflicts and each entry as it counted.

    `undone` is when each struck check-in was made and when it was struck.
    """
    details = MergedDetails({})
    tours: list[Tour] = [{"fields": as_fields(details.values), "steps": []}]
    marker = self_reports.Marker() if any(map(self_reports.is_by_poster, active)) else None
    counted = []
    # The kinds of the last tour's steps, so that a long tour is not searched again for each entry.
    so_far: set[KindName] = set()
    for written in active:
        entry = within_limits(written, tours[-1]) if marker else written
        counted.append(entry)
        if entry.kind in ("reviewed", "doubted", "phone_linked"):
            continue
        if entry.kind == "corrected":
            if not _is_about_an_undone_return(entry, tours[-1], undone):
                _correct(entry, tours[-1], details)
            continue
        step = _step_in_tour(entry, tours[-1], so_far)
        if marker:
            marker.mark(step, entry)
        if not so_far.isdisjoint(progress.DEPARTURES) and progress.starts_new_tour(tours[-1]["steps"], step):
            step["data"] |= carried_from(tours[-1]["steps"])
            details = MergedDetails({name: details.values[name] for name in CARRIED_FIELDS if name in details.values})
            tours.append({"fields": as_fields(details.values), "steps": []})
            so_far = set()
        tours[-1]["steps"].append(step)
        so_far.add(step["kind"])
        if entry.kind in progress.ARRIVALS:
            _arrive(entry, tours[-1], details)
        elif entry.kind == "crew_changed" and changes.note_head_count(tours[-1], step):
            details.change_head_count(entry, _merged_at(entry))
    for tour in tours:
        tour["steps"] = changes.without_stale_copies(tour["steps"])
    conflicts = [(conflict_flag(name), cause) for name, ids in details.conflicts.items() for cause in ids]
    return tours, conflicts, counted


def _merged_at(entry: Entry) -> str:
    """Returns the time of the merge that copied this entry from a duplicate; empty if none did."""
    return str(entry.data.get(snapshots.COPIED_AT, ""))


def _arrive(entry: Entry, tour: Tour, details: MergedDetails) -> None:
    """Takes the details of the check-in, or the expected arrival, that is the tour's last step."""
    before = tour["fields"].copy()
    if entry.kind == "checked_in":
        details.check_in(entry, _merged_at(entry))
    else:
        details.expect(entry, _merged_at(entry))
    at = presence.happened(tour["steps"][-1])
    changes.note_moves(tour, before, at)
    if entry.kind == "checked_in" and not _merged_at(entry):
        changes.note_second_count(tour, before, at)


def _correct(entry: Entry, tour: Tour, details: MergedDetails) -> None:
    before = tour["fields"].copy()
    details.correct(retime_check_in(entry, tour), _merged_at(entry))
    changes.note_moves(tour, before, min(entry.data.get("happened_at") or entry.at, entry.at))
    if "personnel" in entry.data:
        changes.settle_disputes(tour)


def _is_about_an_undone_return(correction: Entry, tour: Tour, undone: list[tuple[str, str]]) -> bool:
    """What was added to a return that was then undone is not about the tour before."""
    left = first(tour["steps"], *progress.DEPARTURES) if undone else None
    if left is None:
        return False
    return any(left["at"] < made < correction.at < struck for made, struck in undone)


def _step_in_tour(entry: Entry, tour: Tour, so_far: set[KindName]) -> Step:
    """Makes an entry's step, with what must be remembered of the tour as it then stood."""
    step = _step(entry)
    # An Out at a poster is never a departure: that would account for them in a roll call, unseen.
    if entry.kind in ("went_off_site", "checked_out") and not self_reports.is_by_poster(entry):
        _judge_leaving(step, entry, tour, so_far)
    if step["kind"] in progress.DEPARTURES and is_vehicle(tour["fields"]):
        step["data"]["vehicle"] = True
    if travel.reroutes(tour["steps"], step):
        step["data"][travel.REROUTED] = True
    if entry.kind == "crew_changed" and _merged_at(entry):
        step["data"][snapshots.COPIED_AT] = _merged_at(entry)
    if entry.kind in ("activity_noted", *ROAD_LOGS):
        step["data"]["device"] = entry.author.id
    return step


def _judge_leaving(step: Step, entry: Entry, tour: Tour, so_far: set[KindName]) -> None:
    """Makes the step a departure by ICS 221 if it is one, even though its gate had not heard of the form."""
    if "release_signed" in so_far and is_cleared_to_scan_out(tour["fields"], tour["steps"], presence.happened(step)):
        step["kind"] = "checked_out"
    if step["kind"] == "checked_out" and (BY_ICS221 in entry.marks or "checkout_opened" in so_far):
        step["data"][BY_ICS221] = True
    if MUST_PASS in entry.marks:
        step["data"][MUST_PASS] = True


def _step(entry: Entry) -> Step:
    kept = _kept(entry.kind)
    if entry.kind in progress.DEPARTURES and DESK in entry.author.roles:
        # No phone or account has that role, so none can use this to leave unflagged.
        kept += (LISTED,)
    step = as_step(entry, kept)
    if entry.marks and (era := value_of(entry.marks, ERA)):
        step["era"] = int(era)
    return step


@cache
def _kept(kind: KindName) -> tuple[str, ...]:
    """An arrival's other details are in the record's fields already."""
    of_arrivals = ("checked_in_at", "remote", "from_incident", "from_name", "unconfirmed", "order")
    if kind == "notice_accepted":
        # Its text would be in every record.
        return ("version",)
    names = [field.name for field in KINDS[kind].fields if field.name != self_reports.POSTER]
    return tuple(name for name in names if kind not in progress.ARRIVALS or name in of_arrivals)


def fold_message(ordered: list[Entry]) -> Document:
    """Each step keeps its author, on whom its meaning depends."""
    document = fold_document(ordered)
    for step, entry in zip(document["steps"], ordered, strict=True):
        step["data"] |= {"author": entry.author.id, "roles": sorted(entry.author.roles)}
    return document
