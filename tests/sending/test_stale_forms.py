"""A form answers what its author saw: it saves only what they changed, and comes back with news that bears on it."""

import json
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from app.access import accounts
from app.desk.sending import checks
from app.desk.sending.once import AGAIN
from app.rules.demob.travel import itinerary
from app.rules.resources.progress import missing_report
from app.store import epoch, held, records
from app.store.database import writing
from tests.resources.test_desk_work import step
from tests.support.cast import ANA, ENGINE, TEAM, at, sent, subject
from tests.support.desk_client import Desk

BEN, SAM = subject("Ben"), subject("Sam")
NEWS = "since the page was opened"


@pytest.fixture
def phone(now, join):
    phone = join("recorder demob command supply communications resources")
    phone.send(sent("checked_in", BEN, name="Ben"), sent("checked_in", SAM, name="Sam"))
    return phone


def is_closed(app, incident):
    with app.app_context():
        return bool(records.plan(incident.id)["operations"]["closed"])


def button(page, part):
    return next(action for action in page.forms if part in action)


def test_saving_a_destination_keeps_the_holds_that_a_phone_brought_meanwhile(desk, phone, resources, by_ics221):
    desk.submit("plan/edit")
    desk.submit(f"demobilize/checkout_opened?r={BEN}")
    phone.send(sent("travel_planned", BEN, 61, last_shift_end=at(-900), travel_hours=2))
    stale = desk.open(f"demobilize/travel_planned?r={BEN}")
    phone.send(sent("travel_planned", BEN, 62, last_shift_end=at(30), travel_hours=14))
    assert {"rest", "arrival"} <= set(resources()["Ben"]["holds"])
    assert NEWS not in desk.send(stale, destination="Alder").text
    planned = itinerary(resources()["Ben"]["steps"])
    assert (planned["destination"], planned["last_shift_end"], planned["travel_hours"]) == ("Alder", at(30), 14)
    assert {"rest", "arrival"} <= set(resources()["Ben"]["holds"])


def test_a_field_that_both_changed_comes_back_with_what_was_typed_and_then_saves(desk, phone, resources):
    stale = desk.open(f"resources/{BEN}/correct")
    phone.send(sent("corrected", BEN, 61, agency="Birch Fire", remarks="Has a radio"))
    back = desk.send(stale, agency="Alder Fire", leader="Lee")
    assert "It is now “Birch Fire”" in back.text
    assert [back.forms[""][name] for name in ("agency", "leader", "remarks")] == ["Alder Fire", "Lee", "Has a radio"]
    assert "leader" not in resources()["Ben"]["fields"]
    desk.send(back)
    ben = resources()["Ben"]
    assert [ben["fields"][name] for name in ("agency", "leader", "remarks")] == ["Alder Fire", "Lee", "Has a radio"]
    assert ben["flags"] == []


def test_a_signature_on_paper_does_not_cancel_a_refusal_that_came_meanwhile(desk, phone, resources):
    phone.send(sent("checkout_opened", BEN, 5, units=["supply", "communications"]))
    stale = desk.open(f"demobilize/signed_on_paper?r={BEN}&unit=supply")
    phone.send(sent("sign_refused", BEN, 61, unit="supply", reason="A pump is out"))
    back = desk.send(stale, signed_by="Kit")
    assert (NEWS in back.text, "A pump is out" in back.text, back.forms[""]["signed_by"]) == (True, True, "Kit")
    assert "signoff:supply" in resources()["Ben"]["holds"]
    desk.send(back)
    assert "signoff:supply" not in resources()["Ben"]["holds"]


def test_one_refusal_for_a_team_is_told_once(desk, field):
    step(desk, "checkout_opened", TEAM, units=["supply"])
    stale = desk.open(f"demobilize/signed_on_paper?r={TEAM}&unit=supply")
    step(desk, "sign_refused", TEAM, unit="supply", reason="A pump is out")
    back = desk.send(stale, signed_by="Kit").text
    assert (back.count("Refused to sign"), back.count("refused for")) == (1, 1)
    assert "Ana, Engine 12, Task Force 2: Refused to sign" in back


