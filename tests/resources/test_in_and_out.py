"""In, Out and "Not coming back" at the desk, with Undo and a change of time."""

import re
from html import unescape

import pytest

from app.rules.resources import gate as rules
from app.rules.resources.presence import happened
from tests.resources.test_desk_work import step
from tests.support.cast import ANA, ENGINE, TEAM, at, sent, subject
from tests.support.desk_client import Page
from tests.support.gate_client import action, change_time, kinds, post, presences, press, undo

BEN = subject("Ben")
ALL_IN = dict.fromkeys(("Task Force 2", "Ana", "Engine 12"), "on_site")
ALL_OUT = dict.fromkeys(ALL_IN, "off_site")


@pytest.fixture
def recorder(sign_in, field):
    return sign_in("recorder", "Riley")


@pytest.mark.both_databases
def test_a_team_goes_out_and_in_with_its_people_the_top_first(recorder, resources, now):
    assert "Task Force 2 is out. 4 people, at Jul 04 09:00." in press(recorder, "out", TEAM).text
    assert presences(resources) == ALL_OUT
    assert min(resources().values(), key=rules.since)["id"] == TEAM
    now(90)
    assert "Task Force 2 is in. 4 people, at Jul 04 09:30." in press(recorder, "in", TEAM).text
    assert {tuple(kinds(each)) for each in resources().values()} == {("checked_in", "went_off_site", "back_on_site")}


def test_a_member_who_went_out_alone_does_not_come_in_with_the_team(recorder, resources, now):
    assert "Ana is out. 1 person" in press(recorder, "out", ANA).text
    for minute, way in ((70, "out"), (80, "in")):
        now(minute)
        assert "3 people" in press(recorder, way, TEAM).text
    assert presences(resources) == ALL_IN | {"Ana": "off_site"}


def test_not_coming_back_is_complete_and_in_then_starts_a_new_tour(recorder, resources, now):
    page = press(recorder, "gone", TEAM, press(recorder, "out", TEAM))
    assert "Checked out Task Force 2. 4 people" in page.text
    assert {(each["stage"], *each["flags"], *each["holds"]) for each in resources().values()} == {("released",)}
    assert "Released" not in page.text
    now(600)
    press(recorder, "in", TEAM)
    assert presences(resources) == ALL_IN
    assert (len(resources()["Ana"]["past_tours"]), resources()["Ana"]["fields"]["team"]) == (1, TEAM)
    assert "4 people in" in recorder.open("").text


def test_a_double_click_saves_once_and_its_undo_takes_back_all_of_it(recorder, resources):
    stale = recorder.open("resources")
    press(recorder, "out", TEAM, stale)
    page = press(recorder, "out", TEAM, stale)
    assert kinds(resources()["Ana"]) == ["checked_in", "went_off_site"]
    assert "Undone. Task Force 2 is in." in undo(recorder, page).text
    assert presences(resources) == ALL_IN
    assert "Nothing more was saved" in undo(recorder, page).text
    assert kinds(resources()["Ana"]) == ["checked_in"]


def test_a_button_on_an_old_page_never_does_the_opposite(recorder, resources, field, now):
    stale = recorder.open("resources")
    field.send(sent("went_off_site", ANA, 30))
    assert "Ana is already out, since Jul 04 08:30." in press(recorder, "out", ANA, stale).text
    stale = recorder.open("resources")
    now(70)
    field.send(sent("back_on_site", ANA, 65))
    assert "Ana: Back on site, by Riley Chen" in press(recorder, "gone", ANA, stale).text
    assert "Ana is already checked in, since Jul 04 09:05." in press(recorder, "in", ANA, stale).text
    assert presences(resources) == ALL_IN


def test_undo_strikes_only_its_own_click_and_only_for_its_author(recorder, sign_in, resources):
    press(recorder, "out", ANA)
    page, other = press(recorder, "out", ENGINE), sign_in("recorder", "Sam")
    post(other, action(page, "/undo").removeprefix(other.base))
    assert resources()["Engine 12"]["presence"] == "off_site"
    undo(recorder, page)
    assert presences(resources) == ALL_IN | {"Ana": "off_site"}


