"""Lists as a town or a club keeps them: by the 12-hour clock, with their own headings and statuses."""

from io import BytesIO

import pytest
from openpyxl import Workbook

from app.rules.core import times
from app.rules.resources import board

LOG = "Name,Date,In,Out\n"
HALVES = "Name,Date,AM In,AM Out,PM In,PM Out\n"
UNITS = "Unit,Type,Arrived,Released,Status\n"


def clocks(lists, content):
    """Returns the first resource's stays by the local clock, and whether it is doubted."""
    line = next(line for line in lists.read(content) if line.name == "Ada")
    stamps = [(stay.fields["checked_in_at"], stay.released_at) for stay in (*line.earlier, line)]
    spans = ["-".join(f"{times.local(at, lists.incident.zone):%H%M}" for at in pair) for pair in stamps]
    return " ".join(spans), bool(line.doubts)


def statuses(lists):
    return {name: board.placement(each["fields"], each["steps"], {}).status for name, each in lists.named().items()}


@pytest.mark.parametrize(
    ("content", "stays", "is_doubted"),
    [
        (HALVES + "Ada,7/1/2026,8:00,12:00,1:00,5:00", "0800-1200 1300-1700", False),
        (HALVES + "Ada,7/1/2026,,,01:00,04:00", "1300-1600", False),
        (HALVES + "Ada,7/1/2026,,,10:00,2:00", "2200-0200", False),
        (HALVES + "Ada,7/1/2026,,,1:00,4:00\nBo,7/1/2026,,,13:00,16:00", "1300-1600", True),
        (LOG + "Ada,7/1/2026,8:00,12:00\nAda,7/1/2026,1:00,5:00", "0800-1200 1300-1700", False),
        (LOG + "Ada,7/1/2026,8,12\nAda,,1,5", "0800-1200 1300-1700", False),
        (LOG + "Ada,7/1/2026,8:00,12:00\nAda,7/1/2026,1:00,17:00", "0800-1200 1300-1700", True),
        (HALVES + "Ada,7/1/2026,8:00,,,5:00", "0800-1700", False),
        ("Name,Date,AM,,PM,\n,,In,Out,In,Out\nAda,7/1/2026,,,2:00,6:00", "1400-1800", False),
        (LOG + "Ada,7/1/2026,7:00,7:00", "0700-1900", True),
        (LOG + "Ada,7/1/2026,1:00,4:00", "1300-1600", True),
        (LOG + "Ada,7/1/2026,1:00 PM,5:00", "1300-1700", False),
        (LOG + "Ada,7/1/2026,8:00 PM,12:00", "2000-0000", True),
        (LOG + "Ada,7/1/2026,0100,0400", "0100-0400", False),
        (LOG + "Ada,7/1/2026,18:00,07:00", "1800-0700", False),
        ("Name,In,Out\nAda,7/1/2026 9:00,7/1/2026 5:00", "0900-1700", True),
    ],
)
def test_afternoon_is_told_from_night(lists, content, stays, is_doubted):
    assert clocks(lists, content) == (stays, is_doubted)


@pytest.mark.parametrize("number", ["Plate", "VIN"])
def test_a_vehicle_with_another_number_is_another_and_each_is_known_again(lists, number):
    fleets = [f"Unit #,Description,{number}\nPW-12,{row}" for row in ("Dump truck,G123", "Grader,X777")]
    for fleet in fleets * 2:
        lists.add(fleet)
    assert sorted(each["fields"]["kind"] for each in lists.active()) == ["Dump truck", "Grader"]


def test_a_namesake_of_another_kind_is_doubted_and_a_person_may_change_cars(lists):
    lists.add("Name,Kind,Plate\nPW-20,Backhoe,\nAda Fixture,Person,G123")
    lines = lists.read("Name,Kind,Plate\nPW-20,Grader,\nAda Fixture,Person,X777")
    assert [(line.outcome, bool(line.doubts)) for line in lines] == [("same", True), ("same", False)]


