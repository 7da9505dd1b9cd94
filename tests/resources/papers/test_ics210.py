"""The ICS 210. Minute 0 is 08:00 on the incident's clock."""

import re
from random import Random

import pytest

from app.paper.resources import ics210
from app.rules.resources.board import placed
from app.rules.resources.headcount import Teams
from app.rules.resources.status_changes import status_changes
from tests.paper.test_typed_text import narrowest_margin
from tests.support import days
from tests.support.cast import at, record
from tests.support.reading import page_texts, pdf_text
from tests.support.scene import DRILL, FIRE, PREPARER, arrival, arrived, expected, strike_team
from tests.support.shift import did, extreme, laid_out, moved

RACKS = {"North Staging": "staging", "Division A": "division", "Division B": "division"}
E12, E14, TEAM = "Engine 12", "Engine 14", "ST 9201C"
SENT = "Assigned North Staging Available Division A Assigned"


def printed(resources, incident=FIRE, **periods):
    return ics210.render(incident, resources, laid_out(RACKS, **periods), PREPARER)


def lines(resources):
    """The lines of a form of one page, without their date."""
    body = re.search(r"Date of Change: (.*)8\. Comments", pdf_text(printed(resources)))[1]
    return [line.strip() for line in re.findall(r"(.+? \d\d:\d\d) 07/04/2026", body)]


def test_it_has_the_blocks_of_the_blank_form_in_order():
    [page] = page_texts(printed([]))
    blocks = ["1. Incident Name: Cedar Ridge Fire", "2. Operational Period:", "3. Resource Number", "4. New Status"]
    blocks += ["5. From (Assignment and Status):", "6. To (Assignment and Status):", "7. Time and Date of Change:"]
    blocks += ["8. Comments:", "9. Prepared by: Name: Dana Whitlock Position/Title: Resources Unit Leader Signature:"]
    assert sorted(blocks, key=page.index) == blocks
    assert "ICS 210 Date/Time: 07/04/2026 18:00" in page


def test_each_change_has_a_line_from_its_old_place_and_status_to_its_new():
    engine = record(
        arrival(E12, kind="Engine", personnel=4, order_number="E-12"),
        moved(E12, 30, "Division A"),
        moved(E12, 90, "Division A", "mechanical", back_at=at(240)),
    )
    assert lines([engine]) == [
        f"Engine 12 E-12 · 4 people {SENT} 08:30",
        "Engine 12 E-12 · 4 people O/S Mechanical ETR 07/04/2026 12:00 "
        "Division A Assigned Division A O/S Mechanical 09:30",
    ]


def test_a_check_in_a_repeat_a_void_move_and_a_trip_off_site_are_no_change():
    slip = moved(E12, 50, "Division B")
    steps = [moved(E12, 30, "Division A"), moved(E12, 40, "Division A"), slip, did(E12, "struck", 51, entry=slip.id)]
    steps += [did(E12, "went_off_site", 60), did(E12, "back_on_site", 70), did(E12, "checked_out", 80)]
    assert lines([record(arrival(E12), *steps), arrived("Ana", assignment="Division B")]) == [f"{E12} {SENT} 08:30"]


def test_one_that_was_only_expected_and_is_scanned_into_a_division_has_a_line():
    engine = record(expected(E12), moved(E12, 30, "Division A"))
    assert lines([engine]) == ["Engine 12 Assigned Not at the incident Division A Assigned 08:30"]


def team_sent(*more):
    """The strike team goes to Division A. One save stamps its entries a moment apart, and Ana has none."""
    team = strike_team()
    team[0] = record(arrival(TEAM, formation="strike_team", personnel=9), moved(TEAM, 30, "Division A"))
    team[1] = record(arrival(E12, 5, kind="Engine", personnel=4, team=TEAM), moved(E12, 30.001, "Division A"))
    team[2] = record(arrival(E14, 6, kind="Engine", personnel=4, team=TEAM), *more)
    return team


def test_a_team_that_moved_as_one_is_one_line_and_a_member_that_moved_apart_has_its_own():
    assert lines(team_sent(moved(E14, 30.002, "Division A"), moved(E14, 60, "Division B"))) == [
        f"ST 9201C with 3 members · 9 people {SENT} 08:30",
        "Engine 14 4 people Assigned Division A Assigned Division B Assigned 09:00",
    ]


def test_a_member_that_went_ahead_is_not_in_its_teams_line():
    assert lines(team_sent(moved(E14, 20, "Division A"))) == [
        f"Engine 14 4 people {SENT} 08:20",
        f"ST 9201C with 2 members · 5 people {SENT} 08:30",
    ]


def test_each_period_with_a_change_has_its_own_form():
    moves = [moved(E12, 30, "Division A"), moved(E12, 60, "Division B"), moved(E12, 560, "North Staging", "available")]
    before, first, third = page_texts(printed([record(arrival(E12), *moves)], hours=4, start=60))
    assert "None set Date From: 07/04/2026 Time From: 08:30 Date To: 07/04/2026 Time To: 09:00" in before
    assert "Period: 1 Date From: 07/04/2026 Time From: 09:00 Date To: 07/04/2026 Time To: 13:00" in first
    assert "Division A Assigned Division B Assigned 09:00" in first
    assert "Period: 3 Date From: 07/04/2026 Time From: 17:00" in third
    assert "Division B Assigned North Staging Available 17:20" in third
    assert [page.count(E12) for page in (before, first, third)] == [1, 1, 1]


def test_a_long_form_repeats_its_head_and_loses_no_line():
    many = [record(arrival(f"Unit {n}."), moved(f"Unit {n}.", n + 1, "Division A")) for n in range(70)]
    pages = page_texts(printed(many, DRILL))
    assert len(pages) > 1
    assert all("3. Resource Number" in page and "9. Prepared by" in page and "PRACTICE" in page for page in pages)
    assert re.findall(r"Unit (\d+)\.", " ".join(pages)) == [str(n) for n in range(70)]


@pytest.mark.parametrize("pattern", ["W", "<b>&amp; Nguyễn "])
def test_the_longest_text_stays_on_the_page(pattern):
    assert narrowest_margin(ics210.render(*extreme(pattern))) > 20


@pytest.mark.parametrize("seed", range(30))
def test_on_any_day_the_last_change_of_a_stay_leads_to_where_the_board_has_it(seed):
    resources = days.folded(days.day(Random(seed)).entries)
    teams, latest = Teams(resources), {}
    changes = [each for line in status_changes(resources, days.RACKS) for each in (line, *line.members)]
    for change in sorted(changes, key=lambda change: change.at):
        if change.tour.get("id") in teams.by_id:
            latest[change.tour["id"]] = change.after
    here = [each for each in latest if teams.by_id[each]["presence"] == "on_site"]
    assert {each: latest[each] for each in here} == {
        each: placed(teams, teams.by_id[each], days.RACKS) for each in here
    }
