"""From an offer to home."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from app.access import order_codes
from app.actions.ordering import activating, deploying, requesting
from app.rules.core.documents import new_id
from app.rules.core.errors import RefusedError
from app.store import clock, incidents, log, records
from app.store.log import Draft
from tests.support.cast import ANA, ENGINE, sent
from tests.support.office import CHIEF, ENGINES, Office, unit


def do(office, kind, subject, /, **data):
    return log.write(office.incident.id, CHIEF, [Draft(kind, subject, data)])[0]


def flags(office, subject):
    return records.resource(office.incident.id, subject)["flags"]


def test_offers_are_sorted_by_fit_and_then_by_travel_time(office):
    request = office.request(ENGINES | {"type": "2"})
    office.offer(
        request, "Alder", unit("Far", type="II", travel_hours=5), unit("Tanker", kind="Tender", travel_hours=0)
    )
    office.offer(request, "Birch", unit("Small", type="3", travel_hours=1), unit("Big"), unit("Near", type="2"))
    found = requesting.find(office.now, request)
    assert [offer.unit["name"] for offer in found.offers(found.lines[0])] == ["Near", "Far", "Big", "Small", "Tanker"]


@pytest.mark.usefixtures("in_july")
def test_one_resource_is_never_on_two_open_orders_here_or_at_another_incident(office):
    order, flood = office.order("Engine 12"), Office(incidents.start("Elk Creek Flood", "UTC"))
    with pytest.raises(RefusedError, match="engine-12 is on order D-1, which is still open"):
        office.order("engine-12")
    with pytest.raises(RefusedError, match="D-1 at Cedar Ridge Fire"):
        flood.order("Engine 12")
    deploying.cancel(office.incident, CHIEF, order.number, "Not needed")
    again = flood.order("Engine 12")
    assert (again.number, again.terms["tracking"][-4:]) == ("D-1", "0002")


def test_orders_issued_at_the_same_moment_get_one_resource_once_and_numbers_of_their_own(app, office):
    request = office.request(ENGINES | {"count": 9})
    office.offer(request, "Alder", *(unit(f"Engine {n}") for n in range(3)))

    def order(n):
        with app.app_context(), suppress(RefusedError):
            office.fill(request, f"Engine {n % 3}")

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(order, range(6)))
    assert [each.number for each in office.now.orders] == ["D-1", "D-2", "D-3"]
    assert (
        len({each.subject for each in office.now.orders}) == len({o.terms["tracking"] for o in office.now.orders}) == 3
    )


def test_a_line_takes_no_more_orders_than_were_approved_and_a_cancelled_one_reopens_it(office):
    request = office.request()
    office.offer(request, "Alder", unit("A"), unit("B"), unit("C"))
    with pytest.raises(RefusedError, match="room for 2 more"):
        office.fill(request, "A", "B", "C")
    assert office.now.orders == []
    office.fill(request, "A", "B")
    with pytest.raises(RefusedError, match="Line 1 is filled by D-1, D-2"):
        requesting.decide(office.incident, CHIEF, request, True, {"lines": [ENGINES], "remarks": "No"})
    deploying.cancel(office.incident, CHIEF, "D-1", "Broke down")
    assert requesting.find(office.now, request).unfilled == 1
    assert office.fill(request, "A") == ["D-3"]
    assert [(each.state, each.terms["name"]) for each in office.now.orders] == [
        ("cancelled", "A"),
        ("ordered", "B"),
        ("ordered", "A"),
    ]


def test_an_amended_order_keeps_its_history_and_moves_the_expected_time(office):
    order, later = office.order(), "2031-01-01T06:00:00.000000Z"
    deploying.amend(office.incident, CHIEF, "D-1", {"report_at": later, "report_to": "South Staging"}, "Road closed")
    amended = office.now.order("D-1")
    assert [amended.terms_at(n)["report_to"] for n in (0, 1)] == ["North Staging", "South Staging"]
    assert records.resource(office.incident.id, order.subject)["fields"]["expected_at"] == later


def test_an_order_is_followed_until_everyone_on_it_is_home_and_only_then_can_the_plan_end(office):
    order, ending = office.order(crew=["Ana Ito"]), {"decided_by": "Lee Ortiz", "decided_at": clock.now()}
    ana, states = order.crew[0].id, []
    do(office, "checked_in", ana, name="Ana Ito", aboard=order.subject)
    for kind in ("departed", "checked_in", "released", "arrived_home"):
        with pytest.raises(RefusedError, match="Not yet home: Engine 12"):
            activating.decide(office.incident, CHIEF, "deactivated", ending)
        do(office, kind, order.subject, name="Engine 12")
        states.append(office.now.order("D-1").state)
    assert states == ["en_route", "checked_in", "released", "home"]
    with pytest.raises(RefusedError, match="Not yet home: Ana Ito"):
        activating.decide(office.incident, CHIEF, "deactivated", ending)
    do(office, "arrived_home", ana)
    activating.decide(office.incident, CHIEF, "deactivated", ending)
    with pytest.raises(RefusedError, match="not active"):
        office.order("Engine 13")


def test_a_resource_that_left_before_hearing_of_the_cancellation_is_tracked_until_it_is_back(office):
    order = office.order()
    deploying.cancel(office.incident, CHIEF, "D-1", "Not needed")
    assert records.resource(office.incident.id, order.subject)["stage"] == "struck"
    do(office, "departed", order.subject)
    assert (office.now.order("D-1").state, len(activating.not_home(office.incident, office.now))) == ("turned_back", 1)
    do(office, "back_at_base", order.subject)
    assert (office.now.order("D-1").state, activating.not_home(office.incident, office.now)) == ("cancelled", [])


def test_an_arrival_with_no_order_is_flagged_until_it_is_ordered_and_only_while_the_plan_is_active(office, join):
    earlier = sent("checked_in", ANA, name="Ana Ito")
    assert join("recorder").send(earlier) == ["recorded"]
    do(office, "checked_in", ENGINE, name="Engine 9", agency="Alder Volunteer Fire", kind="Engine")
    assert (flags(office, ANA), flags(office, ENGINE)) == ([], ["no_order"])
    order = office.order("Engine 9")
    assert (order.subject, order.state, flags(office, ENGINE)) == (ENGINE, "checked_in", [])


def test_an_arrival_on_a_cancelled_order_is_flagged(office):
    order = office.order()
    deploying.cancel(office.incident, CHIEF, "D-1", "Not needed")
    do(office, "checked_in", order.subject, name="Engine 12", order_number="D-1")
    assert (flags(office, order.subject), office.now.order("D-1").is_open) == (["no_order"], True)


@pytest.mark.parametrize(
    ("found", "flagged"),
    [
        ({}, False),
        ({"type": "Type I"}, False),
        ({"type": "III"}, True),
        ({"kind": "Tender"}, True),
        ({"kind": "Fire engine"}, False),
    ],
)
def test_an_arrival_below_the_ordered_kind_and_type_is_checked_in_and_flagged(office, found, flagged):
    order = office.order(type="2")
    do(office, "checked_in", order.subject, name="Engine 12", **found)
    assert (office.now.order("D-1").state, flags(office, order.subject)) == ("checked_in", ["below_order"] * flagged)


def test_an_orders_code_holds_the_crew_that_is_coming_and_cannot_be_altered(office):
    order = office.order(crew=["Ana Ito", "Bo Lund"])
    do(office, "member_verified", order.subject, member=order.crew[1].id, name="Bo Lund", lacks=["Helmet"])
    do(office, "member_verified", order.subject, member=ANA, name="ana ito", has=["Helmet"])
    text = order_codes.text(office.incident.id, office.now.order("D-1"))
    read = order_codes.read(text.lower())
    assert (read["subject"], read["crew"], read["fields"]["leader"]) == (
        order.subject,
        [[ANA, "ana ito", False]],
        "Ana Ito",
    )
    assert order_codes.read(text[:20] + ("A" if text[20] != "A" else "B") + text[21:]) is None


def test_a_phone_can_neither_read_nor_spoil_a_request(office, join):
    request, phone = office.request(), join("recorder resources")
    half = sent("requested", new_id("request"), asked_by="Nobody")
    assert phone.send(sent("checked_in", request, name="Engine 12"), half) == ["held", "recorded"]
    assert ([each.id for each in office.now.requests], phone.records()) == ([request], {})


def test_an_injury_is_flagged_and_its_details_reach_only_coordinators_and_its_author(office, join):
    order, leader = office.order(), join("leader")
    report = {"what": "injury", "day": "2026-07-04", "description": "Ana sprained an ankle"}
    leader.send(sent("loss_reported", order.subject, **report) | {"at": clock.now()})
    assert flags(office, order.subject) == ["injury_reported"]
    phones = (leader, join("logistics_chief"), join("leader"), join("recorder"), join("member"))
    assert ["sprained" in str(phone.records()) for phone in phones] == [True, True, False, False, False]
