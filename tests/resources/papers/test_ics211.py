import re

import pytest

from app.paper.resources import ics211
from app.paper.resources.ics211_lines import lines_by_place
from app.rules.resources.headcount import Teams
from tests.support.cast import at, entry, record, subject
from tests.support.reading import page_texts, pdf_pages, pdf_text
from tests.support.scene import FIRE, PREPARER, arrival, arrived, expected, strike_team, struck


def pages(resources, location=None):
    return page_texts(ics211.render(FIRE, resources, PREPARER, location))


def block_9(resources):
    lines = [line for lines in lines_by_place(resources).values() for line in lines]
    return [(line.fields["name"], line.counted, line.counted_elsewhere) for line in lines]


def release(name, minute):
    return entry("demob", "released", minute, subject(name))


def test_a_line_holds_every_block_in_the_forms_order():
    who = {"state": "CO", "agency": "PVFD", "category": "Fire", "kind": "Crew", "type": "2", "personnel": 20}
    order = {"order_number": "C-4", "leader": "Lee", "contact": "Tac 3", "assignment": "Div A", "by_radio": True}
    travel = {"home_unit": "Vale", "departure_point": "Rifle", "departed_at": at(-90), "travel_method": "Bus"}
    crew = arrived("Granite", 390, **who, **order, **travel, manifest=True, weight=5300, qualifications="FAL2")
    crew["steps"][0]["received"] = at(400)
    [page] = pages([crew])
    assert (
        "1 CO PVFD Fire Crew 2 Granite C-4 07/04/2026 14:30 by radio Lee 20 Tac 3 Yes 5,300 lb "
        "Vale Rifle 07/04/2026 06:30 Bus Div A FAL2 07/04/2026 14:40 RC"
    ) in page
    assert "Name: Dana Whitlock Position/Title: Resources Unit Leader" in page


def test_each_location_has_its_own_numbered_pages_whatever_the_case():
    staged = [arrived(f"Tender {n}", n) for n in range(25)]
    resources = [*staged, arrived("Late", 30, location="north  STAGING"), arrived("H-5", location="Helibase 1")]
    helibase, first, second = pages(resources)
    assert "H-5" in helibase
    assert "Page 1 of 1" in helibase
    for number, page in enumerate((first, second), 1):
        assert f"Page {number} of 2" in page
        assert "North Staging" in page
        assert "6. Order Request #" in page
    assert "26 people on 26 lines" in second
    assert "All 2 lists together: 27 people" in second


@pytest.mark.parametrize(("location", "listed"), [("NORTH staging", ["Ana"]), ("", ["Bo"]), ("Nowhere", [])])
def test_a_filtered_list_says_so(location, listed):
    [page] = pages([arrived("Ana"), arrived("Bo", location="")], location)
    assert re.findall(r"\b(Ana|Bo)\b", page) == listed
    assert "Filtered" in page


def test_no_check_ins_give_one_blank_legal_form():
    approved_only = record(entry("command", "release_approved", 1))
    data = ics211.render(FIRE, [struck("Mistake"), approved_only], PREPARER)
    assert [page.size for page in pdf_pages(data, 72)] == [(1008, 612)]
    assert "Cedar Ridge Fire" in pdf_text(data)
    assert not re.search("Mistake|Unnamed", pdf_text(data))


def test_members_follow_their_team_and_are_counted_once():
    resources = [*strike_team(), arrived("Solo", 2)]
    assert block_9(resources) == [
        ("ST 9201C", 9, 0),
        ("Engine 12", 0, 4),
        ("Ana Nguyễn", 0, 1),
        ("Engine 14", 0, 4),
        ("Solo", 1, 0),
    ]
    [page] = pages(resources)
    assert "› Engine 12 with ST 9201C ST 07/04/2026 08:05 (4)" in page
    assert f"{Teams(resources).count().people} people on 5 lines" in page


def test_a_member_who_checked_in_elsewhere_is_counted_there_and_names_its_team():
    base, staging = pages([*strike_team(), arrived("Jo", 9, team="ST 9201C", location="Base")])
    assert "Jo with ST 9201C ST" in base
    assert "8 + (1)" in staging
    assert "All 2 lists together: 9 people" in staging


def test_a_second_tour_has_a_line_but_adds_nobody():
    ana = record(arrival("Ana"), release("Ana", 10), arrival("Ana", 20))
    assert block_9([ana]) == [("Ana", 1, 0), ("Ana", 0, 1)]
    assert "Ana tour 2" in pages([ana])[0]


def test_a_past_tour_stays_under_the_team_that_it_came_with():
    crew = arrived("Crew 3", kind="Crew", personnel=5)
    ana = record(arrival("Ana", 1, team="Crew 3"), release("Ana", 10), arrival("Ana", 20))
    assert block_9([crew, ana]) == [("Crew 3", 5, 0), ("Ana", 0, 1), ("Ana", 0, 1)]


def test_teams_that_name_each_other_are_both_listed():
    assert block_9([arrived("A", team="B"), arrived("B", 1, team="A")]) == [("B", 2, 0), ("A", 0, 1)]


def test_remarks_and_long_qualifications_follow_the_list():
    front, reverse = pages([arrived("Ana"), arrived("Bo", 1, remarks="Needs boots", qualifications="ICT5 " * 30)])
    assert "Bo see remarks" in front
    assert "2 Bo Needs boots Other qualifications: ICT5" in reverse
    assert "Page 2 of 2" in reverse


def test_a_resource_that_is_only_expected_has_no_line_until_it_checks_in():
    coming = expected("Engine 7", kind="Engine", personnel=3)
    assert block_9([record(coming)]) == []
    assert block_9([record(coming, arrival("Engine 7", 30))]) == [("Engine 7", 3, 0)]
    assert block_9([record(arrival("Ana", -20), release("Ana", -10), expected("Ana"))]) == [("Ana", 1, 0)]


def test_a_trainee_is_noted_and_lodging_is_not():
    [page] = pages([arrived("Ana", trainee=True, lodging="Elk Motel", last_work_day="2026-07-18")])
    assert "Ana trainee" in page
    assert "Elk Motel" not in page


def test_block_3_ticks_the_kind_of_location():
    kinds = ("base", "staging", "icp", "helibase", "other")
    forms = (ics211.render(FIRE, [arrived("Ana", location_kind=kind)], PREPARER) for kind in kinds)
    assert len({pdf_pages(form, 72)[0].tobytes() for form in forms}) == len(kinds)
