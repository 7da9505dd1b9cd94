"""Who is here on every page, and what an incident that people leave at the gate does not show."""

import re

from app.store import gate_settings, incidents, log
from app.store.log import Draft
from tests.resources.test_desk_work import step
from tests.support.cast import ANA, ENGINE, TEAM, author, sent, subject
from tests.support.gate_client import kinds, post, presences, press

BEN, CY, DI = map(subject, ("Ben", "Cy", "Di"))
PAPERWORK = ("Demobilize", "urplus", "ICS 221", "Approve", "tentative", "travel", "Rate ", "Released", "not approved")


def expect(app, incident, about, **fields):
    with app.app_context():
        log.write(incident.id, author("desk"), [Draft("expected", about, fields)])


def listed(desk, show):
    return set(re.findall(r'aria-label="Choose ([A-Z][^"]*)"', desk.get(f"resources?show={show}").text))


def test_the_overview_the_lists_and_the_board_agree(app, incident, desk, field):
    expect(app, incident, CY, name="Crew 9", kind="Crew", personnel=12)
    field.send(sent("went_off_site", ANA, 20), sent("checked_in", BEN, name="Ben"), sent("checked_out", BEN, 30))
    overview = desk.open("")
    assert "3 people in 1 out 12 expected 1 checked out 1 resource here People on site" in overview.text
    shows = {
        "present": {"Task Force 2", "Engine 12"},
        "off_site": {"Ana"},
        "expected": {"Crew 9"},
        "checked_out": {"Ben"},
    }
    for show, names in shows.items():
        assert (f"{desk.base}resources?show={show}" in overview.links, listed(desk, show)) == (True, names)
    assert (listed(desk, "gone"), listed(desk, "released")) == ({"Ben"}, set())
    assert "3 people here now. 1 out. 12 expected." in desk.open("resources").text
    assert all(words in desk.open("board").text for words in ("3 people in · 1 out", "Off site: Ana"))
    assert "Ben" not in desk.open("road").text


def test_a_status_or_a_shift_reaches_only_the_members_who_are_with_the_team(app, incident, desk, field, resources):
    expect(app, incident, CY, name="Cy", team=TEAM)
    field.send(sent("went_off_site", ANA, 20), sent("checked_in", DI, name="Di", team=TEAM, remote=True))
    before = presences(resources)
    desk.submit(f"board/status?r={TEAM}", status="assigned")
    step(desk, "shift_started", TEAM)
    assert presences(resources) == before
    reached = {name for name, each in resources().items() if kinds(each)[-2:] == ["status_changed", "shift_started"]}
    assert reached == {"Task Force 2", "Engine 12", "Di"}


def test_a_planned_assignment_brings_back_nobody_who_went_home(desk, field, resources):
    desk.submit(f"board/plan?r={TEAM}", starts=["0900", ""])
    field.send(sent("went_off_site", ANA, 61))
    post(desk, "board/planned", plan=resources()["Task Force 2"]["steps"][-1]["id"])
    assert (kinds(resources()["Engine 12"])[-1], resources()["Ana"]["presence"]) == ("status_changed", "off_site")
    post(desk, "board/planned", plan=resources()["Ana"]["steps"][-2]["id"], drop="")
    assert kinds(resources()["Ana"]) == ["checked_in", "went_off_site"]


def test_moving_a_card_that_is_off_site_says_that_it_counts_as_in(desk, field):
    field.send(sent("went_off_site", ANA, 20))
    assert "is counted as in again: Ana" in desk.submit(f"board/status?r={ANA}", status="assigned").text


def test_an_answer_from_off_site_leaves_them_off_site(desk, field, resources, now):
    desk.submit("roll-call/roll_call_started")
    assert "from off site" not in desk.open(f"roll-call/answer/{ANA}").text
    now(70)
    field.send(sent("went_off_site", ANA, 65), sent("went_off_site", ENGINE, 65))
    page = desk.open("roll-call")
    assert ("Out since Jul 04 09:05" in page.text, f"{desk.base}roll-call/answer/{ANA}" in page.links) == (True, True)
    assert "away" not in desk.open(f"roll-call/answer/{ANA}").forms[""]
    desk.submit(f"roll-call/answer/{ANA}", away="y")
    desk.submit(f"roll-call/answer/{ENGINE}", people="3")
    assert presences(resources) == {"Task Force 2": "on_site", "Ana": "off_site", "Engine 12": "on_site"}


def test_at_the_gate_no_page_speaks_of_check_out_paperwork(desk, field):
    field.send(sent("corrected", TEAM, 1, last_work_day="2026-07-04"), sent("checked_out", ANA, 30))
    for path in ("", "attention", "resources", "check-in", f"resources/{ENGINE}", f"resources/{ANA}"):
        text = desk.open(path).text.replace("Method of travel", "")
        assert [words for words in PAPERWORK if words in text] == [], path
    assert "Vehicle inspection" in desk.open(f"resources/{ENGINE}").text


def test_a_danger_shows_with_its_remedy_even_after_the_check_out(desk, field, resources):
    field.send(sent("property_issued", ANA, 5, unit="supply", item="Radio"), sent("checked_out", ANA, 30))
    page = desk.open(f"resources/{ANA}")
    assert "Still to settle Property not returned to Supply Unit" in page.text
    assert "Still to settle" not in desk.submit(next(link for link in page.links if "property_settled" in link)).text


def test_an_open_ics221_shows_its_tasks_at_the_gate_too(desk, field):
    field.send(sent("checkout_opened", ANA, 5, units=["supply"]))
    assert "Supply Unit has not signed" in desk.open(f"resources/{ANA}").text


def test_closing_at_the_gate_warns_only_of_those_still_in_or_off_site(app, incident, desk, field):
    expect(app, incident, CY, name="Cy")
    field.send(sent("went_off_site", ANA, 20), sent("checked_out", ENGINE, 30))
    page = desk.open("close")
    assert ("2 resources and members are still in or off site" in page.text, "not home" in page.text) == (True, False)
    assert f"{desk.base}off-site" in page.links
    press(desk, "gone", ANA)
    press(desk, "gone", TEAM)
    assert "Everyone who came is checked out." in desk.open("close").text


def test_how_people_leave_and_what_is_asked_are_set_at_the_start_and_later(app, desk):
    base = desk.submit("/incidents/new", name="Flood", leaving="ics221", asks=["plate"]).response.request.path
    with app.app_context():
        flood = incidents.newest_first()[0].id
        assert (gate_settings.by_ics221(flood), gate_settings.of(flood).asks) == (True, ("plate",))
    assert "Demobilize" in desk.open(base).text
    assert "Name or identifier Plate number Kind" in desk.open(f"{base}check-in").text
    desk.submit(f"{base}settings", leaving="gate")
    assert "Demobilize" not in desk.open(base).text


def test_a_plan_is_offered_at_the_gate_and_then_people_leave_by_ics221(desk):
    stale = desk.open("settings")
    assert all("start a demobilization plan" in page.text for page in (stale, desk.open("/incidents")))
    desk.submit("plan/edit")
    assert "Demobilize" in desk.open("").text
    desk.send(stale, name="Renamed")
    assert all(words in desk.open("").text for words in ("Renamed", "Demobilize"))
    page = desk.submit("settings", name="Renamed again", leaving="gate")
    assert ("Nothing was saved yet" in page.text, "Renamed again" in desk.open("").text) == (True, False)
