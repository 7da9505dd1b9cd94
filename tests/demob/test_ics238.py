"""The tracking table, on paper and as a workbook."""

from dataclasses import replace
from datetime import datetime
from io import BytesIO

import pytest
from openpyxl import load_workbook

from app.paper.demob import ics238
from app.rules.demob import tracking_table
from app.rules.demob.tracking_table import COLUMNS
from app.rules.resources.headcount import Teams
from app.sheets.cells import csv_bytes
from app.sheets.tracking_sheet import as_xlsx
from tests.demob.test_demobilization import release
from tests.resources.test_desk_work import step
from tests.support.cast import TEAM, at, entry, record, subject
from tests.support.reading import page_texts, pdf_text, ticks
from tests.support.scene import DRILL, FIRE, PREPARER, arrival, arrived, check_out, journey, then


def table(resources, added=(), **options):
    return tracking_table.build(Teams(resources), list(added), FIRE.zone, **options)


def pages(*args, **options):
    return page_texts(ics238.render(FIRE, table(*args, **options), PREPARER))


def sheet(*args, incident=FIRE, **options):
    return load_workbook(BytesIO(as_xlsx(incident, table(*args, **options), PREPARER.at))).active


def home():
    return record(*check_out(), journey(travel_hours=2.5), entry("demob", "arrived_home", 500))


def test_a_line_runs_from_check_in_to_home():
    data = ics238.render(FIRE, table([home()]), PREPARER)
    [page] = page_texts(data)
    assert "1 Pine Valley FD Engine 12 Engine E-12 07/04/2026 08:00" in page
    assert "07/04/2026 2.5 07/04/2026 12:10 07/04/2026 16:20" in page
    assert len(ticks(data)) == 1
    assert "Filtered" not in page


def test_blocks_1_to_3_the_headings_and_the_filters_are_on_every_page():
    printed = pages([arrived(f"Tender {n}", n) for n in range(30)], hidden=["lodging"], hide_home=True)
    assert len(printed) == 2
    for number, page in enumerate(printed, 1):
        assert f"CO-TST-000142 2. Date/Time Prepared: 07/04/2026 18:00 3. Page: {number} of 2 Line" in page
        assert "20. Date Arrived Home" in page
        assert "Those who are home are left out. Hidden: 10. Lodging/Contact Info." in page


def test_many_added_columns_follow_in_parts_that_name_the_resource():
    added = [f"Extra{n}x" for n in range(14)]
    ana = then("Ana", *(("tracked", {"column": name, "value": name.upper()}) for name in added))
    printed = pages([ana], added)
    assert ["Ana" in page for page in printed] == [True] * 3
    assert [sum(name.upper() in page for name in added) for page in printed] == [0, 7, 7]
    assert len(pages([ana], added[:2])) == 1


@pytest.mark.parametrize("added", [0, 1, 40])
@pytest.mark.parametrize("shown", [(), ("name",), ("excess",)])
def test_any_few_columns_print(shown, added):
    names, hidden = [f"Extra{n}x" for n in range(added)], set(COLUMNS) - set(shown)
    text = " ".join(pages([home()], names, hidden=hidden))
    assert all(name in text for name in names)
    assert ("Every column is hidden." in text) == (not shown and not added)
    headings = [cell.value for cell in sheet([home()], names, hidden=hidden)[6] if cell.value]
    assert headings == [*(COLUMNS[key] for key in shown), *names]


def test_long_text_goes_under_its_line_and_loses_nothing():
    [page] = pages([arrived("Ana", qualifications="Ж" * 2000)])
    assert "See below" in page
    assert page.count("Ж") == 2000


def test_the_workbook_has_real_dates_and_numbers():
    book = sheet([home()])
    row = {heading.value: cell.value for heading, cell in zip(book[6], book[7], strict=True)}
    assert row["19. Date Sent Home"] == datetime.fromisoformat("2026-07-04 12:10")
    assert row["17. Date Last Shift"] == datetime.fromisoformat("2026-07-04")
    assert (row["18. ETA to Home (hrs)"], row["16. Excess"]) == (2.5, "Yes")
    assert (book.freeze_panes, book.auto_filter.ref) == ("C7", "A6:U7")