def test_a_workbook_is_read_by_its_merged_cells_and_its_key(lists):
    book = Workbook()
    for row in (
        ["Agency", "Apparatus", "Type", "# Pers", "Arrived", "Released", "Status"],
        ["Mesa FD", "E-51", "Engine", 4, "7/1/2026 0600", None, "A"],
        [None, "WT-5", "Tender", 2, "7/1/2026 0600", "7/2/2026 1800", "R"],
        ["Lake FD", "B-7", "Brush", "3+1", "7/1/2026 0700", None, "OOS"],
        [],
        ["Legend"],
        ["A", "Assigned"],
        ["R", "Released"],
        ["OOS", "Out of service"],
    ):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(saved := BytesIO())
    report = lists.preview(saved.getvalue()).report()
    assert [name for _, name, _ in report["rows"]] == ["B-7"]
    assert "row 8 “R Released”" in " ".join(report["remarks"])
    lists.add(saved.getvalue())
    found = {name: (e["fields"]["agency"], e["fields"]["personnel"], e["stage"]) for name, e in lists.named().items()}
    assert found == {
        "E-51": ("Mesa FD", 4, "checked_in"),
        "WT-5": ("Mesa FD", 2, "released"),
        "B-7": ("Lake FD", 4, "checked_in"),
    }
    assert statuses(lists).items() >= {"E-51": "assigned", "B-7": "mechanical"}.items()


@pytest.mark.parametrize(("status", "stage"), [("R", "released"), ("Available", "released"), ("Surplus", "excess")])
def test_a_release_time_beside_an_unclear_status_is_doubted(lists, status, stage):
    (line,) = lists.read(f"{UNITS}E-1,Engine,7/1/2026 0600,7/2/2026 1800,{status}")
    assert (line.stage, len(line.doubts)) == (stage, 1)


def test_out_of_service_is_applied_or_else_doubted(lists):
    rows = "E-1,Engine,7/1/2026 0600,,Out of Service\nE-2,Engine,7/1/2026 0600,,Available\n"
    lists.add(UNITS + rows)
    assert statuses(lists) == {"E-1": "mechanical", "E-2": "available"}
    lines = lists.read(UNITS + "E-2,Engine,7/1/2026 0600,,OOS\nE-3,Engine,,,OOS")
    assert ["out of service" in line.doubts[0] for line in lines] == [True, True]


def test_a_status_column_of_unknown_words_is_pointed_out(lists):
    assert "“Status”, holds words" in lists.preview("Name,Status\nAda Fixture,Amber").cautions[0]


def test_members_who_are_no_longer_active_are_doubted(lists, roster):
    for into in (lists, roster):
        lines = into.read("Name,Status,Active\nAda,Active,Y\nBo,Inactive,\nCy,SK,\nDi,,N")
        assert [bool(line.doubts) for line in lines] == [False, True, True, True]


@pytest.mark.parametrize("headings", ["Home Ph,Cell Ph", "Phone,Mob", "Phone (home),Phone (cell)"])
def test_the_mobile_comes_first(roster, headings):
    lines = roster.read(f"Name,{headings}\nAda,202-555-0101,202-555-0102\nBo,202-555-0103,")
    assert [line.fields["contact"] for line in lines] == ["202-555-0102", "202-555-0103"]


@pytest.mark.parametrize("heading", ["# Pers", "Pers", "Manpower", "# Crew"])
def test_a_head_count_has_many_headings(lists, heading):
    assert lists.read(f"Unit,Type,{heading}\nE-1,Engine,4")[0].fields["personnel"] == 4


@pytest.mark.parametrize(("group", "agency"), [("Salvation Army", "Salvation Army"), ("Medical Group", None)])
def test_a_group_is_an_agency_unless_it_is_the_incidents(lists, group, agency):
    assert lists.read(f"Name,Group\nAda Fixture,{group}")[0].fields.get("agency") == agency