def test_a_release_that_a_lapse_has_overtaken_says_so(desk, phone, resources):
    phone.send(
        sent("release_approved", BEN, 4),
        sent("checkout_opened", BEN, 5, units=["supply"]),
        sent("signed_on_paper", BEN, 6, unit="supply", signed_by="Kit"),
    )
    stale = desk.open(f"demobilize/released?r={BEN}")
    phone.send(sent("property_issued", BEN, 61, unit="supply", item="Pump"))
    assert "Ben is held. Lapsed: Signature of Supply Unit. Property was issued since." in desk.send(stale).text
    assert resources()["Ben"]["stage"] != "released"


def test_news_that_does_not_bear_on_a_form_lets_it_save(desk, phone, resources):
    phone.send(sent("checkout_opened", BEN, 5, units=["supply", "communications"]))
    stale = desk.open(f"demobilize/signed_on_paper?r={BEN}&unit=supply")
    phone.send(
        sent("sign_refused", BEN, 61, unit="communications", reason="A radio is out"),
        sent("sign_refused", SAM, 61, unit="supply", reason="A pump is out"),
        sent("seen", BEN, 61),
    )
    desk.send(stale, signed_by="Kit")
    assert [hold for hold in resources()["Ben"]["holds"] if "signoff" in hold] == ["signoff:communications"]


def test_a_mistake_in_the_form_does_not_hide_the_news(desk, phone, resources):
    phone.send(sent("checkout_opened", BEN, 5, units=["supply"]))
    stale = desk.open(f"demobilize/signed_on_paper?r={BEN}&unit=supply")
    phone.send(sent("sign_refused", BEN, 61, unit="supply", reason="A pump is out"))
    mistaken = desk.send(stale, signed_by="K" * 500)
    assert NEWS in desk.send(mistaken, signed_by="Kit").text


def test_found_on_a_page_that_showed_no_answer_leaves_a_new_report_of_missing(desk, phone, resources, now):
    stale = desk.submit("roll-call/roll_call_started")
    now(62)
    phone.send(sent("accounted_for", BEN, 61, missing=True))
    back = desk.send(stale, button(stale, f"answer/{BEN}"))
    assert "Ben: Reported missing, by Riley Chen" in back.text
    assert missing_report(resources()["Ben"]["steps"])


def test_the_page_for_an_answer_says_that_it_would_end_a_report_of_missing(desk, phone):
    assert "missing" not in desk.open(f"roll-call/answer/{BEN}").text
    phone.send(sent("accounted_for", BEN, 59, missing=True))
    assert "Riley Chen reported Ben missing at" in desk.open(f"roll-call/answer/{BEN}").text


@pytest.mark.parametrize("counted", [TEAM, ENGINE])
def test_a_head_count_does_not_wipe_out_a_short_count_that_came_meanwhile(desk, field, now, counted):
    desk.submit("roll-call/roll_call_started")
    stale = desk.open(f"roll-call/answer/{TEAM}")
    now(62)
    field.send(sent("accounted_for", counted, 61, people=1))
    assert "People counted: 1" in desk.send(stale, people="9").text
    assert "Short" in desk.open("roll-call").text


def test_ending_a_report_of_missing_from_the_list_takes_a_second_look_and_names_them(desk, phone):
    phone.send(sent("accounted_for", BEN, 59, missing=True))
    listed = desk.submit("roll-call/roll_call_started")
    assert not [action for action in listed.forms if BEN in action]
    assert "Ben is accounted for." in desk.send(desk.open(f"roll-call/answer/{BEN}")).text


def test_a_review_does_not_cover_a_cause_that_came_meanwhile(desk, phone, resources):
    phone.send(sent("accounted_for", BEN, 30, missing=True), sent("back_on_site", BEN, 40))
    stale = desk.open(f"resources/{BEN}/review?flag=seen_while_missing")
    phone.send(sent("back_on_site", BEN, 61))
    back = desk.send(stale)
    assert (NEWS in back.text, resources()["Ben"]["flags"]) == (True, ["seen_while_missing"])
    desk.send(back)
    assert resources()["Ben"]["flags"] == []


