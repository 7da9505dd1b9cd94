"""The sign-in sheet, daily sheets, time report, summary and claim agree with each other, and with a tally."""

import json
import re
from collections import Counter
from random import Random

import pytest

from app.store import clock, log
from tests.hours.tallied import AGENCIES, VOLUNTEERS, Tallied
from tests.support import days
from tests.support.cast import at
from tests.support.crew_days import CrewDay


def added(rows, figure, *keys):
    """Adds a column up by the values of others. A date becomes its ISO text, and words count as nothing."""
    sums = Counter()
    for row in rows:
        if re.fullmatch(r"[0-9.e-]+", str(row[figure])):
            sums[tuple(str(row[key]).removesuffix(" 00:00:00") for key in keys)] += float(row[figure])
    return without_noughts(sums)


def total(rows, figure):
    return sum(added(rows, figure).values())


def without_noughts(sums):
    return {key: hours for key, hours in sums.items() if round(hours, 2)}


def by(tally, part):
    sums = Counter()
    for key, hours in tally.items():
        sums[key[part],] += hours
    return sums


def near(sums):
    return pytest.approx(without_noughts(sums), abs=0.006)


# The clocks go back on November 1, and forward on March 14.
@pytest.mark.parametrize(("seed", "first_day"), list(enumerate(["2026-07-05", "2026-10-31", "2027-03-13"] * 2)))
def test_every_paper_of_a_random_incident_gives_the_tally(story, exported, seed, first_day):
    tally = Tallied(story, Random(seed), first_day)
    assert len({day for _, day in tally.on_site}) == 3
    assert 0 < tally.on_shift.total() < tally.on_site.total()

    assert added(exported.rows("sign-in"), "Person-hours", "Agency") == near(by(tally.on_site, 0))

    daily = exported.rows("daily-sheets")
    vehicles = [row for row in daily if row["Vehicle or equipment"] == "Yes"]
    assert added(daily, "Person-hours", "Agency", "Date") == near(tally.on_site)
    assert added(daily, "Person-hours on shift", "Agency", "Date") == near(tally.on_shift)
    assert added(vehicles, "Hours", "Agency", "Date") == near(tally.vehicles)
    printed = re.findall(r"before rounding ([0-9.]+) person-hours", exported.text("daily-sheets"))
    assert sorted(float(each) for each in printed if float(each)) == sorted(tally.on_site.values())

    time = exported.workbook("time")
    for sheet in ("Days", "Agencies by day"):
        assert added(time[sheet], "Person-hours on site", "Agency", "Date") == near(tally.on_site)
        assert added(time[sheet], "Person-hours on shift", "Agency", "Date") == near(tally.on_shift)
    for rows in (time["People"], time["Agencies"][:-1]):
        assert added(rows, "Person-hours on site", "Agency") == near(by(tally.on_site, 0))
        assert added(rows, "Person-hours on shift", "Agency") == near(by(tally.on_shift, 0))
    assert added(time["Shifts"], "Person-hours on shift", "Agency") == near(by(tally.on_shift, 0))
    assert added(time["Vehicles"], "Hours on site", "Agency") == near(by(tally.vehicles, 0))

    summary = json.loads(exported.file("summary", "json"))
    assert added(summary["by_agency"], "person_hours_on_site", "agency") == near(by(tally.on_site, 0))
    assert summary["person_hours"] == pytest.approx(tally.on_shift.total(), abs=0.006)
    assert summary["people_on_site"] == sum(party.people for party in tally.parties if party.state == "in")

    items = exported.workbook("claim", headings_row=4)["Items"]
    shifts = [item for item in items if item["Unit"] == "person-hours" and "On shift" in item["Detail"]]
    ordered = {key: hours for key, hours in tally.on_shift.items() if key[0] in AGENCIES}
    assert added(shifts, "Quantity", "Claimant", "Date") == near(ordered)

    donated = exported.workbook("volunteers", "--hourly-value", "30")
    assert {row["Agency"] for row in donated["Volunteers"]} == {VOLUNTEERS}
    assert added(donated["Volunteers"], "Person-hours", "Assignment", "Date") == near(tally.donated)
    assert added(donated["By day"][:-1], "Person-hours", "Date") == near(by(tally.donated, 1))
    assert added(donated["By work"][:-1], "Person-hours", "Assignment") == near(by(tally.donated, 0))
    assert donated["By day"][-1]["Value"] == donated["By work"][-1]["Value"] == 30 * tally.donated.total()


def totals_of(app, incident, exported, monkeypatch, entries, now):
    """Stores the entries, and gives each paper's person-hours on site and each one's on shift."""
    monkeypatch.setattr(clock, "now", lambda: now)
    with app.app_context():
        log.reinstate(incident.id, entries)
    daily, time = exported.rows("daily-sheets"), exported.workbook("time")
    summary = json.loads(exported.file("summary", "json"))
    sheets = [time["Days"], time["Agencies by day"], time["People"], time["Agencies"][-1:]]
    on_site = [total(rows, "Person-hours on site") for rows in sheets]
    on_site += [total([row for row in daily if row["Place"] != "Remote"], "Person-hours")]
    on_site += [total(exported.rows("sign-in"), "Person-hours"), summary["person_hours_on_site"]]
    on_shift = [total(rows, "Person-hours on shift") for rows in (*sheets, daily)] + [summary["person_hours"]]
    return on_site, on_shift


@pytest.mark.parametrize("seed", range(4))
def test_they_give_the_clipboards_hours_through_swaps_teams_and_merges(app, incident, exported, monkeypatch, seed):
    day = CrewDay(Random(seed), turns=50)
    on_site, on_shift = totals_of(app, incident, exported, monkeypatch, day.entries, day.now)
    assert on_site == pytest.approx([day.site_hours] * len(on_site), abs=0.02)
    assert on_shift == pytest.approx([day.shift_hours] * len(on_shift), abs=0.02)


@pytest.mark.parametrize("seed", range(4))
def test_they_agree_on_a_day_that_makes_no_sense(app, incident, exported, monkeypatch, seed):
    entries = days.day(Random(seed), length=120).entries
    on_site, on_shift = totals_of(app, incident, exported, monkeypatch, entries, at(1500))
    assert on_site[0] > 0
    # The rows of a CSV are rounded one by one.
    assert on_site == pytest.approx([on_site[0]] * len(on_site), abs=0.1)
    assert on_shift == pytest.approx([on_shift[0]] * len(on_shift), abs=0.1)
