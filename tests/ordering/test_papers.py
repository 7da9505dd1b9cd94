"""The papers of ordering, printed from a real log and read back."""

from dataclasses import replace
from functools import partial
from math import dist

import pytest
import zxingcpp

from app.access import order_codes
from app.actions.ordering import activating, deploying, requesting
from app.paper.kit.preparer import Preparer
from app.paper.ordering import bundle, checklist_forms, crew_form, inquiry, notices, order, request, summary
from app.rules.core import documents, times
from app.rules.ordering import checklists, export_rows, road_logs
from app.rules.ordering.directory.kinds import OFFICE_FIELDS
from app.rules.ordering.order_kinds import TERMS
from app.store import clock, incidents, log, mobilization
from app.store.log import Draft
from tests.support.office import CHIEF, COUNTIES, ENGINES, SITUATION, Office, unit
from tests.support.reading import page_texts, pdf_pages, pdf_text, ticks

BY = Preparer("Dana Whitlock", "Logistics Section Chief", "2026-07-04T20:00:00.000000Z")
KIT = [*checklists.USUAL["member"].items, *checklists.USUAL["ppe"].items]
SHIFT = {"day": "2027-07-05", "start": "07:00", "end": "19:00", "location": "Cedar Hall", "assignment": "Staging"}


@pytest.fixture
def office(store, incident):
    return Office(incident)


def do(office, kind, subject, /, **data):
    log.write(office.incident.id, CHIEF, [Draft(kind, subject, data)])


def set_up(office, kind, /, **data):
    subject = documents.new_id(kind, data.get("checklist", ""))
    log.write(office.now.directory.log, CHIEF, [Draft(f"{kind}_set", subject, data)])


def coded(office):
    return partial(order_codes.text, office.incident.id)


def printed_order(office, amendments=None):
    return order.render(office.incident, office.now, office.now.orders[:1], BY, coded(office), amendments)


def codes(pdf, dpi=150):
    return zxingcpp.read_barcodes(pdf_pages(pdf, dpi)[0], formats=zxingcpp.BarcodeFormat.QRCode)


def there_and_back(office, sent):
    arrived = times.later(clock.now(), minutes=-30)
    do(office, "departed", sent.subject)
    do(office, "checked_in", sent.subject, name=sent.terms["name"], checked_in_at=arrived)
    do(office, "released", sent.subject)
    do(office, "arrived_home", sent.subject)
    return arrived


def end(office, **more):
    ending = {"decided_by": "Kit Abara", "decided_at": clock.now(), **more}
    activating.decide(office.incident, CHIEF, "deactivated", ending)


def verify(office, sent, position, lacks=(), has=KIT):
    member = sent.crew[position]
    found = {"has": [item for item in has if item not in lacks], "lacks": list(lacks)}
    do(office, "member_verified", sent.subject, member=member.id, name=member.name, **found)


def tick(office, sent, checklist, item, done=True, **more):
    do(office, "item_ticked", sent.subject, checklist=checklist, item=item, done=done, **more)


def test_the_code_for_a_crew_of_forty_scans_from_a_page_with_a_watermark(office):
    crew = [f"{documents.new_id('county', str(n))[24:].title()} Okonkwo-{n}" for n in range(40)]
    sent = office.order("Strike Team 1", crew)
    pdf = order.render(replace(office.incident, practice=True), office.now, [sent], BY, coded(office))
    [code] = codes(pdf)
    assert [name for _, name, _ in order_codes.read(code.text)["crew"]] == crew
    corners = [(point.x, point.y) for point in (code.position.top_left, code.position.top_right)]
    assert dist(*corners) * 25.4 / 150 / (17 + 4 * int(code.extra["Version"])) > 0.48
    [page] = page_texts(pdf)
    assert "PRACTICE" in page
    too_long = order.render(office.incident, office.now, [sent], BY, lambda _: "A" * 5000)
    assert "At the gate, give the order number" in pdf_text(too_long)


def test_an_amended_order_shows_its_changes_and_the_earlier_copy_has_no_code(office):
    office.order()
    deploying.amend(office.incident, CHIEF, "D-1", {"report_to": "South Gate", "safety": "Smoke"}, "Road closed")
    [page] = page_texts(printed_order(office))
    for words in ("AMENDED DEPLOYMENT ORDER", "Jo Marsh, Coordinator, Alder", "Report to North Staging South Gate"):
        assert words in page
    assert "Road closed" in page
    assert order_codes.read(codes(printed_order(office))[0].text)["amendments"] == 1
    earlier = printed_order(office, amendments=0)
    assert "SUPERSEDED" in pdf_text(earlier)
    assert "South Gate" not in pdf_text(earlier)
    assert not codes(earlier)


def test_a_cancelled_order_says_so_and_has_no_code(office):
    office.order()
    deploying.cancel(office.incident, CHIEF, "D-1", "Not needed")
    assert "CANCELLED Do not act on this order. Cancelled by Morgan Tate" in pdf_text(printed_order(office))
    assert not codes(printed_order(office))


