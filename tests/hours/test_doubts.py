import re
from html import unescape
from uuid import uuid4

import pytest

from app.access import posters
from app.actions.poster import reporting
from app.store.log import Draft
from tests.support.cast import sent, subject

ANA, BO, ENGINE = subject("Ana"), subject("Bo"), subject("Engine 7")
CLEAR = "Nothing is left to check"


@pytest.fixture
def ana(story):
    story.at("07-04 08:00").do("checked_in", ANA, name="Ana Ito", agency="Cedar CERT")


def follow(desk, part):
    return desk.open(next(link for link in desk.open("hours").links if part in link))


def press(desk, page, verdict="right"):
    value = unescape(re.search('name="only" value="(.*?)"', page.response.text)[1])
    return desk.send(page, f"{desk.base}hours/{verdict}", only=value)


def test_one_who_never_signed_out_is_marked_everywhere_until_mended(ana, story, desk, exported):
    story.at("07-06 09:00")
    for what in ("daily-sheets", "volunteers"):
        assert "CHECK: never signed out CHECK: over 16 hours" in exported.text(what)
        assert "Ana Ito: never signed out, over 16 hours. In from Jul 04 08:00 to now (49.00 hours)" in exported.said
    report = exported.workbook("time")
    assert "CHECK: never signed out" in report["People"][0]["Doubts"]
    assert ["CHECK" in row["Notes"] for row in report["Days"]] == [True] * 3
    assert [row["Name"] for row in report["To check"]] == ["Ana Ito"]

    form = follow(desk, "time-out")
    assert "Give the date too" in desk.send(form, left=["0800", ""]).text
    assert "is not within that" in desk.send(form, left=["0700", "2026-07-04"]).text
    assert CLEAR in desk.send(form, left=["1700", "2026-07-04"]).text
    assert exported.columns("daily-sheets", "Hours", "Note") == [("9.0", "")]
    assert "to check" not in exported.said


def test_a_night_at_home_is_taken_out_of_a_crews_long_stay(story, desk, exported, resources):
    story.at("07-04 08:00").do("checked_in", ENGINE, name="Engine 7", kind="Engine", personnel=3)
    story.do("checked_in", BO, name="Bo Lund", aboard=ENGINE)
    story.at("07-05 18:00").do("checked_out", ENGINE)
    story.do("checked_out", BO)
    before = {name: each["causes"] for name, each in resources().items()}
    form, left = follow(desk, f"{ENGINE}/time-out"), ["2000", "2026-07-04"]
    assert "must have come back between" in desk.send(form, left=left, came_back=["1900", "2026-07-04"]).text
    assert CLEAR in desk.send(form, left=left, came_back=["0800", "2026-07-05"]).text
    assert [hours for (hours,) in exported.columns("daily-sheets", "Person-hours")] == ["12.0", "24.0", "10.0", "20.0"]
    assert {each["presence"] for each in resources().values()} == {"gone"}
    assert {name: each["causes"] for name, each in resources().items()} == before


def test_one_who_was_seen_after_the_time_out_needs_a_time_back_in(ana, story, desk, resources):
    story.at("07-05 07:00").do("seen", ANA)
    story.at("07-05 09:00")
    answer = desk.send(follow(desk, "time-out"), left=["1700", "2026-07-04"])
    assert "if they left and returned, when they came back" in answer.text
    assert CLEAR in desk.send(answer, came_back=["0700", "2026-07-05"]).text
    assert resources()["Ana Ito"]["presence"] == "on_site"


def test_one_who_is_missing_is_not_signed_out_here(ana, story, desk, resources):
    story.at("07-04 12:00")
    form = follow(desk, "time-out")
    story.do("accounted_for", ANA, missing=True)
    assert "stay signed in until they are found" in desk.send(form, left=["1100", ""]).text
    assert resources()["Ana Ito"]["presence"] == "on_site"


def test_remote_hours_are_doubted_and_ended_too(now, join, desk, exported):
    join("recorder").send(sent("checked_in", ANA, name="Ana Ito", remote=True))
    now(24 * 60)
    assert CLEAR in desk.send(follow(desk, "time-out"), left=["1200", "2026-07-04"]).text
    assert exported.columns("daily-sheets", "Hours", "Place") == [("4.0", "Remote")]


