import re

import pytest

from app.paper.resources import ics219
from tests.paper.test_typed_text import narrowest_margin
from tests.support.cast import at, record, subject
from tests.support.reading import page_texts, pdf_pages, pdf_text, ticks
from tests.support.scene import DRILL, FIRE, PREPARER, arrival, arrived, strike_team, struck
from tests.support.shift import did, extreme, laid_out, moved

E12 = "Engine 12"
RACKS = laid_out({"Division A": "division", "North Staging": "staging"})


def printed(resources, chosen=None, incident=FIRE):
    return ics219.render(incident, resources, RACKS, PREPARER, chosen)


def heads(data):
    return re.findall(r"Name/ID #: (.+?) # Pers: (\d*)", pdf_text(data))


def test_each_header_card_is_followed_by_its_cards_then_those_in_no_rack_and_the_released():
    engine = record(arrival(E12, kind="Engine"), moved(E12, 5, "Division A"))
    gone = record(arrival("Gone"), did("Gone", "released", 9))
    text = pdf_text(printed([arrived("Łukasz", location="ICP"), engine, arrived("Ana Nguyễn"), gone, struck("Slip")]))
    order = ["North Staging Staging area", "Ana Nguyễn", "Division A Division", E12, "In no rack", "Łukasz"]
    order += ["Released No longer at the incident", "Gone (GONE)"]
    assert sorted(order, key=text.index) == order
    assert text.count("219-1 HEADER CARD (GRAY)") == 4
    assert text.count("Name/ID #:") == 4


def test_a_released_card_says_when_it_left_and_from_where_with_no_status_ticked():
    engine = record(arrival(E12, kind="Engine", personnel=4), moved(E12, 5, "Division A"), did(E12, "released", 90))
    rider = record(arrival("Ana", aboard=E12), did("Ana", "released", 90))
    data = printed([engine, rider], [rider])
    assert heads(data) == [("Engine 12 (GONE)", "4")]
    for words in ("Left the incident Time: 07/04/2026 09:30", "RELEASED Last at Division A", "Name(s): Ana"):
        assert words in pdf_text(data)
    assert ticks(data) == []


def test_a_rider_who_left_alone_has_a_card_and_is_counted_once():
    rider = record(arrival("Ana", aboard=E12), did("Ana", "checked_out", 90))
    data = printed([arrived(E12, kind="Engine", personnel=4), rider])
    assert heads(data) == [(E12, "3"), ("Ana (GONE)", "1")]
    assert "CHECKED OUT" in pdf_text(data)


def test_a_card_has_its_check_in_its_status_and_its_colour():
    details = {"agency": "PVFD", "type": "3", "order_number": "E-12", "leader": "Ana", "contact": "555-0142"}
    engine = record(
        arrival(E12, kind="Engine", personnel=4, home_unit="Station 4", last_work_day="2026-07-17", **details),
        moved(E12, 30, "Division A", "mechanical", back_at=at(120)),
        did(E12, "assignment_planned", 40, rack=subject("North Staging"), starts=at(300)),
    )
    data = printed([engine], [engine])
    [page] = page_texts(data)
    for words in (
        "# Pers: 4 LDW: 07/17/2026 ST/Unit, Agency: PVFD Cat/Kind/Type: Engine · Type 3 Order #: E-12",
        "Leader Name: Ana Primary Contact Information: 555-0142 Home Base: Station 4",
        "Incident Location: Division A Time: 07/04/2026 08:30",
        "ETR 07/04/2026 10:00 Planned: North Staging from 07/04/2026 13:00",
        "Incident Location: Time:",
        "ICS 219-3 ENGINE (ROSE)",
    ):
        assert words in page
    assert [label[:5] for *_, label in ticks(data)] == ["O/S M"]
    sheet = pdf_pages(data, 72)[0]
    assert (sheet.getpixel((34, 94)), sheet.getpixel((34, 200))) == ((0xF2, 0x9C, 0xB0), (255, 255, 255))


def test_a_member_that_stands_apart_is_counted_on_its_own_card_only():
    team = strike_team()
    team[2] = record(
        arrival("Engine 14", 6, kind="Engine", personnel=4, team="ST 9201C"), moved("Engine 14", 9, "Division A")
    )
    data = printed(team)
    assert heads(data) == [("ST 9201C", "5"), ("Engine 14", "4")]
    assert "Engine 12; Ana Nguyễn On cards of their own: Engine 14" in pdf_text(data)


def test_choosing_a_member_prints_the_card_that_it_is_on_and_no_other():
    team = strike_team()
    data = printed([*team, arrived("Pat")], team[-1:])
    assert heads(data) == [("ST 9201C", "9")]
    assert "HEADER" not in pdf_text(data)


def test_a_large_crew_continues_on_further_cards_and_keeps_its_status_on_the_first():
    crew = [arrived("Crew 7", formation="crew"), *(arrived(f"Firefighter-{n}.", team="Crew 7") for n in range(90))]
    text = pdf_text(printed(crew, crew[:1]))
    assert all(f"Firefighter-{n}." in text for n in range(90))
    assert text.index("Status when printed") < text.index("Card 2 of")


def test_every_practice_card_is_marked_since_the_sheet_is_cut_up():
    assert pdf_text(printed([arrived("Ana")], incident=DRILL)).count("PRACTICE") == 3 + 1


def test_an_empty_board_says_so():
    assert "There are no cards" in pdf_text(ics219.render(FIRE, [], laid_out(), PREPARER))


@pytest.mark.parametrize("pattern", ["Ж\n", "م"], ids=["lines", "ar"])
def test_fields_at_their_limits_stay_on_the_page(pattern):
    assert narrowest_margin(ics219.render(*extreme(pattern))) > 24
