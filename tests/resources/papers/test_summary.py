import json
import re
from dataclasses import replace

from app.paper.resources import summary_sheet
from app.rules.overview.still_open import Matter, still_open
from app.rules.resources.found import Found
from app.rules.resources.summary import summarize
from app.sheets import summary_json
from tests.paper.test_typed_text import narrowest_margin
from tests.resources.papers.test_time_report import book, read
from tests.support.cast import at, entry, record, subject
from tests.support.gate_day import gate_day
from tests.support.reading import page_texts
from tests.support.scene import FIRE, PREPARER, arrival, arrived, strike_team
from tests.support.shift import did, extreme, laid_out, worked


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
    for words in (
        "9 People came 6 Most on site at once 6 On site now 49.00 Person-hours on site 8.00 Person-hours on shift",
        "PVFD Engine 12; Generator 1 4 Jul 04 10:00 Not yet 4 32.00 8.00",
        "All agencies 9 Jul 04 08:00 Not yet 6 49.00 8.00",
        "6 on site, 1 off site, 1 remote, 5 expected, 1 gone",
    ):
        assert words in page


def test_the_smaller_agencies_share_a_line_and_still_add_up():
    crew = arrived("Crew 1", kind="Crew", agency="Zenith", personnel=20)
    [page] = pages([*(arrived(f"Searcher {number}", agency=f"Agency {number}") for number in range(60)), crew])
    assert page.index("Zenith Crew 1 20") < page.index("Agency 0 ")
    others = 60 - len(re.findall(r"Agency \d+ Searcher", page))
    assert f"{others} other agencies" in page
    assert f"Not yet {others} {others * 10}.00 All agencies 80 Jul 04 08:00 Not yet 80 800.00" in page


def test_with_the_longest_text_a_month_and_everything_open_it_is_still_one_page():
    incident, resources, _, preparer = extreme("W")
    names = [f"{'W' * 100} {number}" for number in range(80)]
    resources += [arrived(name, -550 * number, agency=name, kind=name) for number, name in enumerate(names)]
    summary = summarize(resources, at(600))
    summary = replace(summary, reported_missing=names, clock_jumped_for=names, resources_with_no_head_count=3)
    summary = replace(summary, missing_and_found=[Found(name, at(1), at(2)) for name in names])
    matters = [Matter("any", "Off site, not checked out", 5000, "resource", names)] * 13
    data = summary_sheet.render(incident, summary, preparer, names, matters, at(600))
    [page] = page_texts(data)
    assert "in each 12 hours" in page
    assert narrowest_margin(data) > 18


def test_each_person_came_once_however_their_crew_changed():
    shrunk = record(arrival("Crew 1", kind="Crew", personnel=5), did("Crew 1", "crew_changed", 60, personnel=3))
    twice = record(arrival("Bo"), did("Bo", "checked_out", 30), arrival("Bo", 90))
    named_later = [arrived("Engine 12", 120, kind="Engine", personnel=4), arrived("Ana", 200, aboard="Engine 12")]
    assert as_json([shrunk, twice, *named_later])["came"] == {"people": 10, "first_in": at(0), "last_out": None}


def test_the_last_out_is_given_once_all_of_an_agency_have_gone():
    bo = record(arrival("Bo", 10, agency="SAR", home_unit="Post 2"), did("Bo", "checked_out", 70))
    [line] = as_json([bo])["came_from"]
    assert (line["names"], line["home_units"], line["first_in"], line["last_out"]) == (
        ["Bo"],
        ["Post 2"],
        at(10),
        at(70),
    )


def test_the_chart_has_the_most_in_each_hour_and_ends_with_the_people_on_site():
    chart = as_json(gate_day())["chart"]
    assert [bar["people"] for bar in chart["bars"]] == [2, 3, 6, 5, 6, 5, 5, 5, 6, 6, 6]
    assert (chart["bars"][0]["start"], chart["people_now"], chart["most_at"]) == (at(0), 6, at(120))


def test_what_is_still_open_is_counted_and_named():
    radio = entry("supply", "property_issued", 5, subject("Gus"), unit="supply", item="Radio", number="K-2")
    gus = record(arrival("Gus"), radio, did("Gus", "shift_started", 10))
    hal = record(arrival("Hal"), did("Hal", "released", 20))
    found = still_open([*gate_day(), gus, hal], laid_out(), at(600), 2, [("North gate", 3)])
    assert {matter.key: (matter.count, matter.names) for matter in found if matter.key != "flagged"} == {
        "on_site": (7, ["Cy", "Eli", "Engine 12", "Generator 1", "Gus"]),
        "off_site": (1, ["Ana"]),
        "remote": (1, ["Fay"]),
        "on_the_road": (1, ["Hal"]),
        "expected": (5, ["Crew 7"]),
        "on_shift": (1, ["Gus"]),
        "property": (1, ["Radio K-2 (Gus)"]),
        "held_entries": (2, []),
        "unsent": (3, ["North gate"]),
    }


def test_nothing_is_open_once_everyone_has_checked_out():
    assert still_open([record(arrival("Bo"), did("Bo", "checked_out", 70))], laid_out(), at(600)) == []