def test_a_staff_order_lists_its_shifts(office):
    deploying.send_staff(office.incident, CHIEF, {"name": "Pat Voss", "shifts": [SHIFT], "lodging": "Elk Motel"})
    [page] = page_texts(printed_order(office))
    for words in ("STAFF DEPLOYMENT ORDER", "Assignment # DS-1", "07/05/2027 07:00 19:00 Cedar Hall", "Elk Motel"):
        assert words in page


def test_an_amended_request_prints_as_asked_and_as_approved(office):
    asked = office.request()
    lines = [ENGINES | {"count": 1}]
    requesting.decide(office.incident, CHIEF, asked, False, {"lines": lines, "remarks": "One is enough"})
    office.offer(asked, "Alder", unit("Engine 12"))
    office.fill(asked, "Engine 12")
    pdf = request.render(office.incident, office.now, office.now.requests[0], BY)
    before, after = pdf_text(pdf).split("As amended and approved")
    assert "Cedar Fire District Engine 1 2" in before
    assert "Cedar Fire District Engine 1 1 D-1" in after
    assert "One is enough" in after
    assert [before for before, _, _ in ticks(pdf)] == ["Approved as is"]


def test_a_county_sees_nothing_of_another_countys_answer(office):
    asked, deadline = office.request(), {"deadline": times.later(clock.now(), hours=1)}
    sent = requesting.inquire(office.incident, CHIEF, asked, [COUNTIES["Alder"], COUNTIES["Birch"]], deadline)
    requesting.answer(office.incident, CHIEF, sent, COUNTIES["Alder"], {"contact": "Al", "offers": [unit("Engine 12")]})
    office.fill(asked, "Engine 12")
    [found] = office.now.requests

    def pages(county):
        return page_texts(inquiry.render(office.incident, office.now, found, *found.inquiries, COUNTIES[county], BY))

    question, answer, *enclosed = pages("Alder")
    assert "Engine" in enclosed[0]
    assert "THIS IS NOT AN ORDER" in question
    assert "Engine 12 · 4 people · 2 h away Engine 1 1 D-1" in answer
    assert [words for words in ("Alder", "Engine 12", "D-1") if words in " ".join(pages("Birch"))] == []
    with pytest.raises(ValueError, match="did not go to this county"):
        pages("Cedar")


def test_the_summary_keeps_cancelled_orders_apart_and_other_counties_out(office):
    office.order("Engine 12"), office.order("Engine 13")
    deploying.cancel(office.incident, CHIEF, "D-2", "Not needed")
    alder, birch = (pdf_text(summary.render(office.incident, office.now, COUNTIES[c], BY)) for c in ("Alder", "Birch"))
    assigned, cancelled = alder.split("Cancelled: do not send these")
    assert "Engine 12 Cedar Fire District D-1" in assigned
    assert "Engine 13" in cancelled
    assert "Engine 13" not in assigned
    assert "Engine" not in birch


def test_a_cell_number_follows_a_member_whose_tag_spells_the_name_otherwise(office):
    sent = office.order(crew=["Ana Ito", "Bo Lund"])
    tag = {"member": "7b0c1a52-3f1e-4c55-9d0a-6f2f6f0f1a11", "listed": sent.crew[1].id, "name": "Robert Lund"}
    do(office, "member_verified", sent.subject, **tag, lacks=["Boots"])
    text = pdf_text(crew_form.render(office.incident, office.now, office.now.orders, BY))
    assert "Leader's name Ana Ito 7. Leader's cell phone 555-0110" in text
    assert "Robert Lund (to be replaced) 555-0111" in text


def test_checklists_show_who_ticked_what_even_after_the_list_is_edited(office):
    sent = office.order(crew=["Ana Ito", "Bo Lund", "Cy Park", "Di Roy"])
    verify(office, sent, 0), verify(office, sent, 1, ["Boots"]), verify(office, sent, 2, has=KIT[1:])
    tick(office, sent, "briefing", "Fuel stops", note="Exit 9")
    tick(office, sent, "briefing", "The route"), tick(office, sent, "briefing", "The route", done=False)
    tick(office, sent, "vehicle", "Fuel is full", vehicle="Utility 3")
    set_up(office, "checklist", checklist="briefing", items=["Weather"])
    text = pdf_text(checklist_forms.render(office.incident, office.now, office.now.orders, BY))
    for words in ("Verified Morgan Tate", "TO BE REPLACED Lacks: Boots", "Partly verified", "Not yet verified"):
        assert words in text
    assert "Fuel stops (no longer on the list) Exit 9 Morgan Tate" in text
    assert "Convoy vehicle: Engine 12" in text
    assert "The route" not in text
    rows = [row[2:8] for row in export_rows.checklists(office.now, "UTC")[1:]]
    assert len(rows) == 3 * len(KIT) - 1 + 2
    assert ["Protective equipment", "Bo Lund", "Boots", "Lacks", None, "Morgan Tate"] in rows
    assert rows[-1] == ["Convoy vehicle", "Utility 3", "Fuel is full", "Done", None, "Morgan Tate"]


