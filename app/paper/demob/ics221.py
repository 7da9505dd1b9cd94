"""ICS 221, the Demobilization Check-Out: one form for each tour whose check-out has begun."""

from collections.abc import Callable

from reportlab.lib.pagesizes import letter

from app.paper.common.subject import Subject, blank_for, each_tour
from app.paper.demob.ics221_remarks import remarks
from app.paper.demob.ics221_signatures import block_6
from app.paper.demob.ics221_travel import block_8, block_9
from app.paper.kit.marks import Answer
from app.paper.kit.pages import CLOCK, DATE, Side, Stationery, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack, beside, block, title
from app.paper.kit.text import Text
from app.rules.core import times
from app.rules.core.names import KindName
from app.rules.core.record import Resource, Step, first, name_of
from app.rules.core.roles import ROLES
from app.rules.demob import travel
from app.rules.resources import progress
from app.rules.resources.headcount import Teams
from app.store.incidents import Incident

_BEGUN_BY: tuple[KindName, ...] = ("checkout_opened", "signed_off", "signed_on_paper", "sign_refused", "release_signed")


def render(
    incident: Incident,
    resources: list[Resource],
    preparer: Preparer,
    home_link: Callable[[Resource], str | None] = lambda resource: None,
) -> bytes:
    """If no check-out has begun, a blank form. `home_link` gives the address where a leader reports from the road."""
    stationery = Stationery("DEMOBILIZATION CHECK-OUT (ICS 221)", letter, incident, preparer)
    begun = [subject for subject in each_tour(resources) if has_begun(subject.tour["steps"])]
    teams = Teams(resources)
    forms = (
        _form(incident, s, _link(s, home_link), _missing(teams, s), preparer.at)
        for s in begun or [blank_for(resources)]
    )
    return print_forms(stationery, forms)


def has_begun(steps: list[Step]) -> bool:
    """Whether a tour has an ICS 221. A plain check-out at the gate makes none."""
    return bool(first(steps, *_BEGUN_BY) or progress.release(steps))


def _missing(teams: Teams, subject: Subject) -> list[Text]:
    lost = ", ".join(map(name_of, teams.missing(subject.present))) if subject.present else ""
    return [Text(f"REPORTED MISSING, and not found: {lost}.", bold=True)] if lost else []


def _link(subject: Subject, home_link: Callable[[Resource], str | None]) -> str | None:
    resource = subject.present
    if resource is None or resource["stage"] in ("home", "struck") or progress.left_at_the_gate(resource["steps"]):
        return None
    return home_link(resource)


def _form(incident: Incident, subject: Subject, link: str | None, missing: list[Text], now: str) -> list[Side]:
    steps, zone = subject.tour["steps"], incident.zone
    body = [
        *block_6(steps, zone, now),
        Row(
            [Stack(title("7. Remarks:"), *missing, *(remarks(subject, zone, now) if steps else []), gap=1)],
            least=40,
            grows=True,
        ),
        block_8(subject.tour, zone),
        block_9(steps, link),
    ]
    return [Side(_blocks_1_to_5(incident, subject), body, _block_10(first(steps, "checkout_opened"), zone))]


def _blocks_1_to_5(incident: Incident, subject: Subject) -> Stack:
    fields, planned = subject.tour["fields"], travel.planned_release(subject.tour["steps"])
    date, clock = (times.show(planned, incident.zone, pattern) for pattern in (DATE, CLOCK))
    names = [block("1. Incident Name:", incident.name), block("2. Incident Number:", incident.number)]
    release = [
        Stack(
            title("3. Planned Release Date/Time:"),
            beside(Text(f"Date: {date}"), Text(f"Time: {clock}"), shares=(4, 3)),
            gap=3,
        ),
        block("4. Resource or Personnel Released:", fields.get("name", ""), subject.described),
        block("5. Order Request Number:", fields.get("order_number", "")),
    ]
    return Stack(Row(names, least=27), Row(release, (28, 47, 25), least=37))


def _block_10(opened: Step | None, zone: str) -> Stack:
    name, position, signature, at = "", "", "", ""
    if opened:
        name, position, signature, at = opened["by"], ROLES["demob"], "Opened electronically", when(opened["at"], zone)
    answers = (Answer("Name:", name), Answer("Position/Title:", position), Answer("Signature:", signature))
    return Stack(
        Row([beside(title("10. Prepared by:"), *answers, shares=(14, 32, 27, 27))], least=20, middle=True),
        Row([title("ICS 221"), Answer("Date/Time:", at)], (4, 6), least=18, middle=True),
    )
