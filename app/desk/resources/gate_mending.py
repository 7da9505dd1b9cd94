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
from app.desk.resources import clicks, gate_answer, retiming
from app.desk.resources.gate_answer import WAY_OF_KIND, Outcome
from app.rules.core.entry import Entry
from app.rules.core.errors import RefusedError
from app.rules.core.record import Resource, name_of
from app.rules.demob.time_doubts import About
from app.rules.engine.kinds import label_of
from app.rules.resources.move_times import moves
from app.rules.resources.progress import missing_report
from app.store import log, records
from app.store.log import Draft

blueprint = Blueprint("gate_mending", __name__)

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
    form = form_for([retiming.WHEN])
    moved = [resource for resource, _ in _by_resource(clicks.active_entries(str(click)))]
    form.times = FormTimes(About(moved, "went_off_site" if answer.way != "in" else None))
    if form.validate_on_submit():
        with form.refusals():
            with log.exclusive(context.incident().id):
                _retime(str(click), form.values["happened_at"])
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


def _overtaken(resource: Resource, own: list[Entry]) -> str:
    """Says what has been recorded since the click; empty if nothing has."""
    ids = {entry.id for entry in own}
    for at, step in moves(resource):
        if step["id"] not in ids and step["at"] > own[0].at:
            since = f"“{label_of(step['kind'], step['data'])}” at {when(at)}"
            return f"{name_of(resource)} has a later entry: {since}. To mend a mistake, use their history."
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


def _retime(click: str, typed: str) -> None:
    """Moves a click's entries to the typed time."""
    party = []
    for resource, own in _by_resource(clicks.active_entries(click)):
        if reason := _overtaken(resource, own):
            raise RefusedError(reason)
        ids = {entry.id for entry in own if entry.kind in WAY_OF_KIND}
        party += [(resource, step) for step in resource["steps"] if step["id"] in ids]
    # The Out before a "Not coming back" moves too, but outside the click: Undo must leave them out, and not in.
    checked_out = {resource["id"] for resource, step in party if step["kind"] == "checked_out"}
    outs: list[Draft] = []
    others: list[Draft] = []
    for draft in retiming.drafts(party, typed):
        is_the_earlier_out = draft.kind == "went_off_site" and draft.subject in checked_out
        (outs if is_the_earlier_out else others).append(draft)
    if outs:
        clicks.save(outs)
    clicks.save(others, click)