@pytest.mark.parametrize(("went", "is_doubted"), [("07-05 00:00", False), ("07-05 00:01", True)])
def test_sixteen_hours_are_not_over_sixteen(ana, story, desk, went, is_doubted):
    story.do("checked_in", ENGINE, name="Pump 2", kind="Generator")
    story.at(went).do("went_off_site", ANA)
    story.at("07-07 08:00").do("checked_out", ENGINE)
    assert ("Over 16 hours" in desk.open("hours").text) == is_doubted


def test_two_stays_may_add_up_to_too_long_a_day(story, desk):
    story.at("07-04 04:00").do("checked_in", ANA, name="Ana Ito")
    for when, kind in (("12:00", "went_off_site"), ("13:00", "back_on_site"), ("23:00", "went_off_site")):
        story.at(f"07-04 {when}").do(kind, ANA)
    assert "In for 18.00 hours in all on Jul 04" in desk.open("hours").text
    assert CLEAR in desk.send(follow(desk, "time-out"), left=["0900", "2026-07-04"]).text


def test_a_check_covers_only_the_hours_that_it_was_given_for(ana, story, desk, exported):
    story.at("07-05 02:00").do("went_off_site", ANA)
    stale = desk.open("hours")
    assert CLEAR in press(desk, stale).text
    assert exported.columns("daily-sheets", "Note") == [("Over 16 hours, checked by Morgan Tate",)] * 2
    assert "1 thing to check" in press(desk, desk.open("hours?checked=1"), "doubtful").text
    press(desk, desk.open("hours"))
    story.do("corrected", ANA, checked_in_at=story.stamp("07-04 06:00"))
    assert "1 thing to check" in desk.open("hours").text


def test_still_here_is_asked_again_the_next_day(ana, story, desk):
    story.at("07-05 08:00")
    yesterdays = desk.open("hours")
    assert CLEAR in press(desk, desk.open("hours")).text
    story.at("07-06 07:00")
    answer = press(desk, yesterdays).text
    assert "has changed since the page was opened" in answer
    assert "Never signed out" in answer


def test_a_self_report_is_confirmed_from_the_page(app, incident, story, desk, exported, resources):
    with app.app_context():
        poster = posters.for_place(incident.id, "North Gate")
        for when, kind in (("08:00", "checked_in"), ("12:00", "went_off_site")):
            story.at(f"07-04 {when}")
            reporting.save(poster, "Ana Ito", [Draft(kind, ANA, {"name": "Ana Ito"})], uuid4)
    assert exported.columns("daily-sheets", "Note") == [("CHECK: self-reported",)]
    assert CLEAR in press(desk, desk.open("hours")).text
    assert resources()["Ana Ito"]["steps"][-1]["kind"] == "confirmed"


def test_overlapping_shifts_count_once_and_one_can_be_voided(ana, story, desk, exported):
    story.at("07-04 18:00").do("went_off_site", ANA)
    for start, end in (("08:00", "13:00"), ("12:00", "16:00")):
        story.do("shift_worked", ANA, start=story.stamp(f"07-04 {start}"), end=story.stamp(f"07-04 {end}"))
    assert exported.columns("daily-sheets", "Hours on shift", "Note") == [("8.0", "CHECK: overlapping")]
    assert CLEAR in desk.send(follow(desk, "/strike/")).text


def test_one_person_signed_in_twice_is_merged_from_the_page(ana, story, desk, exported):
    story.at("07-04 09:00").do("checked_in", BO, name="Ana Ito")
    story.at("07-04 12:00").do("checked_out", ANA)
    story.do("checked_out", BO)
    assert exported.columns("daily-sheets", "Note") == [("CHECK: overlapping",)] * 2
    assert CLEAR in desk.send(follow(desk, "/duplicates/"), keep=ANA).text
    assert exported.columns("daily-sheets", "Hours") == [("4.0",)]


def test_a_shift_outside_the_stay_is_shown_apart_and_doubted(ana, story, exported):
    story.at("07-04 12:00").do("went_off_site", ANA)
    story.do("shift_worked", ANA, start=story.stamp("07-04 06:00"), end=story.stamp("07-04 12:00"))
    early, seen = exported.columns("daily-sheets", "Hours", "Hours on shift", "Note")
    assert early == ("0.0", "2.0", "CHECK: shift while not on site · 2.00 hours on shift while not signed in")
    assert seen[:2] == ("4.0", "4.0")


def test_the_time_unit_is_told_who_can_sign_someone_out(ana, sign_in):
    page = sign_in("time").open("hours")
    assert "A Check-in Recorder can give the time out" in page.text
    assert not [link for link in page.links if "time-out" in link]
