"""Ordering through the desk's pages and the counties' links."""

import re

import pytest

from app import practice
from app.access import order_codes
from app.actions.ordering import activating, deploying, requesting
from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.rules.ordering.mobilization import FITS
from app.rules.ordering.request_kinds import OFFER_COLUMNS
from app.store import clock, log, mobilization, records
from app.store.log import Draft
from tests.support.cast import author, sent, subject
from tests.support.desk_client import Desk
from tests.support.gate_client import press, undo
from tests.support.office import CHIEF, COUNTIES, ENGINES, SITUATION, Office, unit
from tests.support.reading import pdf_text


@pytest.fixture
def office(app, incident):
    """Each call has an application context of its own, so that no request shares one."""

    class Outside:
        def __getattr__(self, name):
            def call(*given, **named):
                with app.app_context():
                    found = getattr(inside, name)
                    return found(*given, **named) if callable(found) else found

            return call

    with app.app_context():
        inside = Office(incident)
    return Outside()


@pytest.fixture
def county(app, incident, desk, office):
    def county(name):
        page = desk.send(desk.open("counties"), f"{desk.base}counties/{COUNTIES[name]}/link")
        visitor = Desk(app, incident)
        visitor.base = re.search(f'link-{COUNTIES[name]}" href="[^"]*(/county/[^"]*)', page.response.text)[1]
        return visitor

    return county


def test_an_incident_that_does_not_use_ordering_sees_none_of_it(desk, join):
    phone = join("recorder")
    phone.send(sent("checked_in", name="Engine 12"))
    assert (phone.joined["briefing"]["ordering"], [each["flags"] for each in phone.records().values()]) == (None, [[]])
    for path in ("", "resources", "paperwork", "phones"):
        assert not re.search("Mobilize|Directory|rders", desk.open(path).text)


def test_a_county_sees_and_reaches_only_its_own_part(office, county):
    request = office.request()
    to_alder = office.offer(request, "Alder", unit("Alder Engine 1"), unit("Alder Engine 2"))
    to_birch = office.offer(request, "Birch", unit("Birch Engine 7", "Birch Fire"))
    office.fill(request, "Alder Engine 1")
    alder, birch, cedar = map(county, COUNTIES)
    assert "Alder Engine 2" in alder.open("").text
    assert "Birch Engine 7" in birch.open(f"{birch.base}/inquiries/{to_birch}").response.text
    assert "Alder" not in birch.open("").text
    # The requesting county follows what was ordered, and sees no offer.
    assert re.findall(r"\w+ Engine \d", cedar.open("").text) == ["Alder Engine 1"]
    theirs = [f"inquiries/{to_alder}", f"inquiry/{to_alder}.pdf", "order/D-1.pdf", "crew/D-1.pdf", "orders/D-1/crew"]
    assert [alder.get(f"{alder.base}/{path}").status_code for path in theirs] == [200] * 5
    assert [birch.get(f"{birch.base}/{path}").status_code for path in [*theirs, f"request/{request}.pdf"]] == [404] * 6


@pytest.mark.parametrize("kind", ["arrived_home", "back_at_base"])
def test_a_countys_link_names_who_is_home_first_and_can_undo_that(app, incident, office, county, kind):
    order = office.order()
    alder = county("Alder")

    def is_open():
        with app.app_context():
            return mobilization.of(incident).order("D-1").is_open

    if kind == "arrived_home":
        with app.app_context():
            drafts = [Draft("checked_in", order.subject, {"name": "Engine 12"}), Draft("released", order.subject, {})]
            log.write(incident.id, author("recorder demob"), drafts)
    else:
        alder.send(alder.open(""), f"{alder.base}/orders/D-1/departed")
        with app.app_context():
            deploying.cancel(incident, CHIEF, "D-1", "Not needed")
    address = f"{alder.base}/orders/D-1/{kind}"
    assert (address in alder.open("").links, address in alder.open("").forms) == (True, False)
    asked = alder.open(address)
    assert (order.subject in asked.forms[""].getlist("members"), is_open()) == (True, True)
    done = alder.send(asked)
    assert not is_open()
    assert "No longer recorded as home" in alder.send(done, f"{alder.base}/orders/D-1/not-home").text
    assert is_open()


