"""Issuing, amending, cancelling and reinstating orders."""

import re
from dataclasses import replace
from datetime import date
from typing import Any

from app.actions.ordering import requesting
from app.actions.ordering.identifying import known_ids
from app.rules.core import times
from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.core.kind import REASON
from app.rules.core.record import first, steps_of
from app.rules.core.roles import DESK
from app.rules.ordering import orders
from app.rules.ordering.mobilization import Mobilization, Offer, Request, RequestLine
from app.rules.ordering.orders import Order, identity
from app.rules.resources.progress import is_on_the_road
from app.store import clock, incidents, log, mobilization, records
from app.store.incidents import Incident
from app.store.log import Draft


def fill(
    incident: Incident, author: Author, request_id: str, line_number: int, units: list[str], terms: dict[str, Any]
) -> list[str]:
    """Orders the offers whose `offer_key` is in `units`, all or none, and gives the orders' numbers."""
    with log.exclusive():
        ordering = _active(incident)
        request = requesting.approved(ordering, request_id)
        line = next((each for each in request.lines if each.number == line_number), None)
        chosen = [offer for offer in request.offers(line) if offer_key(offer) in units] if line else []
        if line is None or not units or len(chosen) != len(set(units)):
            raise RefusedError("An offer has been withdrawn. Go back and choose again." if units else "Tick an offer.")
        for offer in chosen:
            _check_free(incident, offer.unit)
        if len(chosen) > line.unfilled:
            raise RefusedError(f"This line has room for {line.unfilled} more. To order more, amend the request.")
        return [_issue(incident, author, _described(ordering, request, line, offer) | terms) for offer in chosen]


def send_staff(incident: Incident, author: Author, given: dict[str, Any]) -> str:
    with log.exclusive():
        _active(incident)
        terms = {"receiving_agency": incident.name, **given, **from_shifts(incident, given)}
        return _issue(incident, author, terms | {"staff": True, "kind": "Person"})


def from_shifts(incident: Incident, given: dict[str, Any]) -> dict[str, Any]:
    """Staff report half an hour before their first shift, where it is."""
    if not given.get("shifts"):
        raise RefusedError("Give at least one shift.")
    shift = min(given["shifts"], key=lambda row: (row["day"], row["start"]))
    starts = times.from_local(date.fromisoformat(shift["day"]), *times.read_clock(shift["start"]), incident.zone)
    return {"report_at": times.later(starts, minutes=-30), "report_to": shift["location"]}


def amend(incident: Incident, author: Author, number: str, changes: dict[str, Any], reason: str | None) -> None:
    with log.exclusive():
        order = _open(incident, number)
        if not changes:
            raise RefusedError("Nothing was changed.")
        drafts = [Draft("order_amended", order.subject, {**changes, "reason": reason})]
        if "report_at" in changes:
            drafts += expecting(order, {"expected_at": changes["report_at"]})
        log.write(incident.id, as_desk(author), drafts)


def cancel(incident: Incident, author: Author, number: str, reason: str) -> None:
    with log.exclusive():
        order = _open(incident, number)
        if first(order.steps, "checked_in"):
            raise RefusedError(f"{order.terms['name']} has checked in. Release it under Demobilize instead.")
        ours = [s["id"] for s in steps_of(order.tour["steps"], "expected") if s["data"].get("order") == number]
        drafts = [Draft("struck", order.subject, {"entry": each, "reason": f"{number} cancelled"}) for each in ours]
        cancelled = Draft("order_cancelled", order.subject, {"reason": reason})
        log.write(incident.id, replace(author, roles=author.roles | {"resources"}), [cancelled, *drafts])


def reinstate(incident: Incident, author: Author, number: str, reason: str) -> None:
    """For a resource that arrived all the same, and is wanted. An amendment keeps the cancellation on the paper."""
    with log.exclusive():
        order = mobilization.of(incident).order(number)
        if order is None or order.cancelled is None or not order.may_be_reinstated:
            raise RefusedError(
                f"Order {number} stands, or its resource has not checked in on it, or has another since."
            )
        cancelled = f"Cancelled by {order.cancelled['by']}, and reinstated: {reason}"
        drafts = [
            Draft("struck", order.subject, {"entry": order.cancelled["id"], "reason": f"{number} reinstated"}),
            Draft("order_amended", order.subject, {"reason": cancelled[: REASON.limit]}),
        ]
        if "order_number" not in order.tour["fields"]:
            drafts.append(Draft("corrected", order.subject, {"order_number": number}))
        log.write(incident.id, replace(author, roles=author.roles | {"resources"}), drafts)


