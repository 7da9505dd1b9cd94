from datetime import datetime
from io import BytesIO

from openpyxl import load_workbook

from app.sheets import time_report
from tests.support.cast import at, record
from tests.support.scene import DRILL, FIRE, arrival, arrived, strike_team, struck
from tests.support.shift import did, extreme, laid_out, worked

E12 = "Engine 12"


def book(*resources, incident=FIRE, **periods):
    return load_workbook(BytesIO(time_report.as_xlsx(incident, list(resources), laid_out(**periods), at(600))))


def read(sheet, *columns):
    headings, *rows = sheet.iter_rows(min_row=6, values_only=True)
    return [tuple(row[headings.index(column)] for column in columns) for row in rows if any(row)]


def clock(time):
    return datetime.fromisoformat(f"2026-07-04 {time}")


def engine(*entries):
    return record(arrival(E12, kind="Engine", agency="PVFD", personnel=4), *entries)


def test_shift_hours_and_hours_on_the_incident_are_apart():
    sheet = book(engine(worked(E12, 60, 210), did(E12, "released", 300)))["Vehicles"]
    assert read(sheet, "Checked in", "Released", "Shift hours", "Hours on incident") == [
        (clock("08:00"), clock("13:00"), 2.5, 5)
    ]


def test_no_shift_is_not_shown_as_zero_hours():
    report = book(arrived("Ana"), struck("Slip"))
    assert read(report["People"], "Name", "Shift hours", "Hours on incident") == [("Ana", "No shift recorded", 10)]
    assert read(report["Agencies"], "Person-hours on shift", "People with no shift recorded")[-1] == (
        "No shift recorded",
        1,
    )


def test_a_member_takes_its_vehicles_shifts_only_while_it_is_present():
    left = record(arrival("Ana", 60, aboard=E12), did("Ana", "released", 180))
    away = record(arrival("Bo", aboard=E12), did("Bo", "went_off_site", 60), did("Bo", "back_on_site", 540))
    own = record(arrival("Cy", aboard=E12), worked("Cy", 0, 30))
    report = book(engine(did(E12, "shift_started", 0)), left, away, own)
    assert read(report["People"], "Name", "Person-hours on shift", "Notes") == [
        (E12, 11, "Its people who are not listed by name · People: 2, then 1 · Open shift, counted to now"),
        ("Bo", 2, "Open shift, counted to now · Shifts taken from Engine 12"),
        ("Cy", 0.5, None),
        ("Ana", 2, "Shifts taken from Engine 12"),
    ]
    assert read(report["Agencies"], "Agency", "People", "Person-hours on shift")[0] == ("PVFD", 4, 15.5)


def test_person_hours_count_nobody_twice():
    team = record(arrival("ST 9201C", formation="strike_team", kind="Engine", personnel=9), worked("ST 9201C", 60, 180))
    report = book(team, *strike_team()[1:])
    for name in ("People", "Shifts"):
        assert sum(hours for (hours,) in read(report[name], "Person-hours on shift")) == 18
    assert read(report["Agencies"], "People", "Person-hours on shift", "Vehicles", "Vehicle hours on shift")[-1] == (
        9,
        18,
        2,
        4,
    )


def test_every_tour_is_listed_and_a_rider_stays_with_the_tour_that_it_came_on():
    twice = engine(worked(E12, 0, 60), did(E12, "released", 90), arrival(E12, 200, personnel=4), worked(E12, 240, 360))
    report = book(twice, record(arrival("Ana", aboard=E12), did("Ana", "released", 90)))
    lines = [(E12, 1, 3, 3), ("Ana", 1, 1, 1), (E12, 2, 4, 8)]
    assert read(report["Shifts"], "Name", "Tour", "People", "Person-hours on shift") == lines


def test_a_member_who_returns_fills_one_place():
    ana = record(arrival("Ana", aboard=E12), did("Ana", "released", 60), arrival("Ana", 120, aboard=E12))
    assert read(book(engine(), ana)["Agencies"], "People", "Person-hours on incident")[-1] == (4, 39)


def test_a_shift_has_the_period_that_it_starts_in_and_any_that_it_runs_into():
    shifts = [worked(E12, 0, 240), worked(E12, 300, 500), did(E12, "shift_started", 540)]
    assert read(book(engine(*shifts), hours=4)["Shifts"], "Operational period", "Runs into period", "End") == [
        (1, None, clock("12:00")),
        (2, 3, clock("16:20")),
        (3, None, "Still open"),
    ]


def test_typed_text_is_never_a_formula():
    sheet = book(arrived("Ana", name="=1+1\x07Nguyễn", agency="#N/A"))["People"]
    assert read(sheet, "Name", "Agency") == [("=1+1 Nguyễn", "#N/A")]
    assert {cell.data_type for row in sheet for cell in row}.isdisjoint("fe")


def test_every_sheet_of_an_empty_practice_report_is_marked_and_names_the_zone():
    report = book(incident=DRILL)
    assert report.sheetnames == ["People", "Vehicles", "Agencies", "Shifts", "Days", "Agencies by day", "To check"]
    assert all(s["A1"].value.startswith("PRACTICE") and "America/Denver" in s["A3"].value for s in report)


def test_a_name_at_its_limit_is_whole():
    incident, resources, *_ = extreme("Ł")
    assert read(book(*resources, incident=incident)["Vehicles"], "Name") == [("Ł" * 200,)]