def test_an_old_answer_neither_undoes_nor_moves_what_was_overtaken(recorder, resources, field, now):
    page = press(recorder, "out", ANA)
    now(80)
    field.send(sent("back_on_site", ANA, 70))
    assert "Ana has a later entry" in undo(recorder, page).text
    assert "Ana has a later entry" in change_time(recorder, page, "0915").text
    assert kinds(resources()["Ana"]) == ["checked_in", "went_off_site", "back_on_site"]


def test_the_time_of_an_out_is_changed_for_all_who_went_and_can_still_be_undone(recorder, resources):
    page = change_time(recorder, change_time(recorder, press(recorder, "out", TEAM), "0845"), "8:30 am")
    assert "Task Force 2 is out. 4 people, at Jul 04 08:30." in page.text
    assert {rules.since(each) for each in resources().values()} == {at(30)}
    undo(recorder, page)
    assert {tuple(kinds(each)) for each in resources().values()} == {("checked_in",)}


def test_a_time_before_the_previous_entry_is_refused_but_its_minute_is_just_after_it(recorder, resources, field):
    field.send(sent("went_off_site", ANA, 30.5))
    page = press(recorder, "in", ANA)
    refusal = "That is before the previous entry of Ana: “Went off site” at Jul 04 08:30."
    assert refusal in change_time(recorder, page, "0829").text
    change_time(recorder, page, "0830")
    assert resources()["Ana"]["presence"] == "on_site"
    assert at(30.5) < rules.since(resources()["Ana"]) < at(30.51)


def test_the_time_of_a_check_in_is_corrected_and_undone_with_it(recorder, resources):
    page = change_time(recorder, recorder.submit("check-in", name="Ben"), "0815")
    assert "Checked in Ben. 1 person, at Jul 04 08:15." in page.text
    assert (resources()["Ben"]["fields"]["checked_in_at"], resources()["Ben"]["flags"]) == (at(15), [])
    assert "Undone. Ben is not on the list." in undo(recorder, page).text
    assert (resources()["Ben"]["stage"], resources()["Ben"]["flags"]) == ("struck", [])


def test_ticked_rows_move_once_each_and_one_who_has_not_come_is_left(recorder, resources, field):
    field.send(sent("corrected", BEN, name="Ben"))
    address = unescape(re.search(r'formaction="[^"]*?(gate/out[^"]*)"', recorder.get("resources").text)[1])
    page = recorder.open(post(recorder, address, r=[ANA, BEN, TEAM]).location)
    assert "Task Force 2 is out. 4 people" in page.text
    assert "Ben has not come" in page.text
    assert presences(resources) == ALL_OUT | {"Ben": "expected"}
    assert kinds(resources()["Ana"]) == ["checked_in", "went_off_site"]


def test_a_real_danger_is_named_and_the_check_out_is_still_recorded(recorder, resources, field):
    field.send(sent("inspected", ENGINE, 5, failed=[8]), sent("property_issued", ANA, 5, unit="supply", item="Radio"))
    page = press(recorder, "gone", TEAM)
    assert 'class="callout answer warn"' in page.response.text
    assert "Ana: Property not returned to Supply Unit." in page.text
    assert "Engine 12: No passed release inspection." in page.text
    assert set(presences(resources).values()) == {"gone"}


def test_an_open_ics221_is_a_warning_at_the_gate(recorder, field):
    field.send(sent("release_approved", ANA, 5), sent("checkout_opened", ANA, 5, units=[]))
    assert "Ana: Its ICS 221 is open" in press(recorder, "out", ANA).text


def test_someone_reported_missing_is_recorded_under_a_red_warning(recorder, resources, field):
    field.send(sent("accounted_for", ANA, 30, missing=True))
    page = press(recorder, "out", TEAM)
    assert "Ana is reported missing. Found" in page.text
    assert presences(resources) == ALL_OUT | {"Ana": "on_site"}
    page = press(recorder, "out", ANA)
    assert 'class="callout answer bad"' in page.response.text
    assert (resources()["Ana"]["presence"], "missing" in resources()["Ana"]["holds"]) == ("off_site", True)


