"""Assignments planned at the desk for the next period."""

import pytest

from app.rules.core import times
from app.rules.resources import board
from app.store import clock
from tests.iap.at_the_desk import Office
from tests.iap.section import DIVISION_A, DIVISION_B


@pytest.fixture
def office(app, incident, desk):
    return Office(app, incident, desk)


@pytest.fixture
def next_period(monkeypatch):
    then = times.later(clock.now(), hours=11.5)
    return lambda: monkeypatch.setattr(clock, "now", lambda: then)


def moves(resource):
    data = [step["data"] for step in resource["steps"] if step["kind"] == "status_changed"]
    return [(each.get("rack_name"), each["status"]) for each in data]


def test_a_plan_is_for_the_next_period_and_is_offered_once_it_is_due(office, desk, resources, next_period):
    team = office.check_in("Task Force 2", formation="task_force", assignment="Division A")
    office.do("status_changed", office.check_in("Engine 12", team=team), status="assigned", rack=DIVISION_A)
    broken, resting = (office.check_in(name, team=team) for name in ("Engine 14", "Crew 7"))
    desk.submit(f"board/plan?r={team}", rack=DIVISION_B)
    lists = [desk.open(f"action-plan/{period}/ics204?rack={DIVISION_B}").text for period in (1, 2)]
    assert ["Task Force 2" in text for text in lists] == [False, True]
    assert ("Put into effect" in desk.open("").text, "plan" in desk.open("board/planned").forms[""]) == (False, False)
    for subject, status in ((broken, "mechanical"), (resting, "rest")):
        office.do("status_changed", subject, status=status, rack=DIVISION_A)
        desk.submit(f"board/plan?r={subject}", rack=DIVISION_B)
    next_period()
    assert "1 planned assignment is due" in desk.open("").text
    assert "1 assignment put into effect" in desk.submit("board/planned").text
    assert {name: moves(each)[-1] for name, each in resources().items()} == {
        **dict.fromkeys(("Task Force 2", "Engine 12", "Crew 7"), ("Division B", "assigned")),
        "Engine 14": ("Division B", "mechanical"),
    }
    assert [each["flags"] for each in resources().values()] == [[]] * 4
    assert "Put into effect" not in desk.open("").text


def test_a_plan_that_changed_after_the_page_was_drawn_stays_and_a_dropped_one_moves_nothing(
    office, desk, resources, next_period
):
    engine = office.check_in("Engine 12", assignment="Division A")
    desk.submit(f"board/plan?r={engine}", rack=DIVISION_B)
    next_period()
    stale = desk.open("board/planned")
    office.do("assignment_planned", engine, starts=clock.now())
    fresh = desk.send(stale)
    assert ("changed after you opened" in fresh.text, moves(resources()["Engine 12"])) == (True, [])
    desk.send(fresh, drop="")
    assert moves(resources()["Engine 12"]) == [("Division A", "assigned")]
    assert board.planned(resources()["Engine 12"]["steps"]) is None


def test_the_planning_chief_plans_an_assignment_and_moves_no_card(office, sign_in):
    chief, engine = sign_in("planning_chief", "Theo"), office.check_in("Engine 12", assignment="Division A")
    assert "Plan for later" in chief.open("board").text
    assert "Planned: Division B" in chief.submit(f"board/plan?r={engine}", rack=DIVISION_B).text
    assert [chief.get(page).status_code for page in (f"board/status?r={engine}", "board/planned")] == [403, 403]
