"""Every hold, the suggested departure and the road alarms, alike in Python and TypeScript."""

import json
from pathlib import Path
from random import Random

import pytest

from app.rules.core import times
from app.rules.demob import holds, teamwork, travel
from app.rules.engine.fold import fold
from app.rules.engine.validation import admit
from app.rules.engine.visibility import for_phone
from app.rules.resources.wording import HOLDS
from tests.support.cast import ENGINE, INCIDENT, sent, subject
from tests.support.stories import EVERYONE, itinerary, rules
from tests.support.twin import call_all

FOLDER = Path(__file__).with_name("scenarios")
SCENARIOS = json.loads((FOLDER / "demobilization.json").read_text())
# A scenario that gives a time as `cleared` starts with these three entries: an engine that nothing holds.
_CLEARED = {"checked_in": {"name": "Engine 12"}, "release_approved": {}, "checkout_opened": {"units": []}}
for _each in SCENARIOS:
    _each["entries"][:0] = [(_each["cleared"], *step) for step in _CLEARED.items() if "cleared" in _each]


def stamp(text):
    return text and times.stamp(times.instant(text))


def records_of(listed):
    """Each entry is a time, a kind, its data and perhaps a name. Data names a team by name and an entry by position."""
    entries = []
    for at, kind, data, *name in listed:
        data = data | {link: subject(data[link]) for link in ("team", "aboard") if link in data}
        data |= {"issue": entries[data["issue"]].id} if "issue" in data else {}
        data |= {"saw": [entries[position].id for position in data["saw"]]} if "saw" in data else {}
        raw = sent(kind, subject(name[0]) if name else ENGINE, **data) | {"at": at}
        entries.append(admit(raw, EVERYONE, "2030-01-01T00:00:00.000000Z", INCIDENT))
    return [fold(e for e in entries if e.subject == about) for about in dict.fromkeys(e.subject for e in entries)]


def on_the_server(records, now):
    [engine] = [
        r for r in teamwork.add_team_holds([teamwork.refresh_holds(r, now) for r in records]) if r["id"] == ENGINE
    ]
    steps = engine["steps"]
    earliest, alarm = holds.earliest_for_all([steps], now), travel.road_alarm(steps, now)
    return {"holds": engine["holds"], "earliest": earliest, "alarm": alarm, "eta": travel.eta(steps)}


def on_a_phone(records, now):
    """One that may not read ratings or phone numbers must reach the same answer."""
    return ["judge", [for_phone(record, frozenset({"supply"})) for record in records], ENGINE, now]


@pytest.fixture(scope="module")
def phones_answers():
    answers = call_all([on_a_phone(records_of(each["entries"]), stamp(each["now"])) for each in SCENARIOS])
    return {scenario["rule"]: answer for scenario, answer in zip(SCENARIOS, answers, strict=True)}


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario["rule"])
def test_scenario(scenario, phones_answers):
    expected = {key: stamp(value) if key == "earliest" else value for key, value in scenario["expect"].items()}
    for answer in (
        on_the_server(records_of(scenario["entries"]), stamp(scenario["now"])),
        phones_answers[scenario["rule"]],
    ):
        assert {key: answer[key] for key in expected} == expected


def test_the_scenarios_cover_every_hold():
    listed = [each["expect"] for each in SCENARIOS] + json.loads((FOLDER / "check-out.json").read_text())
    assert {hold.partition(":")[0] for each in listed for hold in each.get("holds", [])} == set(HOLDS)


def test_random_journeys_around_the_clock_changes_are_judged_alike():
    random, cases = Random(238), []
    for _ in range(1200):
        start = stamp(random.choice(("2026-03-07T12:00Z", "2026-10-31T12:00Z", "2026-04-04T00:00Z")))
        at = sorted(times.later(start, seconds=random.uniform(0, 150_000)) for _ in range(3))
        listed = [(start, "checked_in", {"name": "Engine 12"}), (start, "travel_planned", itinerary(random, at[0]))]
        for chance, step in ((0.6, (start, "rules_applied", rules(random))), (0.4, (at[0], "released", {}))):
            listed += [step] * (random.random() < chance)
        listed += [(at[1], "road_check_in", {"for_the_night": random.random() < 0.5})] * (random.random() < 0.3)
        cases.append((records_of(listed), at[2]))
    expected = [on_the_server(*case) for case in cases]
    assert call_all([on_a_phone(*case) for case in cases]) == expected
    assert {answer["alarm"] for answer in expected} == {None, "silent", "overdue"}
    for (records, _), answer in zip(cases, expected, strict=True):
        if answer["earliest"]:
            assert not {"rest", "arrival"} & set(holds.holds({}, records[0]["steps"], answer["earliest"]))
