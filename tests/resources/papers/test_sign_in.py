import csv
from dataclasses import replace
from datetime import datetime
from io import BytesIO, StringIO

import pytest
from openpyxl import load_workbook

from app.paper.resources import sign_in_sheet
from app.sheets import sign_in_list
from tests.paper.test_typed_text import narrowest_margin
from tests.support.cast import at, record
from tests.support.gate_day import gate_day
from tests.support.reading import page_texts
from tests.support.scene import DRILL, FIRE, PREPARER, arrival, arrived, strike_team
from tests.support.shift import did, extreme

DAY = 24 * 60


def read(resources, *columns, now=600, incident=FIRE):
    text = sign_in_list.as_csv(incident, resources, at(now)).decode("utf-8-sig")
    return [tuple(row[column] for column in columns) for row in csv.DictReader(StringIO(text))]


def pages(resources, incident=FIRE):
    return page_texts(sign_in_sheet.render(incident, resources, PREPARER))


def test_each_stay_on_site_has_a_row_in_order_of_coming_in():
    assert read(gate_day(), "Name", "In", "Out", "Hours", "People", "Person-hours", "Note") == [
        ("Ana", "2026-07-04 08:00", "2026-07-04 11:00", "3.0", "1", "3.0", ""),
        ("Bo", "2026-07-04 08:00", "2026-07-04 13:00", "5.0", "1", "5.0", ""),
        ("Cy", "2026-07-04 09:00", "2026-07-04 10:00", "1.0", "1", "1.0", ""),
        ("Engine 12", "2026-07-04 10:00", "", "8.0", "3", "24.0", "Still on site"),
        ("Dee", "2026-07-04 10:00", "", "8.0", "1", "8.0", "Still on site"),
        ("Generator 1", "2026-07-04 10:00", "", "8.0", "0", "0.0", "Still on site"),
        ("Cy", "2026-07-04 12:00", "", "6.0", "1", "6.0", "Still on site"),
        ("Eli", "2026-07-04 16:00", "", "2.0", "1", "2.0", "Still on site. Seen, with no check-in"),
    ]


def test_a_rider_names_the_vehicle_and_takes_its_agency():
    assert ("Dee", "PVFD", "Engine 12") in read(gate_day(), "Name", "Agency", "Team or vehicle")


def test_a_team_has_a_row_only_for_people_who_have_none():
    assert read(strike_team(), "Name", "People") == [
        ("ST 9201C", "1"),
        ("Engine 12", "3"),
        ("Engine 14", "4"),
        ("Ana Nguyễn", "1"),
    ]
    named = [arrived("Team 2", kind="Ground team", personnel=2), *(arrived(name, team="Team 2") for name in "AB")]
    assert read(named, "Name") == [("A",), ("B",)]


def test_a_crew_with_no_head_count_is_not_shown_as_nobody():
    row = ("10.0", "", "", "Still on site. No head count")
    assert read([arrived("Crew 3", kind="Crew")], "Hours", "People", "Person-hours", "Note") == [row]


def test_each_tour_has_its_own_head_count():
    first_tour = [arrival("Engine 12", kind="Engine", personnel=4), did("Engine 12", "checked_out", 80)]
    engine = record(*first_tour, arrival("Engine 12", 480, personnel=2))
    assert read([engine], "Hours", "People", "Person-hours") == [("1.33", "4", "5.33"), ("2.0", "2", "4.0")]


def test_a_stay_that_runs_from_one_tour_into_the_next_is_one_row():
    ana = record(arrival("Ana"), did("Ana", "checked_out", 60), did("Ana", "seen", 120), arrival("Ana", 180))
    assert read([ana], "In", "Hours") == [("2026-07-04 08:00", "1.0"), ("2026-07-04 10:00", "8.0")]


@pytest.mark.parametrize(
    ("came", "minutes", "row"),
    [
        (14 * 60, 270, ("2026-07-04 22:00", "2026-07-05 02:30", "4.5", "")),
        (119 * DAY + 14 * 60, 9 * 60, ("2026-10-31 22:00", "2026-11-01 06:00", "9.0", "The clocks changed")),
        (-119 * DAY + 15 * 60, 7 * 60, ("2026-03-07 22:00", "2026-03-08 06:00", "7.0", "The clocks changed")),
    ],
)
def test_hours_hold_across_midnight_and_a_change_of_the_clocks(came, minutes, row):
    check_in = replace(arrival("Ana"), at=at(came))
    out = replace(did("Ana", "went_off_site", 0), at=at(came + minutes))
    assert read([record(check_in, out)], "In", "Out", "Hours", "Note", now=200 * DAY) == [row]


def test_one_who_is_missing_is_marked_on_the_latest_row():
    steps = [("went_off_site", 60), ("back_on_site", 120)]
    report = did("Ana", "accounted_for", 200, missing=True)
    ana = record(arrival("Ana"), *(did("Ana", *step) for step in steps), report)
    assert read([ana], "Name", "Note") == [("Ana", ""), ("Ana", "REPORTED MISSING. Still on site")]
    assert "REPORTED MISSING" in pages([ana])[0]


def test_the_workbook_has_its_headings_first_with_real_times_and_numbers():
    headings, ana, *_ = load_workbook(BytesIO(sign_in_list.as_xlsx(FIRE, gate_day(), at(600)))).active.values
    assert headings[:4] == ("Name", "In", "Out", "Hours")
    assert ana[:4] == ("Ana", datetime.fromisoformat("2026-07-04 08:00"), datetime.fromisoformat("2026-07-04 11:00"), 3)


def test_typed_text_is_never_a_formula():
    ana = arrived("Ana", name="=1+1", agency="@SUM(A1)", kind="+2")
    assert read([ana], "Name", "Agency", "Kind") == [("'=1+1", "'@SUM(A1)", "'+2")]
    sheet = load_workbook(BytesIO(sign_in_list.as_xlsx(FIRE, [ana], at(600)))).active
    assert (sheet["A2"].value, sheet["A2"].data_type) == ("=1+1", "s")


def test_every_row_names_its_zone_and_says_if_it_is_practice():
    marks = set(read(gate_day(), "Time zone", "Incident", incident=DRILL))
    assert marks == {("America/Denver", "PRACTICE: Cedar Ridge Fire")}


def test_an_empty_incident_gives_headings_and_a_sheet_to_write_on():
    assert sign_in_list.as_csv(FIRE, [], at(0)).decode("utf-8-sig").startswith('"Name","In","Out","Hours"')
    assert read([], "Name") == []
    [page] = pages([])
    assert "On site now: 0 people" in page


def test_the_paper_has_each_stay_and_the_total():
    [page] = pages(gate_day())
    assert "2 Bo County SAR 07/04/2026 08:00 07/04/2026 13:00 5.00 1 5.00" in page
    assert "Total: 8 stays, of which 5 with no time out yet 49.00 person-hours" in page
    assert "On site now: 6 people. Off site: 1. Remote: 1." in page


def test_a_long_sheet_repeats_its_headings_and_loses_nobody():
    printed = pages([arrived(f"Searcher {number}x") for number in range(200)])
    assert all("Name Agency Kind In Out Hours" in page for page in printed)
    assert all(f"Searcher {number}x" in " ".join(printed) for number in range(200))
    assert "2,000.00 person-hours" in printed[-1]


def test_the_longest_text_stays_on_the_paper():
    incident, resources, _, preparer = extreme("W")
    assert narrowest_margin(sign_in_sheet.render(incident, resources, preparer)) > 18
