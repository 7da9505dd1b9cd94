"""The volunteers at the desk: who they are, what an hour is worth, and the report's files."""

from collections import defaultdict
from dataclasses import dataclass, field
from uuid import UUID

from flask import Blueprint, Response, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app import exports
from app.desk.common import context, listing
from app.desk.common.download import download
from app.desk.common.edit_form import edit_form
from app.desk.common.form_view import act_on
from app.desk.common.long_exports import long_export
from app.desk.common.permissions import may_open, writers_of
from app.desk.common.preparer import export_source
from app.desk.common.return_address import way_back
from app.desk.hours.readers import hours_readers
from app.rules.core import money
from app.rules.core.search import natural
from app.rules.hours.day_lines import DayLine
from app.rules.hours.decisions import VALUE_SUBJECT, VOLUNTEERS_SUBJECT, agency_id
from app.rules.hours.kinds import HOURLY_VALUE
from app.rules.hours.timebook import Timebook
from app.rules.hours.volunteers import Verdict, verdict
from app.rules.resources.summary import NO_AGENCY
from app.store import hours, log
from app.store.log import Draft

blueprint = Blueprint("volunteers", __name__)


@dataclass(frozen=True)
class Member:
    """A person, or a vehicle or team for its people who are not named."""

    lines: list[DayLine]
    verdict: Verdict
    people: int

    @property
    def lacks_assignment(self) -> bool:
        return not all(line.has_assignment for line in self.lines)


@dataclass
class Agency:
    id: str
    name: str
    members: list[Member] = field(default_factory=list)

    @property
    def volunteers(self) -> list[Member]:
        return [member for member in self.members if member.verdict.is_volunteer]

    @property
    def uncounted(self) -> int:
        """Its teams and vehicles that have no head count."""
        return sum(member.lines[-1].people is None for member in self.members)


@blueprint.route("/hours/volunteers", methods=["GET", "POST"])
@hours_readers
def page() -> ResponseReturnValue:
    incident = context.incident()
    if request.method == "POST" and not may_open("volunteers.choose"):
        abort(403, "Your roles do not include setting the value of an hour.")
    book = hours.timebook(incident)
    form = edit_form([HOURLY_VALUE], {"value": book.decisions.hourly_value})

    def save() -> str:
        if form.changes():
            log.write(incident.id, context.account().author, [Draft("hourly_value_set", VALUE_SUBJECT, form.given())])
        return f"A volunteer's hour is valued at {money.show(form.values['value'])}."

    shown = {"book": book, "donated": book.donated(), "agencies": _agencies(book)}
    return act_on(form, save, "hours/volunteers.html", back=url_for(".page"), **shown)


@blueprint.get("/hours/volunteers/<uuid:agency>")
@hours_readers
def of_agency(agency: UUID) -> str:
    agencies = {each.id: each for each in _agencies(hours.timebook(context.incident()))}
    found = agencies.get(str(agency)) or abort(404, "Nobody of that agency has any hours. Its name may have changed.")
    return render_template("hours/agency.html", agency=found, page=listing.page_of(found.members))


@blueprint.post("/hours/volunteers/choose")
@writers_of("volunteers_chosen")
def choose() -> ResponseReturnValue:
    """`unpaid` or `paid` holds the id of one resource, or of an agency."""
    incident, are_volunteers = context.incident(), "unpaid" in request.form
    who = request.form.get("unpaid" if are_volunteers else "paid", "")
    names = {}
    for agency in _agencies(hours.timebook(incident)):
        names[agency.id] = f"everyone of {agency.name}" if agency.name != NO_AGENCY else "everyone with no agency"
        names |= {member.lines[0].subject: member.lines[0].name for member in agency.members}
    if who in names:
        draft = Draft("volunteers_chosen", VOLUNTEERS_SUBJECT, {"who": who, "volunteers": are_volunteers})
        log.write(incident.id, context.account().author, [draft])
        flash(f"The volunteers' report now {'counts' if are_volunteers else 'leaves out'} {names[who]}.")
    else:
        flash("Nothing was saved: they no longer have any hours.", "warn")
    return redirect(way_back(url_for(".page")))


@blueprint.get("/volunteers.<any(csv, xlsx, pdf):ending>")
@hours_readers
@long_export
def file(ending: str) -> Response:
    data = exports.FILES["volunteers"][f".{ending}"](export_source())
    return download(data, f"{context.incident().name} volunteers", ending)


def _agencies(book: Timebook) -> list[Agency]:
    """Lists everyone who has hours under their agency, by name."""
    grouped: dict[tuple[str, str], list[DayLine]] = defaultdict(list)
    for line in sorted(book.lines, key=lambda line: natural(line.name)):
        if line.has_people:
            grouped[agency_id(line.stay.agency), line.subject].append(line)
    agencies: dict[str, Agency] = {}
    for (key, subject), lines in grouped.items():
        latest = lines[-1].stay
        agency = agencies.setdefault(key, Agency(key, latest.agency or NO_AGENCY))
        people = book.people.get(subject, lines[-1].people or 0)
        agency.members.append(Member(lines, verdict(latest, book.decisions), people))
    return sorted(agencies.values(), key=lambda agency: (agency.name == NO_AGENCY, natural(agency.name)))