def expecting(order: Order, details: dict[str, Any]) -> list[Draft]:
    """Once it has arrived, the gate's word stands."""
    if order.state not in ("ordered", "en_route"):
        return []
    return [Draft("expected", order.subject, {"name": order.terms["name"], **details, "order": order.number})]


def as_desk(author: Author) -> Author:
    return replace(author, roles=author.roles | {DESK})


def offer_key(offer: Offer) -> str:
    return "/".join([offer.answer["fields"]["county"], *identity(offer.unit)])


def taken(incident: Incident) -> dict[tuple[str, str], str]:
    """Where each unit that is on an open order is, at this incident or any other. One being reassigned is free."""
    return {
        identity(order.terms): order.number + (f" at {each.name}" if each.id != incident.id else "")
        for each in (*incidents.others(incident), incident)
        for order in orders.of_resources(records.ordered(each.id))
        if order.is_open
        and not (each.id != incident.id and order.state == "released" and first(order.steps, "reassigned"))
        if each.id == incident.id or not incident.practice
    }


def _check_free(incident: Incident, unit: dict[str, Any]) -> None:
    if where := taken(incident).get(identity(unit)):
        raise RefusedError(f"{unit['name']} is on order {where}, which is still open.")


def _issue(incident: Incident, author: Author, order: dict[str, Any]) -> str:
    _check_free(incident, order)
    # Not O or S, with which wildland order numbers for overhead and supplies start.
    subject, letter = known_ids(incident)(order), "DS" if order.get("staff") else "D"
    known = records.resource(incident.id, subject)
    if known and is_on_the_road(known):
        raise RefusedError(f"{order['name']} was released and is not home yet. Report it home first.")
    if known and any(each.is_open for each in orders.of_resources([known])):
        raise RefusedError(f"{order['name']} is on an open order under another name.")
    number = f"{letter}-{_highest([incident], 'number', f'{letter}-') + 1}"
    year = times.show(clock.now(), incident.zone, "%Y-")
    tracking = f"{year}{_highest([incident, *incidents.others(incident)], 'tracking', year) + 1:04}"
    expected = Draft("expected", subject, {**orders.details(order), "order_number": number, "order": number})
    log.write(
        incident.id,
        as_desk(author),
        [expected, Draft("ordered", subject, order | {"number": number, "tracking": tracking})],
    )
    return number


def _highest(among: list[Incident], name: str, start: str) -> int:
    """From the log, since a number that was struck has still been used."""
    given = (str(data.get(name)) for each in among for data in records.order_entries(each.id))
    return max((int(n[len(start) :]) for n in given if re.fullmatch(f"{start}[0-9]{{1,9}}", n)), default=0)


def _described(ordering: Mobilization, request: Request, line: RequestLine, offer: Offer) -> dict[str, Any]:
    answer, asked = offer.answer["fields"], request.fields
    return {
        **{name: value for name, value in offer.unit.items() if name != "setting"},
        "least_personnel": ordering.directory.least_staffing(offer.unit["kind"], offer.unit.get("type")),
        "request": request.id,
        "request_number": asked["number"],
        "line": line.number,
        "county": answer["county"],
        "county_name": answer.get("county_name"),
        "assigned_county": asked["county"],
        "assigned_county_name": asked.get("county_name"),
    }


def _active(incident: Incident) -> Mobilization:
    if not (ordering := mobilization.of(incident)).is_active:
        raise RefusedError("The plan is not active. Orders can be issued once it is.")
    return ordering


def _open(incident: Incident, number: str) -> Order:
    order = mobilization.of(incident).order(number)
    if order is None or order.cancelled or not order.is_open:
        raise RefusedError(f"Order {number} is closed.")
    return order