def test_a_countys_link_joins_no_phone_and_can_be_withdrawn(desk, county):
    alder = county("Alder")
    assert alder.client.post("/api/v1/join", json={"code": alder.base[8:], "name": "Jo"}).status_code == 403
    assert alder.base[8:] not in desk.open("phones").response.text
    desk.send(desk.open("counties"), f"{desk.base}counties/{COUNTIES['Alder']}/withdraw")
    assert alder.get("").status_code == 404


def test_a_countys_request_is_numbered_once_and_a_bad_line_is_named_with_all_else_kept(office, county, desk):
    cedar, lines = county("Cedar"), {"lines-agency": ["<b>Fire</b>"] * 2, "lines-kind": ["Engine", "Tender"]}
    form = cedar.open(f"{cedar.base}/request")
    refused = cedar.send(form, **lines, **{"lines-count": ["2", "a few"]})
    assert "row 2: How many must be a whole number" in refused.text
    for _ in range(2):
        assert "R-1 Awaits a decision 2 × Engine 1 × Tender" in cedar.send(refused, **{"lines-count": ["2", "1"]}).text
    (request,) = office.now().requests
    assert "Request R-1 from Cedar awaits a decision" in desk.open("").text
    assert "Say in the remarks why" in desk.submit(f"requests/{request.id}/decide", verdict="deny").text
    decided = desk.submit(f"requests/{request.id}/decide", verdict="approve", **{"lines-count": ["1", "1"]})
    assert "Approved with amendment" in decided.text
    assert "for <b>Fire</b>" in decided.text


def test_a_scanned_order_checks_in_its_crew_at_the_desk_once(app, incident, office, desk, resources):
    order = office.order(crew=["Ana Ito", "Bo Lund", "Cy Roe", "Di Orr"])
    with app.app_context():
        text = order_codes.text(incident.id, order)
    answers = [desk.send(desk.open(""), desk.base + "scan", scanned=each).text for each in (text[:-9], text, text)]
    assert "damaged, altered" in answers[0]
    assert "Checked in Engine 12, with Ana Ito, Bo Lund" in answers[1]
    assert "already" in answers[2]
    assert {(each["stage"], *each["flags"]) for each in resources().values()} == {("checked_in",)}
    assert "4 people in" in desk.open("").text


def test_in_checks_in_an_ordered_resource_with_its_crew_and_undo_leaves_it_expected(office, desk, resources):
    order = office.order(crew=["Ana Ito", "Bo Lund", "Cy Roe", "Di Orr"])
    page = press(desk, "in", order.subject)
    assert "Checked in Engine 12, with Ana Ito, Bo Lund, Cy Roe, Di Orr. Count them. 4 people" in page.text
    assert {(each["presence"], *each["flags"]) for each in resources().values()} == {("on_site",)}
    assert "Undone. Engine 12 is expected." in undo(desk, page).text
    assert "0 people in" in desk.open("").text


def test_the_desk_is_told_of_a_crew_that_differs_from_the_point_of_departures(office, desk, join):
    order = office.order(crew=["Ana Ito", "Bo Lund"])
    bo, now = order.crew[1].id, order.steps[-1]["at"]
    join("leader recorder").send(
        sent("member_verified", order.subject, member=bo, name="Bo Lund", lacks=["Helmet"]) | {"at": now[:-2] + "9Z"},
        sent("checked_in", order.subject, name="Engine 12") | {"at": now},
        sent("checked_in", bo, name="Bo Lund", aboard=order.subject) | {"at": now},
    )
    text = desk.open("attention").text
    assert "Checked in, but was to be replaced" in text
    assert "1 of the crew of Engine 12 not checked in by name Ana Ito" in text


