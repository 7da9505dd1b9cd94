"""Undoing an In or an Out, and changing its time."""

from uuid import UUID

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.common.formatting import when
from app.desk.common.permissions import gatekeepers
from app.desk.common.return_address import way_back
from app.desk.common.time_input import FormTimes
from app.desk.resources import clicks, gate_answer
from app.desk.resources.gate_answer import WAY_OF_KIND, Outcome
from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.record import Resource, Step, name_of, tours_of
from app.rules.demob.time_doubts import About
from app.rules.engine.kinds import MOVEMENT_TIMING, label_of
from app.rules.resources.presence import DEPARTURES, happened, is_sighting
from app.rules.resources.progress import missing_report
from app.store import clock, log, records
from app.store.log import Draft

blueprint = Blueprint("gate_mending", __name__)

_WHEN = Field(
    "happened_at",
    "When it happened",
    "time",
    required=True,
    hint="For another day, give the date too.",
    timing=MOVEMENT_TIMING,
)
_NOW = {
    "on_site": "is in",
    "off_site": "is out",
    "remote": "works remotely",
    "expected": "is expected",
    "gone": "is checked out",
}
_NOT_YOURS = "That was undone already, or was saved by another account."


@blueprint.post("/gate/<uuid:click>/undo")
@gatekeepers
def undo(click: UUID) -> ResponseReturnValue:
    """Strikes what the click saved, except for a resource that has been overtaken since."""
    outcome, drafts = Outcome(), []
    with log.exclusive(context.incident().id):
        entries = clicks.active_entries(str(click))
        for resource, own in _by_resource(entries):
            if reason := _overtaken(resource, own) or _would_lose(resource, own):
                outcome.notes.append(f"Not undone. {reason}")
            else:
                drafts += [_strike(entry, "Undone at once") for entry in own]
        clicks.save(drafts, str(click))
    if drafts:
        flash(f"Undone. {_whereabouts(drafts)}")
    elif not entries:
        outcome.notes.append(f"Nothing was undone. {_NOT_YOURS}")
    return gate_answer.show(outcome, way_back(url_for("master_list.page")))


@blueprint.route("/gate/<uuid:click>/time", methods=["GET", "POST"])
@gatekeepers
def change_time(click: UUID) -> ResponseReturnValue:
    back, answer = way_back(url_for("master_list.page")), gate_answer.of(str(click))
    if answer is None:
        flash(f"There is no time to change. {_NOT_YOURS}", "warn")
        return redirect(back)
    form = form_for([_WHEN])
    moved = [resource for resource, _ in _by_resource(clicks.active_entries(str(click)))]
    form.times = FormTimes(About(moved, "went_off_site" if answer.way == "out" else None))
    if form.validate_on_submit():
        with form.refusals():
            with log.exclusive(context.incident().id):
                clicks.save(_retimed(clicks.active_entries(str(click)), form.values["happened_at"]), str(click))
            return gate_answer.show(Outcome(str(click)), back)
    words = {"title": "Change the time", "lead": f"{answer.heading} {answer.detail}", "button": "Save the time"}
    return render_template("common/form_page.html", form=form, back=back, belongs_to="resource", **words)


def _by_resource(entries: list[Entry]) -> list[tuple[Resource, list[Entry]]]:
    """Each resource with its own entries, in the order in which they were saved."""
    grouped: dict[str, list[Entry]] = {}
    for entry in entries:
        grouped.setdefault(entry.subject, []).append(entry)
    found = {each["id"]: each for each in records.some_resources(context.incident().id, grouped)}
    return [(found[subject], own) for subject, own in grouped.items()]


def _other_movements(resource: Resource, own: list[Entry]) -> list[tuple[str, Step]]:
    """Every step that says where it was, but for the click's own, each with the time at which it happened."""
    ids, found = {entry.id for entry in own}, []
    for tour in tours_of(resource):
        arrival = tour["fields"].get("checked_in_at")
        for step in tour["steps"]:
            if step["id"] in ids or not (is_sighting(step) or step["kind"] in ("went_off_site", *DEPARTURES)):
                continue
            if step["kind"] == "checked_in" and arrival:
                # The tour's own fields hold any correction to its first check-in.
                found.append((arrival, step))
                arrival = None
            else:
                found.append((happened(step), step))
    return found


def _overtaken(resource: Resource, own: list[Entry]) -> str:
    """Says what has been recorded since the click; empty if nothing has."""
    for at, step in _other_movements(resource, own):
        if step["at"] > own[0].at:
            since = f"“{label_of(step['kind'], step['data'])}” at {when(at)}"
            return f"{name_of(resource)} has a later entry: {since}. To mend a mistake, void it in their history."
    return ""


def _would_lose(resource: Resource, own: list[Entry]) -> str:
    if missing_report(resource["steps"]) and any(entry.kind == "checked_in" for entry in own):
        return f"{name_of(resource)} is reported missing. Record them as found first."
    return ""


def _strike(entry: Entry, reason: str) -> Draft:
    return Draft("struck", entry.subject, {"entry": entry.id, "reason": reason})


def _whereabouts(drafts: list[Draft]) -> str:
    """Says where the first of those resources now stands."""
    resource = context.resource(drafts[0].subject)
    now = "is not on the list" if resource["stage"] == "struck" else _NOW[resource["presence"]]
    others = len({draft.subject for draft in drafts}) - 1
    words = f"{name_of(resource)} {now}."
    return f"{words} It is undone for {others} more too." if others else words


def _retimed(entries: list[Entry], typed: str) -> list[Draft]:
    """The drafts that move a click's entries to one time, so that a team and its members stay together."""
    grouped, at = _by_resource(entries), min(typed, clock.now())
    for resource, own in grouped:
        if reason := _overtaken(resource, own):
            raise RefusedError(reason)
        at = max(at, _after_the_last(resource, own, typed))
    drafts = []
    for resource, own in grouped:
        for entry in own:
            if entry.kind == "checked_in":
                was = {"checked_in_at": resource["fields"].get("checked_in_at")}
                drafts.append(Draft("corrected", entry.subject, {"checked_in_at": at, "was": was}))
            elif entry.kind in WAY_OF_KIND:
                drafts.append(_strike(entry, "Its time was changed"))
                drafts.append(Draft(entry.kind, entry.subject, entry.data | {"happened_at": at}))
    return drafts


def _after_the_last(resource: Resource, own: list[Entry], typed: str) -> str:
    """The first moment after its previous movement. A typed time has no seconds, so that same minute will do."""
    earlier = _other_movements(resource, own)
    if not earlier:
        return ""
    at, step = max(earlier, key=lambda pair: pair[0])
    if times.later(typed, minutes=1) <= at:
        previous = f"“{label_of(step['kind'], step['data'])}” at {when(at)}"
        raise RefusedError(f"That is before the previous entry of {name_of(resource)}: {previous}. Give a later time.")
    return times.later(at, microseconds=1)