def test_the_workbook_states_its_blocks_zone_filters_and_practice():
    book = sheet([], incident=DRILL, hide_home=True)
    assert book["A1"].value.startswith("PRACTICE")
    assert book["B2"].value == "Cedar Ridge Fire (CO-TST-000142)"
    assert book["B3"].value == datetime.fromisoformat("2026-07-04 18:00")
    assert "America/Denver" in book["C3"].value
    assert book["B5"].value == "Those who are home are left out"
    assert "PRACTICE" not in sheet([])["A1"].value


@pytest.mark.parametrize("typed", ["=1+1", "+1 555 0100", "@SUM(A1)", "#N/A", "007", "Nguyễn <b>"])
def test_what_was_typed_stays_text_in_the_workbook(typed):
    ana = arrived("Ana", name=f"\x07{typed}\uffff")
    book = sheet([ana], [typed], incident=replace(FIRE, name=typed, number=""))
    assert [(book[cell].value, book[cell].data_type) for cell in ("B2", "T6", "B7")] == [(typed, "s")] * 3


def driving(*later):
    """Released at 12:10, and due home at 14:10."""
    return record(*check_out(), journey(travel_hours=2), *later)


DELAY = entry("demob", "delayed", 360, eta=at(480))


@pytest.mark.parametrize(
    ("later", "minute", "state", "eta"),
    [
        ([], 300, "On time", "14:10"),
        ([], 380, "Due now", "14:10"),
        ([], 410, "Overdue at home", "14:10"),
        ([DELAY], 410, "Delayed", "16:00"),
        ([DELAY], 520, "Overdue at home. Delayed", "16:00"),
        ([journey(73, travel_hours=6)], 410, "No check-in from the road", "18:10"),
        ([entry("resources", "accounted_for", 290, missing=True)], 300, "Missing: Engine 12", "14:10"),
    ],
)
def test_every_file_has_the_present_state_and_eta(later, minute, state, eta):
    resources, now = [driving(*later)], at(minute)
    assert f"{state} 07/04/2026 {eta}" in pages(resources, now=now)[0]
    book = sheet(resources, now=now)
    assert [cell.value for cell in book[7]][-2:] == [state, datetime.fromisoformat(f"2026-07-04 {eta}")]
    assert f'"{state}","2026-07-04 {eta}"' in csv_bytes(table(resources, now=now).as_rows()).decode()


@pytest.mark.parametrize(
    ("resource", "states"),
    [
        (home(), ["Home"]),
        (record(*check_out()[:3], journey()), ["Not released"]),
        (record(*check_out()), ["On the road, with no ETA"]),
        (record(arrival("Engine 12"), entry("recorder", "checked_out", 5)), ["Left at the gate"]),
        (driving(entry("recorder", "seen", 280)), ["Seen on site since it left"]),
        (driving(arrival("Engine 12", 280)), ["Has a later tour", "Not released"]),
    ],
)
def test_only_one_that_is_on_its_way_has_an_eta(resource, states):
    rows = table([resource], now=at(300)).rows
    assert [(row["road_state"], row["eta"]) for _, row in rows] == [(state, None) for state in states]


def test_a_rider_with_no_journey_of_its_own_is_overdue_with_its_vehicle():
    ana = record(arrival("Ana", aboard="Engine 12"), entry("demob", "released", 250, subject("Ana")))
    assert [row["road_state"] for _, row in table([driving(), ana], now=at(410)).rows] == ["Overdue at home"] * 2


def test_the_state_and_eta_move_no_other_column():
    headings = table([], ["Badge"]).as_rows()[0]
    assert headings[18:] == ["20. Date Arrived Home", "Badge", "Present State", "Present ETA"]


def test_the_screen_and_its_files_follow_the_clock(desk, field, now):
    release(field, travel_hours=1)
    assert "Engine 12 On time Jul 04 09:14" in desk.open("tracking").text
    now(120)
    assert "Engine 12 Overdue at home Jul 04 09:14" in desk.open("tracking").text
    assert "Overdue at home" in pdf_text(desk.get("ics238.pdf").data)
    step(desk, "delayed", TEAM, eta=["1100", ""])
    assert "Engine 12 Delayed Jul 04 11:00" in desk.open("tracking").text