@pytest.mark.usefixtures("in_july")
def test_staff_are_ordered_by_shift_and_expected_half_an_hour_before_the_first(office, desk, resources):
    shifts = {
        "shifts-day": ["2026-07-05", "2026-07-04"],
        "shifts-start": ["0700", "7 pm"],
        "shifts-location": ["EOC", "ICP"],
        "shifts-assignment": ["Safety Officer", ""],
    }
    assert "Give at least one shift" in desk.submit("staff-order", name="Sam Okafor").text
    assert "DS-1, Sam Okafor" in desk.submit("staff-order", name="Sam Okafor", **shifts).text
    assert resources()["Sam Okafor"]["fields"]["expected_at"] == "2026-07-05T00:30:00.000000Z"
    assert resources()["Sam Okafor"]["fields"]["assignment"] == "Safety Officer"
    assert "which is still open" in desk.submit("staff-order", name="Sam Okafor", **shifts).text
    assert "Nothing was changed" in desk.submit("orders/DS-1/amend").text
    desk.submit("orders/DS-1/amend", receiving_agency="Alder County EOC")
    amended = desk.submit("orders/DS-1/amend", **shifts | {"shifts-location": ["EOC", "Base"]})
    assert "Receiving agencyAlder County EOC" in amended.text


@pytest.mark.usefixtures("in_july")
def test_a_staff_orders_shifts_are_shown_and_asked_about(office, desk, resources):
    shifts = {
        "shifts-day": ["2026-07-05", "2026-07-02"],
        "shifts-start": ["1900", "0700"],
        "shifts-end": ["0700", ""],
        "shifts-location": ["EOC", "EOC"],
    }
    asked = desk.submit("staff-order", name="Sam Okafor", **shifts)
    assert "to Mon 6 Jul 07:00, in 2 days 12 h after the start" in asked.text
    assert "Row 2: “Start” would be Thu 2 Jul 07:00. That has already passed." in asked.text
    assert "Sam Okafor" not in resources()
    with_a_mistake = desk.send(asked, **{"shifts-location": ["", "EOC"]})
    assert "shifts-confirmed" not in with_a_mistake.forms[""]
    assert "DS-1, Sam Okafor" in desk.confirm(asked).text
    assert "The order is amended" in desk.submit("orders/DS-1/amend", receiving_agency="Alder County EOC").text


def test_a_checklist_saved_at_the_desk_leaves_a_tick_that_a_phone_made_meanwhile(office, desk, join):
    order = office.order()
    form = desk.open("orders/D-1/checklists/logistics")
    tick = sent("item_ticked", order.subject, checklist="logistics", item="Route planned", done=True)
    join("leader").send(tick | {"at": order.steps[-1]["at"]})
    assert "Logistics 2 of 11" in desk.send(form, items=["Fuel stops planned"]).text


@pytest.mark.usefixtures("in_july")
def test_the_register_keeps_every_activation_and_refusal(app, incident, office, desk):
    desk.submit("activation/deactivated", decided_by="Lee Ortiz")
    with app.app_context():
        first = mobilization.activations(incident.id)[0]
        activating.ask(incident, CHIEF, first.fields | {"event": "Flood"})
    page = desk.submit("activation/activation_refused", decided_by="Lee Ortiz")
    assert "Wildfire, Cedar De-activated" in page.text
    assert "Flood, Cedar Not activated" in page.text


def test_command_is_shown_a_request_to_activate(app, incident, sign_in):
    with app.app_context():
        activating.ask(incident, CHIEF, SITUATION | {"asked_at": clock.now()})
    assert "A request to activate the plan awaits a decision" in sign_in("command").open("").text


def test_the_activations_concerns_start_an_orders_advisories(office, desk):
    desk.submit("activation/request", concerns="Route 9 bridge is out")
    request = office.request()
    office.offer(request, "Alder", unit("Engine 12"))
    assert desk.open(f"requests/{request}/lines/1").forms[""]["routes"] == "Route 9 bridge is out"


def test_a_crew_list_that_is_shorter_than_the_order_says_so(office, desk):
    saved = desk.submit(f"orders/{office.order().number}/crew", **{"crew-name": ["Ana Ito", "", "", ""]})
    assert "names only 1 of the 4 people ordered" in saved.text


