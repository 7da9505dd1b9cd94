import json

from app.paper.resources import summary_sheet
from app.rules.resources.summary import summarize
from app.sheets import summary_json
from tests.paper.test_typed_text import narrowest_margin
from tests.resources.papers.test_time_report import book, read
from tests.support.cast import at, record
from tests.support.gate_day import gate_day
from tests.support.reading import page_texts
from tests.support.scene import FIRE, PREPARER, arrival, arrived, strike_team
from tests.support.shift import did, extreme, worked


def as_json(resources):
    return json.loads(summary_json.as_json(FIRE, summarize(resources, at(600)), at(600)))


def pages(resources):
    return page_texts(summary_sheet.render(FIRE, summarize(resources, at(600)), PREPARER))


def test_the_json_has_the_counts_and_hours_of_the_day():
    written = as_json(gate_day())
    numbers = {name: value for name, value in written.items() if isinstance(value, int | float)}
    assert numbers == {
        "people_on_site": 6,
        "people_off_site": 1,
        "people_remote": 1,
        "people_expected": 5,
        "people_gone": 1,
        "person_hours": 8,
        "person_hours_on_site": 49,
        "resources_on_site": 4,
        "resources_with_no_head_count": 0,
    }
    assert (written["incident"]["name"], written["as_of"]) == ("Cedar Ridge Fire", "2026-07-05T00:00:00.000000Z")


def test_the_counts_by_class_kind_and_agency_add_up_to_the_whole():
    written = as_json(gate_day())
    by_class = {name: number for name, number in written["resources_on_site_by_class"].items() if number}
    assert by_class == {"person": 2, "vehicle": 1, "equipment": 1}
    assert [tuple(line.values()) for line in written["by_kind"]] == [
        ("Engine", 1, 4),
        ("Generator", 1, 0),
        ("Person", 2, 2),
    ]
    assert [tuple(line.values()) for line in written["by_agency"]] == [
        ("County SAR", 1, 1, 1, 0, 15),
        ("PVFD", 2, 4, 0, 8, 32),
        ("No agency given", 1, 1, 0, 0, 2),
    ]


def test_person_hours_are_the_time_reports_total():
    team = record(arrival("ST 9201C", formation="strike_team", kind="Engine", personnel=9), worked("ST 9201C", 60, 80))
    resources = [team, *strike_team()[1:], record(arrival("Bo"), did("Bo", "shift_started", 570))]
    [total] = read(book(*resources)["Agencies"], "Person-hours on shift")[-1]
    assert as_json(resources)["person_hours"] == total == 9 * 20 / 60 + 0.5


def test_with_no_shifts_and_with_nobody_the_numbers_are_zero():
    assert as_json([arrived("Ana")])["person_hours"] == 0
    empty = as_json([])
    assert (empty["people_on_site"], empty["people_off_site"], empty["person_hours"]) == (0, 0, 0)
    [page] = pages([])
    assert "Nobody has checked in." in page


def test_the_missing_and_the_uncounted_are_stated():
    resources = [record(arrival("Ana"), did("Ana", "accounted_for", 5, missing=True)), arrived("Crew 3", kind="Crew")]
    written, [page] = as_json(resources), pages(resources)
    assert (written["reported_missing"], written["resources_with_no_head_count"]) == (["Ana"], 1)
    assert "REPORTED MISSING, and not found: Ana" in page
    assert "Not counted: the people of 1 resource with no head count." in page


def test_the_paper_is_one_page():
    [page] = pages(gate_day())
    for words in ("6 On site 1 Off site", "49.00 On site", "8.00 On shift", "All agencies 4 6 1 49.00 8.00"):
        assert words in page


def test_many_agencies_go_on_under_their_headings():
    first, *rest = pages([arrived(f"Searcher {number}", agency=f"Agency {number}") for number in range(60)])
    assert "Agency 0 " in first
    assert "By agency, continued" in rest[0]
    assert "All agencies 60 60 0 600.00 0.00" in rest[0]


def test_the_longest_text_stays_on_the_paper():
    incident, resources, _, preparer = extreme("W")
    assert narrowest_margin(summary_sheet.render(incident, summarize(resources, at(600)), preparer)) > 18
