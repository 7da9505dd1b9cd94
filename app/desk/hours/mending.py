"""Gives a stay the time out that nobody recorded, and perhaps the time back in."""

from dataclasses import replace
from uuid import UUID

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import Boxes, form_for
from app.desk.common.form_view import act_on
from app.desk.common.formatting import few_names, when
from app.desk.common.permissions import may_open, writers_of
from app.desk.common.time_input import FormTimes
from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.names import KindName
from app.rules.core.record import Resource, name_of
from app.rules.demob.time_doubts import About
from app.rules.engine.kinds import MOVEMENT_TIMING
from app.rules.resources.clock_times import by_the_clock
from app.rules.resources.progress import missing_report
from app.rules.resources.sign_in import Visit, visits_in
from app.rules.resources.stays import stays
from app.store import clock, log, records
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
    ticks = (
        {"members": Boxes("For", choices=names, default=list(names), validate_choice=False)} if len(party) > 1 else {}
    )
    form = form_for([_LEFT] if visit.is_remote else [_LEFT, _BACK], None, **ticks).declared_first()
    form.times = FormTimes(About([each for each, _ in party], "went_off_site"))

    def save() -> str:
        chosen = [own for each, own in party if not ticks or each["id"] in form.members.data]
        if not chosen:
            raise RefusedError("Tick at least one.")
        if visit.hours > _DAY_HOURS and not (form.left.as_typed().day or form.left.is_confirmed):
            raise RefusedError("Give the date too, since this stay is longer than a day.")
        drafts = [draft for own in chosen for draft in _drafts(own, form.values["left"], form.values.get("came_back"))]
        log.write(context.incident().id, context.account().author, drafts)
        _warn_of_later_sightings(chosen, form.values.get("came_back"))
        return f"Out at {when(form.values['left'])}: {few_names([own.name for own in chosen])}."

    lead = f"In from {when(visit.came)} to {when(visit.went) or 'now'}."
    if visit.went is None:
        lead += " Do this only if you know that they left: it takes them off the count of who is here."
    words = {"title": f"Time out for {visit.name}", "lead": lead, "button": "Save the time"}
    return act_on(form, save, back=back, flat=True, belongs_to="hours", **words)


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


def _drafts(visit: Visit, left: str, came_back: str | None) -> list[Draft]:
    end = visit.went or times.later(clock.now(), minutes=times.WATCH_SLACK_MINUTES)
    # A typed time has no seconds, so the minute in which they came will do.
    if times.later(left, minutes=1) <= visit.came or left >= end:
        raise RefusedError(
            f"{visit.name} was in from {when(visit.came)} to {when(visit.went) or 'now'}, "
            f"and {when(left)} is not within that. Check the time and its date."
        )
    left = max(left, times.later(visit.came, microseconds=1))
    kind: KindName = "checked_out" if visit.is_remote else "went_off_site"
    drafts = [Draft(kind, visit.subject, {"happened_at": left})]
    if came_back:
        if not left < came_back < end:
            raise RefusedError(f"They must have come back between {when(left)} and {when(visit.went) or 'now'}.")
        drafts.append(Draft("back_on_site", visit.subject, {"happened_at": came_back}))
    return drafts


def _warn_of_later_sightings(mended: list[Visit], came_back: str | None) -> None:
    """A sighting wins, so one who was seen after the time out is in again from then."""
    if came_back:
        return
    still_open = [visit.subject for visit in mended if visit.went is None]
    seen = [each for each in records.some_resources(context.incident().id, still_open) if each["presence"] == "on_site"]
    if seen:
        flash(f"Seen on site after that time, so still counted as here: {few_names(list(map(name_of, seen)))}.", "warn")