def test_an_arrival_on_a_cancelled_order_is_named_as_that(office, desk, join):
    order = office.order()
    desk.submit(f"orders/{order.number}/cancel", reason="Not needed")
    join("recorder").send(sent("checked_in", order.subject, name="Engine 12") | {"at": clock.now()})
    assert "Engine 12 has checked in on D-1, which was cancelled" in desk.open("attention").text
    assert "Order cancelled" in desk.open("orders").text


def test_an_order_that_was_cancelled_is_reinstated_for_a_resource_that_came_anyway(office, desk, join, resources):
    order = office.order()
    desk.submit("orders/D-1/cancel", reason="Not needed")
    assert "has not checked in" in desk.submit("orders/D-1/reinstate", reason="Too soon").text
    join("recorder").send(sent("checked_in", order.subject, name="Engine 12") | {"at": clock.now()})
    assert "reinstate the order" in desk.open("attention").text
    page = desk.submit("orders/D-1/reinstate", reason="The wind turned")
    assert "Cancelled by Morgan Tate, and reinstated: The wind turned" in page.text
    engine = resources()["Engine 12"]
    assert (engine["flags"], engine["fields"]["order_number"]) == ([], "D-1")
    assert "unfilled" not in desk.open("attention").text


def test_an_order_of_an_earlier_tour_cannot_be_reinstated(office, desk, join):
    order = office.order()
    desk.submit("orders/D-1/cancel", reason="Not needed")
    tour = [sent("checked_in", order.subject, name="Engine 12"), sent("arrived_home", order.subject)]
    join("recorder demob").send(*(each | {"at": clock.now()} for each in tour))
    office.order()
    assert "Reinstate" not in desk.open("orders/D-1").text
    assert "has another since" in desk.submit("orders/D-1/reinstate", reason="Late").text


def test_a_head_count_for_one_engine_of_a_team_counts_its_listed_riders_once(app, incident, office, desk, resources):
    office.order("Team 4", kind="Engine strike team")
    names = ["Jo Diaz", "Al Fox", "Bo Lund", "E-41", "Water Tender 7"]
    typed = {"crew-name": names, "crew-phone": [""] * 5, "crew-vehicle": ["", "", "", "true", "true"]}
    refused = desk.submit("orders/D-1/crew", **typed, **{"crew-rides_in": ["", "1", "", "", ""]})
    assert "Al Fox rides in 1. Give that vehicle a line" in refused.text
    page = desk.submit("orders/D-1/crew", **typed, **{"crew-rides_in": ["", "41", "e 41", "", ""]})
    assert "Al Fox in E-41" in page.text
    with app.app_context():
        text = order_codes.text(incident.id, mobilization.of(incident).order("D-1"))
    # It is still a team if it comes on a cancelled order.
    desk.submit("orders/D-1/cancel", reason="Not needed")
    desk.send(desk.open(""), desk.base + "scan", scanned=text)
    desk.submit(f"resources/{resources()['E-41']['id']}/correct", personnel="2")
    assert "3 people in" in desk.open("").text
    assert [resources()[name]["fields"]["kind"] for name in names[3:]] == ["Engine", "Water Tender"]


def test_the_ics_211_takes_the_departure_time_from_the_leaders_word(incident, office, desk, join):
    order, left = office.order(), times.later(clock.now(), hours=-3)
    arrived = sent("checked_in", order.subject, name="Engine 12") | {"at": clock.now()}
    join("recorder leader").send(sent("departed", order.subject) | {"at": left}, arrived)
    assert times.show(left, incident.zone, "%H:%M") in pdf_text(desk.get("ics211.pdf").data)


def test_a_practice_tag_needs_no_order_and_a_walk_up_there_still_does(app):
    with app.app_context():
        incident, [holder, *_] = practice.make(10), records.holders()
        arrivals = [holder["id"], subject("Walk-up")]
        log.write(incident.id, CHIEF, [Draft("checked_in", each, {"name": each}) for each in arrivals])
        assert [records.resource(incident.id, each)["flags"] for each in arrivals] == [[], ["no_order"]]


