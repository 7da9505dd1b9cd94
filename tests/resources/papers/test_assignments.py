"""Who worked where, and when. Minute 0 is 08:00 on the incident's clock, and it is now 18:00."""

import csv
from io import BytesIO, StringIO
from random import Random

import pytest
from openpyxl import load_workbook

from app.rules.resources.clock_times import CLOCK_JUMPED
from app.rules.resources.headcount import Teams
from app.rules.resources.stretches import stretches
from app.sheets import assignment_list
from tests.support import days
from tests.support.cast import at, record, subject
from tests.support.scene import FIRE, arrival, arrived, expected, struck
from tests.support.shift import did, laid_out, moved, worked

RACKS = laid_out({"North Staging": "staging", "Division A": "division"})["racks"]
E12 = "Engine 12"


def table(resources, *columns, racks=RACKS):
    written = assignment_list.as_csv(FIRE, resources, racks, at(600)).decode("utf-8-sig")
    rows = csv.DictReader(StringIO(written))
    return [tuple(row[column].removeprefix("2026-07-04 ") for column in columns) for row in rows]


def test_each_stretch_has_its_place_status_times_and_hours_on_shift():
    engine = record(
        arrival(E12, kind="Engine", personnel=4),
        did(E12, "shift_started", 30),
        moved(E12, 60, "Division A"),
        did(E12, "shift_ended", 240),
        moved(E12, 300, "Division A", "rest"),
    )
    columns = ("Place", "Status", "From", "To", "Hours", "Person-hours", "Hours on shift", "Person-hours on shift")
    assert table([engine], *columns) == [
        ("North Staging", "Available", "08:00", "09:00", "1.0", "4.0", "0.5", "2.0"),
        ("Division A", "Assigned", "09:00", "13:00", "4.0", "16.0", "3.0", "12.0"),
        ("Division A", "Out: rest", "13:00", "", "5.0", "20.0", "0", "0"),
    ]


def test_a_rider_goes_with_the_engine_until_they_leave_it_and_nobody_is_counted_twice():
    engine = record(arrival(E12, kind="Engine", personnel=4), moved(E12, 60, "Division A"))
    ana = record(arrival("Ana", aboard=E12), did("Ana", "checked_out", 120))
    assert table([engine, ana], "Name", "Place", "From", "To", "People", "Team or vehicle") == [
        ("Ana", "North Staging", "08:00", "09:00", "1", E12),
        ("Ana", "Division A", "09:00", "10:00", "1", E12),
        (E12, "North Staging", "08:00", "09:00", "3", ""),
        (E12, "Division A", "09:00", "", "3", ""),
    ]


def test_a_change_of_crew_or_of_team_starts_a_new_row():
    engine = record(arrival(E12, kind="Engine", personnel=4), did(E12, "crew_changed", 240, personnel=2))
    crew = arrived("Crew 7", formation="crew")
    ben = record(arrival("Ben"), did("Ben", "corrected", 120, team=subject("Crew 7")))
    rows = table([engine, crew, ben], "Name", "From", "People", "Team or vehicle")
    assert [row for row in rows if row[0] != "Crew 7"] == [
        ("Ben", "08:00", "1", ""),
        ("Ben", "10:00", "1", "Crew 7"),
        (E12, "08:00", "4", ""),
        (E12, "12:00", "2", ""),
    ]


def test_a_crew_whose_members_are_scanned_one_by_one_has_one_row():
    crew = [
        arrived("Crew 7", formation="crew", personnel=20),
        *(arrived(f"Hand {n}", n, team="Crew 7") for n in (3, 6)),
    ]
    assert table(crew, "Name", "People", "Person-hours") == [
        ("Crew 7", "18", "180.15"),
        ("Hand 3", "1", "9.95"),
        ("Hand 6", "1", "9.9"),
    ]


def test_time_off_site_has_no_row_unless_a_shift_was_worked_in_it():
    steps = [did("Ana", "went_off_site", 60), did("Ana", "back_on_site", 300), did("Ana", "checked_out", 360)]
    ana = record(arrival("Ana"), *steps, worked("Ana", 120, 180))
    assert table([ana, record(expected("Ben")), struck("Slip")], "From", "To", "Hours on shift", "Note") == [
        ("08:00", "09:00", "0", ""),
        ("10:00", "11:00", "1.0", "On shift while not on site"),
        ("13:00", "14:00", "0", ""),
    ]


def test_the_moment_between_two_entries_of_one_save_has_no_row():
    engine = record(arrival(E12), moved(E12, 0.001, "Division A"))
    assert table([engine], "Place", "Hours") == [("Division A", "10.0")]


def test_with_no_racks_the_place_is_the_check_in_location_and_there_is_no_status():
    assert table([arrived("Ana", location="Main gate")], "Place", "Status", racks={}) == [("Main gate", "")]


def test_a_row_says_what_its_numbers_cannot():
    engine = record(arrival(E12, kind="Engine"), did(E12, "accounted_for", 5, missing=True)) | {"jumps": [at(90)]}
    note = f"REPORTED MISSING. {CLOCK_JUMPED}. Not ended, so counted to now. No head count"
    assert table([engine], "People", "Person-hours", "Note") == [("", "", note)]


def test_the_workbook_has_real_times_and_numbers_and_no_formulas():
    written = assignment_list.as_xlsx(FIRE, [arrived("Ana", name="=1+1")], RACKS, at(90))
    headings, cells = load_workbook(BytesIO(written)).active.rows
    row = {heading.value: cell for heading, cell in zip(headings, cells, strict=True)}
    assert (row["Name"].value, row["Name"].data_type) == ("=1+1", "s")
    assert (row["From"].value.isoformat(), row["Hours"].value) == ("2026-07-04T08:00:00", 1.5)


@pytest.mark.parametrize("seed", range(30))
def test_on_any_day_the_rows_that_go_on_hold_everyone_who_is_on_site(seed):
    resources = days.folded(days.day(Random(seed)).entries)
    going_on = [each.standing for each in stretches(resources, days.RACKS, at(2000)) if each.end is None]
    on_site = sum(each.people or 0 for each in going_on if each.presence == "on_site")
    assert on_site == Teams(resources).count().people
