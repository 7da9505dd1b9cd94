"""The rules that are written twice give the same answers in Python and TypeScript."""

import json
from pathlib import Path
from random import Random
from uuid import UUID

import pytest

from app.rules.core import times
from app.rules.core.search import matches
from app.rules.core.short_code import short_code
from app.rules.engine.fold import fold
from app.rules.engine.visibility import for_phone
from app.rules.resources.ics211_blocks import CARRIED_FIELDS
from tests.support.cast import ENGINE, entry
from tests.support.stories import EVERYONE, as_sent, story
from tests.support.twin import call_all

SCENARIOS = json.loads(Path(__file__).parent.joinpath("scenarios/check-out.json").read_text())


def entries_of(scenario):
    """Each is a minute, a kind and its data. A strike names its entry by position."""
    entries = []
    for minute, kind, data in scenario["entries"]:
        named = {"entry": entries[data["entry"]].id} if kind == "struck" else {}
        entries.append(entry(EVERYONE, kind, minute, **data | named))
    return entries


def on_the_phone(entries, pulled):
    """The call that applies the rest on top of a record of the first `pulled` entries."""
    record = for_phone(fold(entries[:pulled]), EVERYONE.roles)
    return ["overlay", record, [as_sent(each) for each in entries[pulled:]], CARRIED_FIELDS]


def outcome(record):
    return record["stage"], record["holds"]


@pytest.fixture(scope="module")
def phones_answers():
    answers = call_all([on_the_phone(entries_of(scenario), 1) for scenario in SCENARIOS])
    return {scenario["rule"]: answer for scenario, answer in zip(SCENARIOS, answers, strict=True)}


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario["rule"])
def test_scenario(scenario, phones_answers):
    assert outcome(fold(entries_of(scenario))) == outcome(scenario)
    assert outcome(phones_answers[scenario["rule"]]) == outcome(scenario)


def test_a_phone_shows_what_the_server_will_wherever_it_lost_coverage():
    random = Random(221)
    stories = [story(random, random.randint(2, 14)) for _ in range(1500)]
    answers = call_all([on_the_phone(entries, random.randint(1, len(entries))) for entries in stories])
    for entries, answer in zip(stories, answers, strict=True):
        assert outcome(answer) == outcome(fold(entries)), [(each.kind, each.data) for each in entries]
    assert {answer["stage"] for answer in answers} >= {"checked_in", "excess", "checking_out", "released", "home"}


def test_short_codes_agree():
    random = Random(1)
    subjects = [str(UUID(int=random.getrandbits(128))) for _ in range(200)]
    assert call_all([["shortCode", subject] for subject in subjects]) == list(map(short_code, subjects))


FIELDS = {"name": "Łukasz Nguyễn", "order_number": "E-12", "agency": "Red Mesa"}
FOUND = {"e 12": True, "E12": True, "nguyen lukasz": True, "mesa": True, "e 13": False, "Ana": False}
FOUND |= {short_code(ENGINE).lower().replace("-", " ").replace("0", "o").replace("1", "l"): True}


def test_search_forgives_spacing_case_and_accents():
    assert {query: matches(query, ENGINE, FIELDS) for query in FOUND} == FOUND
    assert call_all([["matches", query, ENGINE, FIELDS] for query in FOUND]) == list(FOUND.values())


CLOCKS = {"1430": "14:30", "14:30": "14:30", "2:30 pm": "14:30", "930": "09:30", "12 AM": "00:00", "0005": "00:05"}
CLOCKS |= {"12:15 p.m.": "12:15", "7": "07:00", "2400": None, "1260": None, "13 pm": None, "soon": None}


def test_a_typed_time_is_forgiven_or_refused_alike():
    def read(typed):
        try:
            return "{:02}:{:02}".format(*times.read_clock(typed))
        except ValueError:
            return None

    assert {typed: read(typed) for typed in CLOCKS} == CLOCKS
    assert call_all([["readClock", typed] for typed in CLOCKS]) == list(CLOCKS.values())


@pytest.mark.parametrize(
    ("clock", "now", "way", "meant"),
    [
        ("23:50", "2026-07-05T06:10Z", "back", "2026-07-05T05:50Z"),
        ("07:00", "2026-07-05T04:00Z", "ahead", "2026-07-05T13:00Z"),
        ("23:00", "2026-03-08T15:00Z", "back", "2026-03-08T06:00Z"),
        ("01:30", "2026-11-01T15:00Z", "back", "2026-11-01T07:30Z"),
        ("02:30", "2026-03-08T15:00Z", "back", "2026-03-08T09:30Z"),
    ],
    ids=["before midnight", "tomorrow morning", "across spring forward", "the repeated hour", "the skipped hour"],
)
def test_a_time_with_no_date_is_the_nearest_in_the_incidents_zone(clock, now, way, meant):
    now, meant = times.instant(now), times.instant(meant)
    assert times.nearest(*times.read_clock(clock), times.stamp(now), "America/Denver", way) == times.stamp(meant)
    assert call_all([["nearest", clock, now.timestamp() * 1000, "America/Denver", way]]) == [meant.timestamp() * 1000]