def test_road_logs_count_a_completed_trip_once_and_can_be_left_out(office):
    sent, day = office.order(), "2026-07-04"
    for trip in ({"start": 100}, {"start": 100, "end": 190}, {"start": 100, "end": 110, "vehicle": "Utility 3"}):
        do(office, "mileage_logged", sent.subject, day=day, **trip)
    for amount in ("0.10", "1200.20"):
        do(office, "expense_logged", sent.subject, day=day, category="Fuel", amount=amount)
    do(office, "loss_reported", sent.subject, day=day, what="injury", description="Sprained ankle")
    assert [step["data"]["end"] for step in road_logs.mileage(office.now.orders[0].steps)] == [190, 110]
    render = partial(checklist_forms.render, office.incident, office.now, office.now.orders, BY)
    whole, without = pdf_text(render()), pdf_text(render(road_logs=False))
    for words in ("Total 100", "Total $1,200.30", "Sprained ankle"):
        assert words in whole
        assert words not in without


def test_each_notice_of_deactivation_lists_only_what_its_activation_used(office):
    arrived = there_and_back(office, office.order("Engine 12"))
    office.order("Engine 13")
    deploying.cancel(office.incident, CHIEF, "D-2", "Not needed")
    end(office, remarks="Held the ridge")
    again = Office(office.incident)
    there_and_back(again, again.order("Engine 14"))
    end(again)
    ordering = office.now
    one, two = (pdf_text(notices.deactivation(office.incident, ordering, each, BY)) for each in ordering.activations)
    assert times.show(arrived, office.incident.zone, "%m/%d/%Y %H:%M") in one
    assert "Held the ridge" in one
    assert [[f"Engine {n}" in text for n in (12, 13, 14)] for text in (one, two)] == [[1, 0, 0], [0, 0, 1]]
    row = dict(zip(*export_rows.orders(ordering, "UTC")[:2], strict=True))
    assert (row["State"], row["Sending county"], row["Minutes deployed"]) == ("Home", "Alder", 30)
    assert row["Deployment began"] == times.wall_clock(arrived, "UTC")


def test_the_notice_uses_the_offices_names_and_keeps_the_code_word_back(office):
    def notice():
        return pdf_text(notices.activation(office.incident, office.now, office.now.activation, BY))

    assert "Authority: Lee Ortiz" in notice()
    assert [words for words in ("Juniper", "None", "To reach") if words in notice()] == []
    set_up(office, "office", center="Mesa Center", phone="555-0199", authority="Ren Adeyemi")
    assert "To reach the Mesa Center: Phone: 555-0199 Authority: Ren Adeyemi" in notice()


def test_the_register_gives_each_incident_its_own_time_and_no_notice_claims_an_undecided_activation(office):
    flood = incidents.start("Elk Creek Flood", "Pacific/Honolulu")
    activating.ask(flood, CHIEF, SITUATION | {"asked_at": "2026-07-04T20:00:00Z"})
    end(office)
    asked = mobilization.of(flood)
    entries = [(office.incident, office.now.activation), (flood, asked.activation)]
    text = pdf_text(notices.register(entries, asked.directory.office, BY))
    for words in ("Lee Ortiz", "Kit Abara", "07/04/2026 10:00 HST", "Not yet decided"):
        assert words in text
    assert "has not been activated" in pdf_text(notices.activation(flood, asked, asked.activation, BY))
    assert "has not been activated" in pdf_text(notices.register([], asked.directory.office, BY))


def test_an_incident_with_no_ordering_gets_one_page_and_blank_checklists(store, incident):
    ordering = mobilization.of(incident)
    [page] = page_texts(bundle.orders(incident, ordering, BY, str))
    assert "No resources were requested or ordered" in page
    blank = pdf_text(checklist_forms.render(incident, ordering, [], BY))
    assert [item for each in checklists.USUAL.values() for item in each.items if item not in blank] == []


def test_long_text_and_many_rows_stay_whole_and_inside_the_margins(office):
    def at_limits(fields):
        typed = (field for field in fields if field.shape in ("text", "paragraph"))
        return {field.name: ("<b>W&W " * 300)[: field.limit - 6] + " END" for field in typed}

    set_up(office, "office", **at_limits(OFFICE_FIELDS))
    asked = office.request(*(ENGINES | {"agency": f"District {n:02}"} for n in range(60)))
    office.offer(asked, "Alder", *(unit(f"Unit {n:02}") for n in range(40)))
    office.fill(asked, "Unit 00", **at_limits(TERMS))
    deploying.amend(office.incident, CHIEF, "D-1", {"routes": "Go north. " * 190 + "LAST"}, "Flooded")
    pdf = bundle.orders(office.incident, office.now, BY, coded(office))
    pages, text = page_texts(pdf), pdf_text(pdf)
    assert all(f"District {n:02}" in text for n in range(60))
    assert all(f"Unit {n:02}" in text for n in range(40))
    assert any("9. Resources requested (continued) Requesting agency" in page for page in pages)
    assert (text.count("LAST"), "<b>W&W" in text) == (2, True)
    for picture in pdf_pages(pdf, 72):
        left, top, right, bottom = picture.convert("L").point(lambda grey: grey < 200).getbbox()
        assert min(left, top, picture.width - right, picture.height - bottom) >= 26
