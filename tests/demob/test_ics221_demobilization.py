"""ICS 221 under a plan: refusals, waivers, property, travel, reassignment and the link for the road."""

import zxingcpp

from app.paper.demob import ics221
from app.rules.core.roles import UNITS
from tests.support.cast import SCRAWL, at, entry, record
from tests.support.reading import page_texts, pdf_pages, ticks
from tests.support.scene import COMMANDER, DEMOB, FIRE, LINK, PREPARER, arrival, check_out, journey, under_the_plan


def printed(*entries, link=None):
    return ics221.render(FIRE, [record(*entries)], PREPARER, lambda _: link)


def page(*entries):
    [text] = page_texts(printed(*entries))
    return text


def opened():
    return check_out()[:3]


def test_an_ordinary_full_form_fits_one_page_with_a_code_that_scans():
    units = [name for name, unit in UNITS.items() if unit.on_fema_form]
    signed = [entry(unit, "signed_off", 95, unit=unit, signature=SCRAWL) for unit in units]
    every_unit = entry(DEMOB, "checkout_opened", 71, units=units)
    data = printed(*check_out(), *under_the_plan(), every_unit, *signed, link=LINK)
    [picture], [text] = pdf_pages(data, 150), page_texts(data)
    assert [code.text for code in zxingcpp.read_barcodes(picture)] == [LINK]
    assert LINK in text.replace(" ", "")
    assert "Keep it private" in text


def test_only_a_present_tour_that_is_not_yet_home_has_the_link():
    again = [arrival("Engine 12", 400), entry(DEMOB, "checkout_opened", 410, units=[])]
    assert ["https" in text for text in page_texts(printed(*check_out(), *again, link=LINK))] == [False, True]
    assert "https" not in page_texts(printed(*check_out(), entry(DEMOB, "arrived_home", 500), link=LINK))[0]


def test_block_8_has_both_editions_lines():
    text = page(*check_out(), *under_the_plan())
    for line in (
        "Estimated Time of Departure: 07/04/2026 12:05",
        "Destination: Station 4, Salina",
        "Estimated Time of Arrival: 07/04/2026 17:10 (18:10 CDT there)",
        "Contact Information While Traveling: 555-0142",
        "Departure Location: Base camp",
        "Train Number: R-7731",
        "Manifest Number: M-18",
        "Notified: Salina Dispatch, J. Ruiz, by phone, 07/04/2026 12:15",
    ):
        assert line in text


def test_the_homes_clock_gives_its_date_if_that_differs_and_nothing_in_the_same_zone():
    assert "23:10 (07/05/2026 00:10 CDT there)" in page(*check_out(), journey(travel_hours=11))
    assert "Arrival: 07/04/2026 17:10 Travel Method" in page(*check_out(), journey(home_zone=FIRE.zone))


def test_the_boxes_of_blocks_6_8_and_9_are_ticked():
    crossed = ticks(printed(*check_out(), journey(management="IMG", overnight=True, manifest=False)))
    assert [label for _, _, label in (crossed[0], *crossed[-3:])] == ["IMG", "Yes", "No", "No"]


def test_block_9_is_the_latest_reassignment():
    first = entry(DEMOB, "reassigned", 80, incident_name="Elk Slide")
    latest = entry(DEMOB, "reassigned", 81, incident_name="Bear Flood", location="Salina", order_number="E-3")
    text = page(*opened(), journey(), first, latest)
    assert "Destination: Bear Flood" in text
    assert "Incident Name: Bear Flood Incident Number: Location: Salina Order Request Number: E-3" in text
    assert "Elk Slide" not in text


def test_a_refusal_shows_with_its_reason_until_the_unit_signs():
    refused = entry("supply", "sign_refused", 75, unit="supply", reason="Hose missing")
    assert "Supply Unit Hose missing Supply 07/04/2026 09:15 REFUSED TO SIGN" in page(*opened(), refused)
    assert "Hose missing" not in page(*check_out(), refused)


def test_block_7_tells_the_rest_but_not_what_a_rating_says():
    relayed = entry(DEMOB, "approval_relayed", 61, approved_by="Deputy Hale")
    waived = entry(COMMANDER, "waived", 99, holds=["rest"], reason="Relief driver")
    text = page(*check_out(), *under_the_plan(), relayed, waived, entry(DEMOB, "split", 98))
    for note in (
        "Release approved by Deputy Hale (recorded by Morgan Achebe)",
        "Waived by Chief Okafor, 07/04/2026 09:39: Too little rest since the last shift. Reason: Relief driver.",
        "Property lost: Radio K-204 (Communications Unit).",
        "Split from its team by Morgan Achebe",
        "End of last shift: 07/04/2026 03:00. ICS 214 handed in 07/04/2026 09:50. ICS 225 rating done. Briefed by",
    ):
        assert note in text
    assert "Steady" not in text
    assert "Pat Iyer" not in text


def test_property_still_out_and_a_wanted_rating_are_stated():
    text = page(*opened(), under_the_plan()[0], entry(DEMOB, "rating_asked", 80))
    assert "Property still out: Radio K-204" in text
    assert "ICS 225 rating wanted." in text


def test_an_unreleased_form_states_the_records_own_holds():
    [text] = page_texts(ics221.render(FIRE, [{**record(*opened()), "holds": ["team"]}], PREPARER))
    assert "Not released. Held by: A team member is not ready." in text


def test_a_hold_that_came_after_the_release_is_stated():
    text = page(*check_out(), entry("ground_support", "inspected", 300, failed=[8]))
    assert "Found since: No passed release inspection." in text


def test_a_failure_stays_in_block_7_until_an_inspection_answers_it():
    failed = entry("ground_support", "inspected", 80, failed=[8])
    for saw, stated in (([], True), ([failed.id], False)):
        text = page(*opened(), failed, entry("ground_support", "inspected", 90, failed=[], saw=saw))
        assert ("FAILED on Brakes" in text) == stated


def test_block_3_takes_the_release_lists_time_if_the_check_out_gave_none():
    listed = entry(DEMOB, "listed", 5, planned_release=at(1500))
    text = page(arrival("Engine 12"), listed, entry(DEMOB, "checkout_opened", 6, units=[]))
    assert "Date: 07/05/2026 Time: 09:00" in text


def test_block_7_tells_an_arrival_inspection_from_a_release_one_and_a_lapsed_pass_from_a_standing_one():
    came = entry("ground_support", "inspected", 10, purpose="arrival", failed=[])
    passed = entry("ground_support", "inspected", 80, purpose="release", failed=[])
    text = page(*opened(), came)
    assert "Arrival inspection (ICS 212) by Ground_Support, 07/04/2026 08:10: fit for use, which is no clear" in text
    assert "Release inspection" not in text
    text = page(*opened(), came, passed)
    assert "Release inspection (ICS 212) by Ground_Support, 07/04/2026 09:20: passed." in text
    text = page(*opened(), came, passed, entry("resources", "status_changed", 90, status="assigned"))
    assert "LAPSED: Release inspection (ICS 212) by Ground_Support, 07/04/2026 09:20. It was assigned again" in text
    assert ": passed" not in text
