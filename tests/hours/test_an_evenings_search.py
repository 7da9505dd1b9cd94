"""What a treasurer checks before handing an evening's search to an auditor."""

import json
import re
from random import Random

import pytest

from app import practice
from app.rules.core import times
from app.store import hours
from tests.claims.claim_story import Story
from tests.hours.test_daily_sheets import link_to_sign
from tests.hours.test_doubts import CLEAR, follow
from tests.support.cast import SCRAWL, subject

ANA, BO, VAN = subject("Ana"), subject("Bo"), subject("Van 2")


@pytest.fixture
def story(app, incident, monkeypatch):
    """Nothing is ordered, so people leave at the gate."""
    return Story(app, incident, monkeypatch, has_an_office=False)


@pytest.fixture
def ana(story):
    story.at("07-04 18:00").do("checked_in", ANA, name="Ana Ito", agency="Cedar CERT")
    story.at("07-04 21:00")


def sign(desk):
    assert "has your signature" in desk.submit(link_to_sign(desk), signed_by="Lee Ortiz", signature=SCRAWL).text


def summary(exported):
    return json.loads(exported.file("summary", "json"))


@pytest.mark.parametrize("change", ["an earlier time in", "a latecomer"])
def test_a_sheet_that_changed_is_named_everywhere_until_signed_again(ana, story, desk, exported, change):
    story.do("checked_out", ANA)
    sign(desk)
    assert CLEAR in desk.open("hours").text
    if change == "a latecomer":
        story.at("07-04 21:30").do("checked_in", BO, name="Bo Lund", agency="Cedar CERT")
        story.at("07-04 22:00").do("checked_out", BO)
    else:
        story.do("corrected", ANA, checked_in_at=story.stamp("07-04 17:00"))

    for page in ("hours", "hours/sheets", "close"):
        text = desk.open(page).text
        assert "1 daily sheet has changed since it was signed" in text
        assert CLEAR not in text
    assert "Tick the box" in desk.submit("close").text
    assert "Changed since signed 1 daily sheet Cedar CERT, Jul 04" in exported.text("summary")
    assert [row["Name"] for row in exported.workbook("time")["To check"]] == ["Cedar CERT, Jul 04"]
    assert "to sign again: Cedar CERT, Jul 04" in exported.said
    sign(desk)
    assert CLEAR in desk.open("hours").text
    assert summary(exported)["still_open"] == []


def test_a_signed_sheet_that_lost_its_lines_is_mentioned(ana, story, desk):
    sign(desk)
    story.do("corrected", ANA, agency="Birch SAR")
    assert "Lee Ortiz signed on Jul 04 21:00, for 3.00 person-hours, now has no lines" in desk.open("hours").text


def test_the_screens_column_is_person_hours_and_adds_up(story, desk):
    arrivals = {ANA: {"name": "Ana"}, VAN: {"name": "Van 2", "kind": "Van", "vehicle": True, "personnel": 4}}
    for who, fields in arrivals.items():
        story.at("07-04 18:00").do("checked_in", who, agency="Cedar CERT", **fields)
    for who in arrivals:
        story.at("07-04 18:45").do("checked_out", who)
    sheet = desk.open(next(link for link in desk.open("hours/sheets").links if "hours/sheets/" in link))
    assert re.findall(r'class="hours">([\d.]+)<', sheet.response.text) == ["0.75", "3.00", "3.75"]


@pytest.mark.parametrize("seed", range(3))
def test_every_paper_has_the_same_total_whatever_the_seconds(story, exported, seed):
    random = Random(seed)
    everyone = [subject(f"Crew {number}") for number in range(6)]
    story.at("07-04 21:00")
    for kind in ("checked_in", "shift_started", "crew_changed", "went_off_site", "back_on_site", "crew_changed"):
        for who in everyone:
            story.now = times.later(story.now, seconds=random.randint(1, 900))
            data = {"personnel": random.randint(2, 9)} if kind in ("checked_in", "crew_changed") else {}
            if kind == "checked_in":
                data |= {"name": who, "kind": "Crew", "agency": random.choice(["Cedar CERT", "Birch VFD"])}
            story.do(kind, who, **data)
    story.at("07-05 06:07")
    written, time = summary(exported), exported.workbook("time")
    total = time["Agencies"][-1]
    assert total["Person-hours on site"] == pytest.approx(written["person_hours_on_site"], abs=0.006)
    assert total["Person-hours on shift"] == pytest.approx(written["person_hours"], abs=0.006)
    printed = f"{written['person_hours_on_site']:.2f}"
    assert [what for what in ("sign-in", "volunteers", "summary") if printed not in exported.text(what)] == []


