import csv
import json
from io import BytesIO, StringIO

import pytest
from openpyxl import load_workbook

from app.rules.core.short_code import short_code
from app.rules.resources.headcount import Teams
from app.sheets.resource_list import as_csv, as_json, as_xlsx
from tests.support.cast import entry, record
from tests.support.scene import DRILL, FIRE, arrival, arrived, expected, rating, strike_team, struck


def rows(resources, chosen=None, incident=FIRE):
    return list(csv.DictReader(StringIO(as_csv(incident, resources, chosen).decode("utf-8-sig"))))


def gone():
    return record(arrival("Engine 12", kind="Engine", personnel=3, vehicle=True), entry("demob", "released", 90))


def test_a_row_is_in_words_and_local_time():
    engine = gone()
    wanted = {
        "Name or identifier": "Engine 12",
        "Short code": short_code(engine["id"]),
        "Stage": "Released",
        "Is a vehicle": "Yes",
        "Kind of location": "Staging Area",
        "Check-in time": "2026-07-04 08:00",
        "Release time": "2026-07-04 09:30",
        "Holds": "Release not approved; No ICS 221 opened; No passed release inspection",
        "Flags": "Left before it was cleared",
    }
    assert rows([engine])[0].items() >= wanted.items()


def test_the_columns_of_people_add_up():
    resources = [*strike_team(), arrived("Bo", remote=True), {**gone(), "id": struck("Other")["id"]}, struck("Oops")]
    table = rows(resources)
    assert len(table) == 6
    assert sum(int(row["People (each counted once)"]) for row in table) == 13
    assert sum(int(row["People on scene now"]) for row in table) == Teams(resources).count().people == 9


def test_a_chosen_row_names_a_team_that_was_not_chosen():
    team = strike_team()
    assert [(row["Name or identifier"], row["Aboard"]) for row in rows(team, team[3:])] == [("Ana Nguyễn", "Engine 12")]
    assert rows(team, []) == []


@pytest.mark.parametrize("typed", ["=1+1", "@SUM(A1)", "-2+3", "+1 555 0100", "＝1+1"])
def test_nothing_typed_becomes_a_formula(typed):
    [row] = rows([arrived("Ana", name=f"\x07{typed}", contact=typed)])
    assert row["Name or identifier"] == row["Phone or radio"] == f"'{typed}"


def test_the_csv_tells_excel_that_it_is_utf8():
    assert as_csv(FIRE, []).startswith(b"\xef\xbb\xbf")


def test_a_practice_incident_is_marked_on_every_row():
    assert {row["Incident"] for row in rows(strike_team(), incident=DRILL)} == {"PRACTICE: Cedar Ridge Fire"}


def test_the_fields_for_demobilization_have_columns():
    [row] = rows([arrived("Ana", trainee=True, lodging="Elk Motel", last_work_day="2026-07-18")])
    assert (row["Is a trainee"], row["Lodging and its phone"], row["Last work day"]) == (
        "Yes",
        "Elk Motel",
        "2026-07-18",
    )


def test_an_expected_resource_is_listed_but_not_on_scene():
    [row] = rows([record(expected("Engine 7", kind="Engine", personnel=3))])
    assert (row["Stage"], row["Check-in time"], row["People on scene now"]) == ("Expected", "", "0")


def test_json_keeps_that_a_rating_was_made_but_not_what_it_says():
    engine = record(
        arrival("Engine 12"), rating(10), entry("demob", "released", 20), arrival("Engine 12", 30), rating(40)
    )
    [written] = json.loads(as_json([engine]))
    steps = [*written["past_tours"][0]["steps"], *written["steps"]]
    assert [step["data"] for step in steps if step["kind"] == "rated"] == [{}, {}]
    assert engine["steps"][-1]["data"]["remarks"] == "Steady under pressure."


def test_json_is_the_records_without_the_struck():
    team = strike_team()
    assert json.loads(as_json([*team, struck("Oops")])) == team


def test_the_workbook_has_real_dates_and_no_formulas():
    ana = arrived("Ana", name="=1+1", last_work_day="2026-07-18", extra={"Kind": "#N/A"})
    headings, cells = load_workbook(BytesIO(as_xlsx(FIRE, [ana]))).active.rows
    row = {heading.value: cell for heading, cell in zip(headings, cells, strict=True)}
    assert [(row[name].value, row[name].data_type) for name in ("Name or identifier", "Other: Kind")] == [
        ("=1+1", "s"),
        ("#N/A", "s"),
    ]
    assert row["Check-in time"].value.isoformat() == "2026-07-04T08:00:00"
    assert row["Last work day"].is_date
