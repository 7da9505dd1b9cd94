"""A county's request, the decision on it, the inquiry to other counties, and their answers."""

from collections import Counter
from typing import Any

from app.rules.core.documents import new_id
from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.ordering.mobilization import Mobilization, Request
from app.rules.ordering.orders import identity
from app.store import log, mobilization
from app.store.incidents import Incident
from app.store.log import Draft


def make(incident: Incident, author: Author, county: str, asked: dict[str, Any], once: str = "") -> str:
    """Numbers it and gives its id. A form that is sent twice with the same `once` makes one request."""
    subject = new_id("request", *([incident.id, county, once] if once else []))
    _check_counts(asked["lines"])
    with log.exclusive():
        ordering = mobilization.of(incident)
        if subject not in (request.id for request in ordering.requests):
            numbered = {"number": f"R-{len(ordering.requests) + 1}", **_county(ordering, county)}
            log.write(incident.id, author, [Draft("requested", subject, asked | numbered)])
    return subject


def decide(incident: Incident, author: Author, request_id: str, denied: bool, answer: dict[str, Any]) -> None:
    """It is amended if its lines differ from those asked for. A line with orders against it keeps its place."""
    _check_counts(answer["lines"])
    with log.exclusive():
        request = find(mobilization.of(incident), request_id)
        if denied and not answer.get("remarks"):
            raise RefusedError("Say in the remarks why it is denied.")
        for line in (line for line in request.lines if line.orders):
            now = dict(enumerate(answer["lines"], 1)).get(line.number, {})
            if denied or now.get("kind") != line.wanted["kind"] or now["count"] < len(line.orders):
                numbers = ", ".join(order.number for order in line.orders)
                raise RefusedError(f"Line {line.number} is filled by {numbers}. Keep that line, or cancel first.")
        decision = "denied" if denied else "approved" if answer["lines"] == request.fields["lines"] else "amended"
        log.write(incident.id, author, [Draft("request_decided", request_id, {**answer, "decision": decision})])


def inquire(incident: Incident, author: Author, request_id: str, counties: list[str], terms: dict[str, Any]) -> str:
    if not counties:
        raise RefusedError("Tick at least one county.")
    # The same inquiry sent twice is one.
    subject = new_id("inquiry", request_id, *sorted(counties), terms["deadline"])
    with log.exclusive():
        ordering = mobilization.of(incident)
        if ordering.closing:
            raise RefusedError("The plan is not active, so counties would not see this inquiry. Activate it first.")
        request = approved(ordering, request_id)
        asked = [{"id": county, "name": _county(ordering, county)["county_name"]} for county in counties]
        lines = [line.wanted | {"count": line.unfilled} for line in request.lines if line.unfilled]
        if not lines:
            raise RefusedError("This request is filled, so there is nothing to ask for.")
        data = {**terms, "request": request_id, "counties": asked, "lines": lines}
        log.write(incident.id, author, [Draft("inquired", subject, data)])
    return subject


def answer(incident: Incident, author: Author, inquiry: str, county: str, available: dict[str, Any]) -> None:
    """It replaces that county's earlier answer to this inquiry. One that comes after the deadline is still taken."""
    offers = available.get("offers") or []
    if twice := [name for (_, name), times in Counter(map(identity, offers)).items() if times > 1]:
        unit = next(offer["name"] for offer in offers if identity(offer)[1] == twice[0])
        raise RefusedError(f"{unit} is listed twice. Give each resource one line, under its own name.")
    sent = {each["id"]: each["fields"]["counties"] for each in mobilization.of(incident).of_type("inquiry")}
    names = {row["id"]: row["name"] for row in sent.get(inquiry, [])}
    if county not in names:
        raise RefusedError("That inquiry did not go to this county.")
    data = {**available, "offers": offers, "inquiry": inquiry, "county": county, "county_name": names[county]}
    log.write(incident.id, author, [Draft("answered", new_id("answer", inquiry, county), data)])


def find(ordering: Mobilization, request_id: str) -> Request:
    for request in ordering.requests:
        if request.id == request_id:
            return request
    raise RefusedError("This incident has no such request.")


def approved(ordering: Mobilization, request_id: str) -> Request:
    if not (request := find(ordering, request_id)).is_approved:
        raise RefusedError(f"{request.fields['number']} has not been approved.")
    return request


def _county(ordering: Mobilization, county: str) -> dict[str, str]:
    if county not in ordering.directory.counties:
        raise RefusedError("Choose a county from the directory.")
    return {"county": county, "county_name": ordering.directory.counties[county]["fields"]["name"]}


def _check_counts(lines: list[dict[str, Any]]) -> None:
    if none := [number for number, line in enumerate(lines, 1) if line["count"] < 1]:
        raise RefusedError(f"Line {none[0]} asks for none. Give a number, or remove the line.")
