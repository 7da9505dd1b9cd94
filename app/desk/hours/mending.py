"""Gives a stay the time out that nobody recorded, and perhaps the time back in."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import BooleanField

from app.desk.common import context
from app.desk.common.declared_form import Boxes, DeclaredForm, form_for
from app.desk.common.formatting import few_names, when
from app.desk.common.permissions import may_open, writers_of
from app.desk.common.time_input import FormTimes
from app.desk.resources import clicks, gate_answer
from app.desk.resources.gate_answer import Outcome
from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.names import KindName
from app.rules.core.record import Resource, first, name_of, tours_of
from app.rules.demob.time_doubts import About
from app.rules.engine.kinds import KINDS, MOVEMENT_TIMING, label_of
from app.rules.resources import gate
from app.rules.resources.clock_times import by_the_clock
from app.rules.resources.found import absences_of
from app.rules.resources.presence import happened, is_sighting
from app.rules.resources.progress import missing_report
from app.rules.resources.sign_in import Visit, visits_in
from app.rules.resources.stays import stays
from app.store import clock, records
from app.store.log import Draft
from app.store.overview_cache import teams_of

blueprint = Blueprint("hours_mending", __name__)

_DAY_HOURS = 24
# The stay may be weeks old, and the form checks that the times lie within it.
_TIMING = replace(MOVEMENT_TIMING, usual_days=60)
_LEFT = Field(
    "left", "When they left", "time", required=True, timing=_TIMING, hint="For another day, give the date too."
)
_BACK = Field("came_back", "When they came back, if they did", "time", timing=replace(_TIMING, lifts_holds=False))


def why_not(resource: Resource, visit: Visit) -> str:
    """Says why this account cannot give the stay a time out; empty if it can."""
    if missing_report(resource["steps"]):
        return "They are reported missing, so they stay signed in until they are found."
    if visit.is_remote and visit.went:
        return "Remote hours run from the check-in to the check-out. Mend either on their own page."
    if visit.is_remote and context.leaves_by_ics221():
        return "Remote hours run until Demobilization checks them out."
    if not may_open("hours_mending.time_out"):
        return "A Check-in Recorder can give the time out."
    return ""


@blueprint.route("/hours/<uuid:subject>/time-out", methods=["GET", "POST"])
@writers_of("went_off_site")
def time_out(subject: UUID) -> ResponseReturnValue:
    """`came` names the stay by its time in."""
    resource = context.resource(subject)
    back = url_for("hours.page") if may_open("hours.page") else url_for("resource.page", subject=subject)
    party = _party(resource, request.args.get("came", ""))
    if not party:
        flash(f"Nothing was saved: that stay of {name_of(resource)} has changed since the page was opened.", "warn")
        return redirect(back)
    visit = party[0][1]
    if reason := why_not(resource, visit):
        flash(reason, "warn")
        return redirect(back)

    names = {each["id"]: name_of(each) for each, _ in party}
    more: dict[str, Any] = {}
    if _may_check_out(resource, visit):
        more["gone"] = BooleanField("They are not coming back, so check them out")
    if len(party) > 1:
        more["members"] = Boxes("For", choices=names, default=list(names), validate_choice=False)
    form = form_for([_LEFT] if visit.is_remote else [_LEFT, _BACK], None, **more).declared_first()
    form.times = FormTimes(About([each for each, _ in party], "went_off_site"))
    if form.validate_on_submit():
        with form.refusals():
            return _save(form, party, back)

    lead = f"In from {when(visit.came)} to {when(visit.went) or 'now'}."
    if visit.went is None:
        lead += " Do this only if you know that they left: it takes them off the count of who is here."
    words = {"title": f"Time out for {visit.name}", "lead": lead, "button": "Save the time"}
    return render_template("common/form_page.html", form=form, back=back, flat=True, belongs_to="hours", **words)


def _may_check_out(resource: Resource, visit: Visit) -> bool:
    """Whether the stay is its last, and this account may say that it has left for good."""
    if visit.is_remote or context.leaves_by_ics221() or not KINDS["checked_out"].may_write(context.account().roles, {}):
        return False
    return visit.went is None or (resource["presence"] == "off_site" and gate.since(resource) == visit.went)


def _save(form: DeclaredForm, party: list[tuple[Resource, Visit]], back: str) -> ResponseReturnValue:
    visit, left, came_back = party[0][1], form.values["left"], form.values.get("came_back")
    is_gone = "gone" in form and form["gone"].data
    chosen = [(each, own) for each, own in party if "members" not in form or each["id"] in form["members"].data]
    if not chosen:
        raise RefusedError("Tick at least one.")
    if is_gone and came_back:
        raise RefusedError("Give the time that they came back, or tick that they are not coming back, but not both.")
    if visit.hours > _DAY_HOURS and not (form["left"].as_typed().day or form["left"].is_confirmed):
        raise RefusedError("Give the date too, since this stay is longer than a day.")
    drafts = []
    for resource, own in chosen:
        drafts += _drafts(resource, own, left, came_back, is_gone and _may_check_out(resource, own))
    click = clicks.save(drafts)
    if visit.went is None and not came_back:
        # It is an Out like the gate's, so it gets the gate's answer, with Undo.
        return gate_answer.show(Outcome(click), back)
    flash(f"Out at {when(left)}: {few_names([own.name for _, own in chosen])}.")
    return redirect(back)


def _party(top: Resource, came: str) -> list[tuple[Resource, Visit]]:
    """Lists the stay that began then, and then the stays of its members that ended with it or run on with it."""
    incident, now = context.incident().id, clock.now()
    teams = teams_of(incident, [top["id"]])
    tours = stays(by_the_clock(list(teams.every.values()), records.plan(incident)["operations"]))
    visits = [*visits_in(tours, now), *visits_in(tours, now, "remote")]
    own = next((visit for visit in visits if (visit.subject, visit.came) == (top["id"], came)), None)
    if own is None:
        return []
    members = {member["id"]: member for member, depth in teams.walk(top) if depth}
    party = [(top, own)]
    for visit in visits:
        member = members.get(visit.subject)
        if member and visit.is_remote == own.is_remote and _end_together(visit, own) and not why_not(member, visit):
            party.append((member, visit))
    return party


def _end_together(one: Visit, other: Visit) -> bool:
    if one.went is None or other.went is None:
        return one.went == other.went
    return max(one.went, other.went) <= times.later(min(one.went, other.went), minutes=1)


def _drafts(resource: Resource, visit: Visit, left: str, came_back: str | None, is_gone: bool) -> list[Draft]:
    end = visit.went or times.later(clock.now(), minutes=times.WATCH_SLACK_MINUTES)
    # A typed time has no seconds, so the minute in which they came will do.
    if times.later(left, minutes=1) <= visit.came or left >= end:
        raise RefusedError(
            f"{visit.name} was in from {when(visit.came)} to {when(visit.went) or 'now'}, "
            f"and {when(left)} is not within that. Check the time and its date."
        )
    left = max(left, times.later(visit.came, microseconds=1))
    if came_back and not left < came_back < end:
        raise RefusedError(f"They must have come back between {when(left)} and {when(visit.went) or 'now'}.")
    left = _after_the_last_sighting(resource, visit, left, came_back or visit.went or times.NEVER)
    kind: KindName = "checked_out" if is_gone or visit.is_remote else "went_off_site"
    drafts = [Draft(kind, visit.subject, {"happened_at": left})]
    if came_back:
        drafts.append(Draft("back_on_site", visit.subject, {"happened_at": came_back}))
    return drafts


def _after_the_last_sighting(resource: Resource, visit: Visit, left: str, until: str) -> str:
    """Returns the time out, put after any sighting in its own minute. A later one would start a second stay."""
    sightings = [absence.finding for absence in absences_of(resource) if absence.finding]
    for tour in tours_of(resource):
        # The stay's own time in stands for the check-in, and holds any correction to it.
        arrival = first(tour["steps"], "checked_in")
        sightings += [step for step in tour["steps"] if is_sighting(step) and step is not arrival]
    latest = max((step for step in sightings if left <= happened(step) < until), key=happened, default=None)
    if latest is None:
        return left
    at = happened(latest)
    if times.later(left, minutes=1) <= at:
        entry = f"“{label_of(latest['kind'], latest['data'])}” at {when(at)}"
        remedy = "Give a later time"
        if not visit.is_remote:
            remedy += ", or if they left and returned, when they came back"
        raise RefusedError(f"{visit.name} was still here after that time: {entry}. {remedy}.")
    return times.later(at, microseconds=1)