def test_the_choice_of_volunteers_counts_people(ana, story, desk):
    story.do("checked_in", VAN, name="Van 2", kind="Van", vehicle=True, personnel=4, agency="Public Works")
    story.at("07-04 21:30").do("checked_in", BO, name="Bo Lund", aboard=VAN)
    text = desk.open("hours/volunteers").text
    assert "none of 4 people" in text
    assert "1 of 1 person" in text


def test_a_time_out_can_be_for_good_and_can_be_undone(ana, desk, resources, exported):
    form = follow(desk, "time-out")
    assert "but not both" in desk.send(form, left=["1900", ""], came_back=["2000", ""], gone="y").text
    answer = desk.send(form, left=["1900", ""], gone="y")
    assert resources()["Ana Ito"]["presence"] == "gone"
    assert exported.columns("sign-in", "Hours") == [("1.0",)]
    assert "Everyone who came is checked out" in desk.open("close").text
    desk.send(answer, next(action for action in answer.forms if "/undo" in action))
    assert resources()["Ana Ito"]["presence"] == "on_site"


@pytest.mark.parametrize("kind", ["accounted_for", "seen", "shift_started"])
def test_a_time_out_before_a_later_sighting_is_refused(ana, story, desk, exported, kind):
    story.now = times.later(story.stamp("07-04 20:00"), seconds=30)
    story.do(kind, ANA)
    story.at("07-04 21:00")
    form = follow(desk, "time-out")
    assert re.search("still here after that time: “.+” at Jul 04 20:00", desk.send(form, left=["1959", ""]).text)
    assert "still here after" in desk.send(form, left=["1900", ""], came_back=["2030", ""]).text
    desk.send(form, left=["2000", ""])
    assert exported.columns("sign-in", "Out", "Hours") == [("2026-07-04 20:00", "2.01")]


def test_one_who_is_simply_at_work_is_listed_but_doubted_only_once_it_is_closed(ana, story, desk, exported, incident):
    story.at("07-05 01:00")
    text = desk.open("hours").text
    assert "Still on site: 1 person" in text
    assert "Never signed out" not in text
    assert "CHECK:" not in exported.text("daily-sheets")
    assert "so their hours run to now. They are: Ana Ito." in exported.said
    story.do("incident_closed", incident.id)
    assert "Never signed out" in desk.open("hours").text


def test_an_overlap_is_listed_once(ana, story, desk):
    story.do("checked_in", BO, name="Ana Ito")
    story.at("07-04 22:00")
    assert "1 thing to check" in desk.open("hours").text
    for _ in range(3):
        story.do("shift_worked", ANA, start=story.stamp("07-04 19:00"), end=story.stamp("07-04 20:00"))
    assert "2 things to check" in desk.open("hours").text


def test_the_practice_incidents_open_with_few_doubts(app):
    with app.app_context():
        assert hours.timebook(practice.make_small()).unchecked == []
        assert 1 <= len(hours.timebook(practice.make()).unchecked) <= 6


def test_the_summary_tells_of_the_closing_and_of_one_who_was_found(ana, story, exported, incident):
    assert "closed" not in exported.text("summary")
    report = story.at("07-04 21:10").do("accounted_for", ANA, missing=True)
    assert "later found" not in exported.text("summary")
    story.at("07-04 21:40").do("accounted_for", ANA, saw=[report])
    story.at("07-04 22:00").do("incident_closed", incident.id)
    text, written = exported.text("summary"), summary(exported)
    assert "Incident closed: 07/04/2026 22:00" in text
    assert "later found: Ana Ito (missing Jul 04 21:10, found Jul 04 21:40)" in text
    assert "on shift" not in text
    assert (written["person_hours"], written["missing_and_found"][0]["name"]) == (0, "Ana Ito")
    assert written["closed_at"].startswith(story.stamp("07-04 22:00")[:16])


def test_the_work_is_typed_once_for_those_with_no_assignment(ana, story, desk, exported, incident):
    assert exported.columns("volunteers", "Assignment") == [(incident.name,)]
    assert "By work" not in exported.text("volunteers") + desk.open("hours/volunteers").text
    sign(desk)
    assert "has changed since it was signed" in desk.submit("hours/work", work="Ground search").text
    story.do("checked_in", BO, name="Bo Lund", assignment="Meals")
    assert exported.columns("volunteers", "Assignment") == [("Ground search",), ("Meals",)]
    assert "By work" in exported.text("volunteers")
    desk.submit("hours/work", work="")
    assert exported.columns("volunteers", "Assignment")[0] == (incident.name,)


def test_hours_has_a_tab_in_paperwork(desk):
    for page, is_current in (("paperwork", False), ("hours/volunteers", True)):
        tabs = re.search(r'(?s)aria-label="Paperwork">(.*?)</nav>', desk.open(page).response.text)[1]
        assert bool(re.search(r'aria-current="page">Hours<', tabs)) == is_current
        assert ">Hours<" in tabs
