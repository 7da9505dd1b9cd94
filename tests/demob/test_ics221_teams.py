"""The ICS 221 of a strike team, and of its members."""

import pytest

from app.paper.demob import ics221
from tests.demob.test_demobilization import release
from tests.support.cast import ENGINE, author, entry, record, subject
from tests.support.reading import page_texts, pdf_text, ticks
from tests.support.scene import DEMOB, FIRE, INSPECTOR, PREPARER, arrival, expected, journey

TEAM = "ST 9201C"


def did(name, kind, minute, who=DEMOB, /, **data):
    return entry(who, kind, minute, subject(name), **data)


def opened(name, *units):
    return [did(name, "approval_relayed", 60, approved_by="Hale"), did(name, "checkout_opened", 70, units=list(units))]


def team(*later, units=()):
    return record(arrival(TEAM, formation="strike_team", order_number="E-5"), *opened(TEAM, *units), *later)


def engine(name, *later, **fields):
    return record(arrival(name, 1, kind="Engine", team=TEAM, **fields), *opened(name, "ground_support"), *later)


def signed(name, who=INSPECTOR):
    return [did(name, "inspected", 80, who, failed=[]), did(name, "signed_off", 81, who, unit="ground_support")]


def printed(*resources):
    return ics221.render(FIRE, list(resources), PREPARER)


def pages(*resources):
    return page_texts(printed(*resources))


def ground_support_line(*resources):
    return pages(*resources)[0].partition("Ground Support Unit ")[2].partition(" Security Manager")[0]


def overnight(data, page=0):
    return [label for left, _, label in ticks(data, page) if "Room Overnight" in left]


def test_a_team_lists_its_members_and_who_signed_for_its_vehicles():
    first = engine("Engine 12", *signed("Engine 12"), order_number="E-5.1")
    second = engine("Engine 14", *signed("Engine 14", author("ground_support", "Bo Lind")))
    assert "Members: Engine 14, Engine 12 (E-5.1)." in pages(team(), first, second)[0]
    line = ground_support_line(team(), first, second)
    assert line.startswith("Signed for: Engine 14, Engine 12. Bo Lind, Łukasz Wrona 07/04/2026 09:21")
    assert any(label.startswith("Groun") for _, _, label in ticks(printed(team(), first, second)))


@pytest.mark.parametrize(
    ("steps", "why"),
    [
        ([], "no signature"),
        (signed("Engine 14")[1:], "no passed release inspection"),
        ([*signed("Engine 14"), did("Engine 14", "inspected", 90, INSPECTOR, failed=[8])], "failed inspection"),
        (
            [*signed("Engine 14"), did("Engine 14", "status_changed", 90, "resources", status="assigned")],
            "signature lapsed",
        ),
        ([did("Engine 14", "sign_refused", 90, INSPECTOR, unit="ground_support", reason="No")], "refused"),
    ],
)
def test_one_vehicle_that_is_not_signed_for_leaves_the_line_unsigned_even_if_the_teams_own_was(steps, why):
    own = did(TEAM, "signed_off", 95, INSPECTOR, unit="ground_support")
    for head in (team(), team(own)):
        line = ground_support_line(head, engine("Engine 12", *signed("Engine 12")), engine("Engine 14", *steps))
        assert line.startswith(f"Not signed for: Engine 14 ({why}). Signed for: Engine 12.")
        assert line.endswith("NOT SIGNED")


def test_the_vehicles_do_not_answer_for_a_box_or_a_refusal_of_the_teams_own():
    ready = engine("Engine 12", *signed("Engine 12"))
    assert ground_support_line(team(units=["ground_support"]), ready).endswith("still to be signed. NOT SIGNED")
    refusal = did(TEAM, "sign_refused", 90, INSPECTOR, unit="ground_support", reason="Fuel card")
    assert ground_support_line(team(refusal), ready).endswith("REFUSED TO SIGN")


def test_one_that_is_split_off_or_has_not_come_is_said_to_be_and_does_not_hold_the_line():
    away = [engine("Engine 14", did("Engine 14", "split", 75)), record(expected("Engine 15", kind="Engine", team=TEAM))]
    resources = (team(), engine("Engine 12", *signed("Engine 12")), *away)
    assert ground_support_line(*resources).startswith("Signed for: Engine 12. Łukasz")
    of_the_team, _, of_the_split = pages(*resources)
    assert "Engine 14: split from the team" in of_the_team
    assert "Engine 15: not yet come." in of_the_team
    assert f"Split from {TEAM}" in of_the_split


def test_a_team_names_the_member_that_failed_and_the_reason():
    failed = did("Engine 14", "inspected", 80, INSPECTOR, failed=[8], comments={"8": "Air leak"})
    page = pages(team(did(TEAM, "released", 200)), engine("Engine 14", failed))[0]
    assert "Engine 14: NOT RELEASED with the team; not ready (No passed release inspection;" in page
    assert "FAILED on Brakes (Air leak)." in page


def test_a_member_names_its_team_and_carries_its_order_number_only_if_it_has_none():
    _, without, with_one = pages(team(), engine("Engine 12"), engine("Engine 14", order_number="E-9"))
    assert f"Member of {TEAM} 5. Order Request Number: E-5 With {TEAM}" in without
    assert f"Member of {TEAM} 5. Order Request Number: E-9 6." in with_one


def test_an_earlier_tour_keeps_its_own_team_and_members():
    head = team(
        did(TEAM, "released", 200),
        arrival(TEAM, 400, formation="strike_team"),
        did(TEAM, "checkout_opened", 410, units=[]),
    )
    went = engine("Engine 12", did("Engine 12", "released", 200))
    first, second, member = pages(head, went)
    assert "Members: Engine 12." in first
    assert "Engine 12" not in second
    assert f"E-5 With {TEAM}" in member


def test_a_member_printed_alone_still_names_its_team(desk, field):
    release(field)
    assert "Member of Task Force 2" in pdf_text(desk.get(f"ics221.pdf?r={ENGINE}").data)


@pytest.mark.parametrize(
    ("later", "ticked"),
    [
        ([], []),
        ([did(TEAM, "travel_planned", 72, home_zone="UTC")], []),
        ([did(TEAM, "travel_planned", 72, travel_hours=3)], ["No"]),
        ([journey(72, TEAM, overnight=True)], ["Yes"]),
        ([journey(72, TEAM), did(TEAM, "road_check_in", 300, for_the_night=True)], ["Yes"]),
    ],
)
def test_room_overnight_is_ticked_once_known_and_a_member_has_its_teams_answer(later, ticked):
    data = printed(team(*later), engine("Engine 12"), engine("Engine 14", did("Engine 14", "split", 75)))
    assert [overnight(data, page) for page in range(3)] == [ticked, ticked, []]


def test_a_members_own_journey_outranks_its_teams():
    own = engine("Engine 12", did("Engine 12", "travel_planned", 73, travel_hours=1))
    assert overnight(printed(team(journey(72, TEAM, overnight=True)), own), 1) == ["No"]


def test_a_journey_planned_with_no_manifest_is_a_no():
    data = printed(team(did(TEAM, "travel_planned", 72, travel_hours=3)))
    assert [label for left, _, label in ticks(data) if left.startswith("Manifest")] == ["No"]