def test_a_held_entry_that_another_has_accepted_is_not_then_dismissed(app, incident, desk, sign_in, join, now):
    join("supply").send(sent("checked_in", BEN, name="Ben"))
    other = sign_in("resources recorder", "Kit Ames")
    mine, theirs = desk.open("held"), other.open("held")
    other.send(theirs, button(theirs, "accept"))
    assert "Kit Ames has accepted that entry already" in desk.send(mine, button(mine, "dismiss")).text
    with app.app_context():
        assert [each.outcome for each in held.everything(incident.id)] == ["accepted"]


def test_a_yes_to_a_time_is_kept_when_the_form_comes_back_with_news(desk, phone, resources):
    asked = desk.submit(f"demobilize/shift_worked?r={BEN}", start=["0800", "2026-06-22"], end=["1600", ""])
    phone.send(sent("shift_started", BEN, 61))
    back = desk.confirm(asked)
    assert NEWS in back.text
    desk.send(back)
    assert "shift_worked" in [each["kind"] for each in resources()["Ben"]["steps"]]


def test_a_button_says_the_news_on_its_own_page(desk, phone, resources, now):
    stale = desk.open(f"resources/{BEN}")
    phone.send(sent("accounted_for", BEN, 61, missing=True))
    back = desk.send(stale, button(stale, "gate/gone"))
    assert (back.response.request.path, NEWS in back.text) == (stale.response.request.path, True)
    assert resources()["Ben"]["presence"] == "on_site"


def test_a_strike_is_news_where_its_entry_would_be(desk, phone):
    planned = sent("travel_planned", BEN, 5, travel_hours=2)
    phone.send(sent("checkout_opened", BEN, 4, units=[]), planned)
    stale = desk.open(f"demobilize/waived?r={BEN}")
    phone.send(sent("struck", BEN, 61, entry=planned["id"]))
    assert "was voided" in desk.send(stale, holds="rest", reason="Relief driver").text


def test_a_step_for_a_team_does_not_take_a_member_who_joined_unseen(desk, field, resources):
    stale = desk.open(f"board/status?r={TEAM}")
    field.send(sent("checked_in", BEN, 60, name="Ben", aboard=ENGINE, team=TEAM))
    assert "Ben: Checked in" in desk.send(stale, status="assigned").text
    assert [each["kind"] for each in resources()["Ana"]["steps"]] == ["checked_in"]


def test_what_happened_is_saved_whatever_the_news(desk, phone, resources):
    stale = desk.open(f"demobilize/missing?r={BEN}")
    phone.send(sent("went_off_site", BEN, 61), sent("back_on_site", BEN, 62))
    desk.send(stale)
    assert missing_report(resources()["Ben"]["steps"])


def test_two_people_closing_leave_it_closed(app, incident, desk, sign_in):
    other = sign_in("command", "Kit Ames")
    mine, theirs = desk.open("close"), other.open("close")
    desk.send(mine)
    assert "closed already" in other.send(theirs).text
    assert is_closed(app, incident)


def test_closing_anyway_does_not_cover_a_report_of_missing_that_came_meanwhile(app, incident, desk, phone):
    stale = desk.open("close")
    phone.send(sent("accounted_for", BEN, 61, missing=True))
    assert "Ben: Reported missing" in desk.send(stale, anyway="y").text
    assert not is_closed(app, incident)


def test_two_people_forming_one_team_make_one(desk, sign_in, phone, resources):
    other, address = sign_in("resources", "Kit Ames"), f"teams/new?r={BEN}&r={SAM}"
    mine, theirs = desk.open(address), other.open(address)
    desk.send(mine, name="Team 1")
    back = other.send(theirs, name="Team 2").text
    assert ("Ben, Sam: Changed team or vehicle" in back, "Member of: Team 1" in back) == (True, True)
    assert sorted(resources()) == ["Ben", "Sam", "Team 1"]


