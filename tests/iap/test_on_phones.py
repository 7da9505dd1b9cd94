"""The approved plan, as a sync brings it to a phone."""

import json

import pytest

from app.rules.core import times
from app.store import action_plans, clock
from tests.iap.section import DIVISION_A

PRIVATE = ("555-0101", "555-0102", "555-0103", "555-0104")


@pytest.fixture
def written(section):
    section.check_in("Crew 7", kind="Crew", leader="Ana", contact=PRIVATE[0], assignment="Division A")
    section.check_in("Ben", assignment="Division A Supervisor", contact=PRIVATE[1])
    section.type(
        "ics204", DIVISION_A, own_work="Hold the ridge.", contacts=[{"name": "Lookout", "contact": PRIVATE[2]}]
    )
    section.type("ics205", channels=[{"name": "TAC 2", "rx": "154.280", "assignment": "All"}])
    section.type("ics205a", others=[{"name": "Sheriff", "contact": PRIVATE[3]}])
    section.type("ics206", hospitals=[{"name": "Mercy", "contact": "555-0911"}])
    section.type("ics208", message="Watch for snags.")
    return section


def plan_of(phone, version=None):
    return phone.sync(action_plan=version).get("action_plan")


def test_a_draft_never_reaches_a_phone(written, join):
    phone = join("leader")
    assert "action_plan" not in phone.sync(action_plan=None)
    written.approve()
    first = plan_of(phone)
    written.type("ics208", message="Watch for bees.")
    assert "Watch for snags." in json.dumps(plan_of(phone))
    written.approve(("ics208", ""))
    (period,) = plan_of(phone, first["version"])["periods"]
    safety = next(sheet for sheet in period["sheets"] if sheet["form"] == "ics208")
    assert (safety["version"], safety["parts"][0]["text"]) == (2, "Watch for bees.")


def test_peoples_numbers_reach_only_those_who_may_read_contacts(written, join):
    written.approve()
    plans = {role: json.dumps(plan_of(join(role))) for role in ("resources", "leader", "member", "planning_chief")}
    for role, plan in plans.items():
        assert [number in plan for number in PRIVATE] == [role == "resources"] * 4, role
        assert all(words in plan for words in ("Hold the ridge.", "RX 154.280", "555-0911", "Ben"))
    assert plan_of(join("kiosk")) is None


def test_it_is_neither_sent_nor_built_again_until_it_changes(written, join, monkeypatch):
    written.approve()
    phone = join("leader")
    first = phone.sync(action_plan=None, people=None)
    has = {name: first[name]["version"] for name in ("action_plan", "people")}
    written.approve(("ics215", ""))
    assert "action_plan" not in phone.sync(**has)
    written.type("ics208", message="Only a draft.")
    monkeypatch.setattr(action_plans, "version", lambda *_: pytest.fail("the plan was built again"))
    assert len(phone.post(cursor=phone.sync()["cursor"], **has).data) < 300


def test_a_phone_gets_the_periods_to_come_and_the_last_two_that_have_begun(written, join, monkeypatch):
    for period in (1, 2, 3, 5):
        written.approve(("ics208", ""), period=period)
    phone, later = join("member"), times.later(clock.now(), hours=36)
    assert [each["number"] for each in plan_of(phone)["periods"]] == [1, 2, 3, 5]
    monkeypatch.setattr(clock, "now", lambda: later)
    assert [each["number"] for each in plan_of(phone)["periods"]] == [2, 3, 5]


def test_a_plan_that_the_server_no_longer_has_is_taken_back(join):
    assert join("leader").sync(action_plan="from before a restore")["action_plan"] is None