def test_an_answer_to_a_second_inquiry_adds_to_the_first_and_each_can_be_changed(office, county, desk):
    request = office.request()
    first = office.offer(request, "Alder", unit("Engine 1"), unit("Engine 2"))
    second = office.offer(request, "Alder", unit("Engine 2", travel_hours=1), unit("Engine 3"))
    office.offer(request, "Alder")
    alder, fill = county("Alder"), f"requests/{request}/lines/1"
    assert re.findall(r"Engine \d(?= Alder)", desk.open(fill).text) == ["Engine 2", "Engine 1", "Engine 3"]
    assert (
        "Still on offer from another answer: Engine 1, Engine 2" in alder.open(f"{alder.base}/inquiries/{second}").text
    )
    blank = {f"offers-{column.name}": "" for column in OFFER_COLUMNS}
    alder.submit(f"{alder.base}/inquiries/{first}", **blank)
    assert re.findall(r"Engine \d(?= Alder)", desk.open(fill).text) == ["Engine 2", "Engine 3"]


def test_an_offer_fits_only_with_its_people_and_a_short_order_is_told_to_both_sides(office, county, desk):
    team = {"kind": "Engine strike team"}
    request = office.request(ENGINES | team | {"setting": "R"})
    offers = [
        unit("Short", personnel=6, **team),
        unit("Uncounted", personnel=None, **team),
        unit("City", personnel=21, setting="U, S", **team),
        unit("Whole", personnel=21, setting="Suburban/rural", **team),
    ]
    office.offer(request, "Alder", *offers)
    page = desk.open(f"requests/{request}/lines/1").text
    assert re.findall("|".join(FITS), page) == ["Exact fit", "Other setting", "People not given", "Too few people"]
    assert "6 (needs 21)" in page
    office.fill(request, "Short")
    assert "Short is coming with 6 of the 21 people" in desk.open("").text
    for name in ("Alder", "Cedar"):
        assert "Too few people: 6 of the 21" in county(name).open("").text


def test_an_inquiry_that_is_sent_again_is_one_card(app, incident, office, county):
    request = office.request()
    for hours in (1, 2):
        with app.app_context():
            deadline = {"deadline": times.later(clock.now(), hours=hours)}
            latest = requesting.inquire(incident, CHIEF, request, [COUNTIES["Alder"]], deadline)
    page = county("Alder").open("")
    assert [link.rpartition("/")[2] for link in page.links if "/inquiries/" in link] == [latest]


def test_what_comes_after_deactivation_is_recorded_and_both_sides_are_told(app, incident, office, county, desk):
    earlier = office.request()
    inquiry = office.offer(earlier, "Alder")
    cedar, alder = county("Cedar"), county("Alder")
    form = cedar.open(f"{cedar.base}/request")
    ending = desk.open("activation/deactivated")
    assert "These requests will stay unfilled: R-1" in ending.text
    desk.send(ending)
    assert "R-1" not in desk.open("").text
    told = cedar.send(form, **{"lines-agency": "Cedar Fire", "lines-kind": "Engine", "lines-count": "1"}).text
    assert ("Call the operations center" in told, told.count("de-activated")) == (True, 1)
    assert "Nothing more will be sent" in cedar.open("").text
    assert "Request R-2 from Cedar came in while the plan is not active" in desk.open("").text
    late = office.now().requests[1].id
    assert "This request came in afterwards" in desk.open(f"requests/{late}").text
    assert "THE PLAN IS NOT ACTIVE" in pdf_text(cedar.get(f"{cedar.base}/request/{late}.pdf").data)
    assert "will be ordered" in alder.submit(f"{alder.base}/inquiries/{inquiry}", contact="Kit").text
    assert "Came after de-activation" in desk.open(f"requests/{earlier}").text
    with pytest.raises(RefusedError, match="would not see this inquiry"):
        office.offer(earlier, "Birch")
    desk.submit(f"requests/{late}/decide", verdict="approve")
    assert "R-2 from Cedar came in" in desk.open("").text
    desk.submit(f"requests/{late}/decide", verdict="deny", remarks="It is over")
    assert "R-2" not in desk.open("").text
