"""The server and a phone judge a vehicle's inspections alike, wherever the phone lost coverage."""

import json
from dataclasses import asdict
from pathlib import Path

import pytest

from app.rules.demob import inspection, yard
from app.rules.demob.ics212_items import ITEMS
from app.rules.engine.fold import fold
from app.rules.engine.visibility import for_phone
from app.rules.resources import board, defects
from app.rules.resources.headcount import Teams
from app.rules.resources.ics211_blocks import CARRIED_FIELDS
from tests.parity.test_twins import entries_of
from tests.support.cast import at, subject
from tests.support.stories import as_sent
from tests.support.twin import call_all

SCENARIOS = json.loads(Path(__file__).parent.joinpath("scenarios/inspection.json").read_text())


def on_the_server(entries):
    record = fold(entries)
    arrival = inspection.on_arrival(record)
    return {
        "holds": record["holds"],
        "purpose": inspection.purpose_due(record),
        "queue": yard.queue_of(record, ["arrival"]),
        "status": board.placed(Teams([record]), record, {}).status,
        "ready_at": defects.ready_at(record["steps"]),
        "details": inspection.details(record),
        "on_arrival": arrival and asdict(arrival),
        "failed": inspection.failure_words(record["steps"]),
    }


def on_phones(entries):
    """The calls that ask the same of a phone that pulled after each entry, and has made the rest."""
    pulled = [for_phone(fold(entries[:cut]), frozenset({"ground_support"})) for cut in range(1, len(entries) + 1)]
    unsent = [[as_sent(each) for each in entries[cut:]] for cut in range(1, len(entries) + 1)]
    return [["inTheYard", *pair, CARRIED_FIELDS, ITEMS] for pair in zip(pulled, unsent, strict=True)]


@pytest.fixture(scope="module")
def answers():
    """By rule: the server's answer, and each phone's."""
    entries = {scenario["rule"]: entries_of(scenario) for scenario in SCENARIOS}
    of_phones = iter(call_all([call for each in entries.values() for call in on_phones(each)]))
    return {rule: (on_the_server(each), [next(of_phones) for _ in each]) for rule, each in entries.items()}


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario["rule"])
def test_scenario(scenario, answers):
    server, phones = answers[scenario["rule"]]
    expected = {name: value for name, value in scenario.items() if name not in ("rule", "entries")}
    assert {name: server[name] for name in expected} == expected
    assert phones == [server] * len(phones)


def test_what_was_asked_once_is_carried_forward_and_the_arrival_is_kept_apart():
    photo = subject("Photo")
    first = {"failed": [8, 16], "comments": {"8": "Air leak", "16": "Dented door"}, "photos": [photo], "odometer": 100}
    scenario = [
        [0, "checked_in", {"name": "Engine 12", "kind": "Engine", "plate": "CO 1", "leader": "Ana"}],
        [5, "inspected", {"purpose": "arrival", "make": "Pierce", "damage": "Cracked step", **first}],
        [9, "inspected", {"purpose": "release", "failed": [1], "odometer": 260, "operator": "Ben", "saw": []}],
    ]
    entries = entries_of({"entries": scenario})
    found = on_the_server(entries)
    assert found["details"] == {"license": "CO 1", "make": "Pierce", "operator": "Ben", "odometer": 260}
    damage = ["Cracked step", "Dented door"]
    assert found["on_arrival"] == {"at": at(5), "odometer": 100, "damage": damage, "photos": [photo]}
    assert found["failed"] == "Gauges and lights, Brakes (Air leak)"
    assert call_all(on_phones(entries)) == [found] * 3