def test_everyone_off_site_is_checked_out_when_they_left_but_not_one_who_came_back(recorder, resources, field, now):
    field.send(sent("checked_in", BEN, name="Ben"), sent("went_off_site", BEN, 10))
    field.send(sent("went_off_site", ANA, 20), sent("went_off_site", ENGINE, 30))
    form = recorder.open("off-site")
    assert ("Ana Left Jul 04 08:20" in form.text, len(form.forms[""].getlist("left"))) == (True, 3)
    field.send(sent("back_on_site", BEN, 50))
    page = recorder.send(form)
    assert "4 people, each at the time that they left." in page.text
    assert "Ben came back after the page was opened" in page.text
    assert presences(resources) == {"Task Force 2": "on_site", "Ana": "gone", "Engine 12": "gone", "Ben": "on_site"}
    assert [happened(resources()[name]["steps"][-1]) for name in ("Ana", "Engine 12")] == [at(20), at(30)]
    recorder.send(form)
    assert kinds(resources()["Ana"]).count("checked_out") == 1
    undo(recorder, page)
    assert resources()["Ana"]["presence"] == "off_site"


def test_someone_missing_does_not_start_ticked_to_be_checked_out(recorder, field):
    field.send(sent("went_off_site", ANA, 20), sent("accounted_for", ANA, 30, missing=True))
    page = recorder.open("off-site")
    assert ("Reported missing" in page.text, page.forms[""].getlist("left")) == (True, [])


def test_only_those_who_keep_a_gate_get_its_buttons(sign_in, field):
    viewer = sign_in("viewer resources", "Avery")
    assert not any("/gate/" in each for each in viewer.open("resources").forms)
    assert post(viewer, "gate/out", r=ANA).status_code == 403


@pytest.mark.parametrize("elsewhere", ["//example.invalid", "https://example.invalid"])
def test_a_button_leads_back_only_to_this_server(recorder, elsewhere):
    assert post(recorder, "gate/out", r=ANA, back=elsewhere).location == f"{recorder.base}resources"


def test_a_poll_does_not_use_up_the_answer(recorder):
    post(recorder, "gate/out", r=ANA)
    assert "Ana is out." not in Page(recorder.get("resources", headers={"X-Seen": "old"})).text
    assert ["Ana is out." in recorder.open("resources").text for _ in range(2)] == [True, False]


def test_by_ics221_one_who_is_held_is_told_by_what_and_is_off_site(by_ics221, desk, field, resources):
    assert "Not coming back" not in desk.open("resources").text
    assert "by ICS 221" in desk.open("off-site").text
    step(desk, "checkout_opened", ANA, units=["supply"])
    page = press(desk, "out", ANA)
    assert "Ana: Release not approved. Supply Unit has not signed." in page.text
    assert "Not coming back" not in page.text
    post(desk, "gate/gone", r=ENGINE)
    assert presences(resources) == ALL_OUT | {"Task Force 2": "on_site"}


def test_signing_ahead_makes_the_scan_out_the_departure(by_ics221, desk, field, resources):
    field.send(sent("checked_in", BEN, name="Ben"), sent("checkout_opened", BEN, 1, units=[]))
    assert "Sign ahead" not in desk.open(f"resources/{BEN}").text
    field.send(sent("release_approved", BEN, 2))
    assert all("Sign ahead" in desk.open(page).text for page in (f"resources/{BEN}", "demobilize"))
    page = step(desk, "release_signed", BEN)
    assert ("Signed ahead: the scan out" in page.text, "Sign ahead" in page.text) == (True, False)
    assert "Checked out Ben." in press(desk, "out", BEN).text
    assert (kinds(resources()["Ben"])[-1], resources()["Ben"]["flags"]) == ("checked_out", [])
    assert all("Ben" in desk.open(page).text for page in ("road", "resources?show=released"))
    step(desk, "arrived_home", BEN)
    assert resources()["Ben"]["stage"] == "home"


def test_rest_alone_does_not_stop_signing_ahead_but_keeps_them_from_departing(desk, field, resources):
    desk.submit("plan/edit")
    field.send(sent("checked_in", BEN, name="Ben"), sent("release_approved", BEN, 1))
    step(desk, "checkout_opened", BEN, units=[])
    field.send(sent("travel_planned", BEN, 61, last_shift_end=at(50), travel_hours=1))
    field.send(sent("ics214_signed", BEN, 61), sent("briefed", BEN, 61))
    assert resources()["Ben"]["holds"] == ["rest"]
    step(desk, "release_signed", BEN)
    assert "Ben: Too little rest" in press(desk, "out", BEN).text
    assert resources()["Ben"]["presence"] == "off_site"
