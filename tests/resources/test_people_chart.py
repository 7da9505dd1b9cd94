"""The chart of people on site: its bars, its cache and its place on the overview."""

import random

import pytest

from app.rules.core import times
from app.rules.resources.attendance import chart
from app.rules.resources.headcount import Teams
from app.rules.resources.summary import summarize
from app.store import attendance_cache, log, records
from tests.store.test_overview_cache import EVERYONE, any_entry
from tests.support.cast import ANA, at, sent, subject
from tests.support.days import day, folded

ZONE = "America/Denver"


def heights(changes, now):
    return [bar.people for bar in chart(changes, now, ZONE).bars]


def test_a_short_visit_shows_and_one_who_left_on_the_hour_is_not_in_it():
    assert heights({at(5): 2, at(20): -2, at(70): 1, at(120): -1, at(190): 1}, at(200)) == [2, 1, 0, 1]


def test_a_month_after_the_last_has_left_the_bars_are_still_of_that_day():
    assert heights({at(0): 3, at(90): -3}, at(30 * 24 * 60)) == [3, 3]


def test_an_arrival_stamped_by_a_fast_clock_is_in_the_last_bar():
    assert heights({at(0): 1, at(62): 1}, at(59)) == [2]


@pytest.mark.parametrize(
    ("days", "length"), [(3, "hour"), (4, "2 hours"), (31, "12 hours"), (60, "day"), (400, "6 days")]
)
def test_a_long_incident_has_longer_bars(days, length):
    drawn = chart({at(0): 1}, at(days * 24 * 60), ZONE)
    assert drawn.bar_length == length
    assert len(drawn.bars) <= 74
    assert 4 <= len(drawn.labelled) <= 8


def test_the_hour_that_the_clocks_repeat_has_two_bars():
    drawn = chart({"2026-11-01T06:10:00.000000Z": 1}, "2026-11-01T09:10:00.000000Z", ZONE)
    assert [times.show(bar.start, ZONE, "%H") for bar in drawn.bars] == ["00", "01", "01", "02"]


@pytest.mark.parametrize("seed", range(20))
def test_on_any_day_it_ends_with_the_people_on_site_and_no_more_were_there_than_came(seed):
    resources = folded(day(random.Random(seed)).entries)
    summary = summarize(resources, at(900))
    drawn = chart(summary.comings_and_goings, at(900), ZONE)
    assert drawn.people_now == Teams(resources).count().people
    assert drawn.most_at_once <= summary.came.people
    assert summary.came.person_hours_on_site == pytest.approx(summary.person_hours_on_site)
    assert summary.came.people_on_site == summary.people_on_site


@pytest.mark.parametrize("seed", range(3))
def test_the_cache_agrees_with_one_reading_of_the_whole_incident(store, incident, now, seed):
    dice = random.Random(seed)
    for minute in range(60, 1260, 30):
        now(minute)
        batch = [any_entry(dice, incident.id, minute - dice.randrange(60)) for _ in range(dice.randrange(6))]
        # Merges go one way, so that none is a circle.
        batch = [each for each in batch if each["kind"] != "merged" or each["subject"] < each["data"]["into"]]
        log.append(incident.id, EVERYONE, batch, all_or_nothing=True)
        whole = summarize(records.resources(incident.id), at(minute))
        kept = chart(attendance_cache.changes_if_quick(incident.id), at(minute), ZONE)
        assert kept == chart(whole.comings_and_goings, at(minute), ZONE)
        assert kept.people_now == whole.people_on_site


def test_the_overview_has_the_chart_and_its_numbers(desk, field, now):
    now(130)
    field.send(sent("went_off_site", ANA, 70))
    text = desk.open("").text
    assert "3 people in" in text
    assert "The most was 4, at Jul 04 08:00. Now there are 3." in text
    assert "Jul 04 08:004 Jul 04 09:004 Jul 04 10:003 Now3" in text


@pytest.mark.parametrize("limit", ["FEW_ENTRIES", "FEW_RESOURCES"])
def test_after_many_changes_the_overview_does_not_wait_for_its_chart(desk, field, monkeypatch, limit):
    monkeypatch.setattr(attendance_cache, limit, 2)
    assert "Drawing the chart" in desk.open("").text
    assert "Now there are 4." in desk.open("people-chart.html").text
    field.send(sent("checked_in", subject("Bo"), 30, name="Bo"))
    assert "Now there are 5." in desk.open("").text