def test_two_administrators_keep_each_others_changes_to_an_account(app, desk, sign_in):
    other = sign_in("recorder supply", "Kit Ames", admin=True)
    with app.app_context():
        lee = accounts.create("Lee", "lee", "a made-up password", ["recorder", "supply"], False)
    stale = desk.open(f"/accounts/{lee.id}")
    form = other.open(f"/accounts/{lee.id}")
    other.send(form, roles=["recorder"], active=[])
    desk.send(stale, roles=["recorder", "supply", "demob"])
    with app.app_context():
        assert (accounts.find(lee.id).roles, accounts.find(lee.id).active) == ({"recorder", "demob"}, False)


def test_a_clash_outside_the_log_comes_back_too(incident, desk):
    address = f"/incidents/{incident.id}/settings"
    stale = desk.open(address)
    desk.submit(address, name="Cedar Complex")
    back = desk.send(stale, name="Cedar Fire", leaving="ics221")
    assert "It is now “Cedar Complex”" in back.text
    assert desk.open(address).forms[""]["leaving"] == "gate"
    desk.send(back)
    assert [desk.open(address).forms[""][name] for name in ("name", "leaving")] == ["Cedar Fire", "ics221"]


def test_after_a_restore_a_page_is_not_trusted_to_have_seen_anything(app, desk, phone):
    phone.send(sent("accounted_for", BEN, 30, missing=True))
    stale = desk.open(f"demobilize/found?r={BEN}")
    with app.app_context(), writing() as connection:
        epoch.renew(connection)
    assert NEWS in desk.send(stale).text


@pytest.mark.both_databases
def test_both_halves_of_a_double_click_at_once_act_once_and_get_the_same_answer(
    app, incident, desk, phone, resources, monkeypatch
):
    form, both_began, begin = desk.open(f"teams/new?r={BEN}&r={SAM}"), Barrier(2), checks.Checks.__init__

    def begin_together(*arguments):
        begin(*arguments)
        both_began.wait(60)

    def click(_):
        tab = Desk(app, incident)
        tab.client.set_cookie("muster", desk.client.get_cookie("muster").value)
        return tab.send(form, name="Team 1").text

    monkeypatch.setattr(checks.Checks, "__init__", begin_together)
    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(click, range(2)))
    assert sorted((AGAIN in each, "Formed Team 1" in each) for each in answers) == [(False, True), (True, True)]
    assert sorted(resources()) == ["Ben", "Sam", "Team 1"]


def test_a_form_sent_again_a_day_later_does_not_repeat_its_old_answer(desk, phone, resources, now):
    phone.send(sent("accounted_for", BEN, 30, missing=True))
    form = desk.open(f"demobilize/found?r={BEN}")
    assert "Found: Ben" in desk.send(form).text
    now(1500)
    phone.send(sent("accounted_for", BEN, 1490, missing=True))
    again = desk.send(form).text
    assert (AGAIN in again, "Found: Ben" in again) == (True, False)
    assert missing_report(resources()["Ben"]["steps"])


def test_a_refused_form_can_be_sent_again_once_it_is_right(desk, phone):
    desk.submit("racks/new", name="Division A")
    form = desk.open("racks/new")
    assert "of that name already" in desk.send(form, name="Division A").text
    first = next(link for link in desk.open("layout").links if "/racks/" in link and not link.endswith("new"))
    desk.submit(first, name="Division B")
    assert "Saved." in desk.send(form, name="Division A").text


def test_a_program_that_sends_no_stamp_acts_each_time(desk, field, resources):
    form = desk.open(f"demobilize/activity_noted?r={ANA}")
    for _ in range(2):
        desk.send(form, activity="Patrolled", form_stamp=[])
    assert [each["kind"] for each in resources()["Ana"]["steps"]].count("activity_noted") == 2


@pytest.mark.parametrize("stamp", ["{", "[]", json.dumps({"id": 1})])
def test_a_damaged_stamp_is_refused_with_its_cause(desk, stamp):
    refused = desk.submit("racks/new", name="Division A", form_stamp=stamp)
    assert (refused.response.status_code, "arrived damaged" in refused.text) == (400, True)
