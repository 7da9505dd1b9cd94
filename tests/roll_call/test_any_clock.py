"""Seeded days on which the server's clock jumps, checked against what truly happened and in which order."""

import os
from dataclasses import dataclass
from datetime import timedelta
from random import Random

import pytest

from app.rules.resources.headcount import Teams
from app.rules.roll_call import tally
from app.store import clock, log, overview_cache, records
from app.store.log import Draft
from tests.support.cast import author, subject
from tests.support.clocks import DAY, HOUR, YEAR, Client

PEOPLE = [subject(name) for name in ("Ana", "Ben", "Cy")]
ERRORS = [timedelta(), timedelta(), HOUR, -HOUR, DAY, -DAY, YEAR, -YEAR]
DESK = author("resources recorder")


@dataclass
class Word:
    """An answer or a report, in the true order."""

    person: str
    missing: bool
    # The number of the latest call when it was made.
    call: int
    # The phone that still holds it.
    waits_on: Client | None
    was_sent_at_once: bool


class Day:
    def __init__(self, app, incident, join, clocks, seed):
        self.app, self.incident, self.clocks, self.random = app, incident.id, clocks, Random(seed)
        clocks.error = self.random.choice(ERRORS)
        self.phones = [Client(join("recorder", style), clocks, style) for style in ("app", "released", "bare")]
        self.words, self.call = [], 0
        for person in PEOPLE:
            self.at_the_desk("checked_in", person, name=person)
        self.start_a_call()

    def at_the_desk(self, kind, about, /, **data):
        with self.app.app_context():
            log.write(self.incident, DESK, [Draft(kind, about, data)])

    def jump(self):
        self.clocks.error = self.random.choice(ERRORS)
        if self.random.random() < 0.5:
            # As after a restart.
            self.app.extensions.pop("surveys", None)
        return self.clocks.error

    def start_a_call(self):
        self.at_the_desk("roll_call_started", self.incident)
        self.call += 1

    def speak(self):
        person, missing = self.random.choice(PEOPLE), self.random.random() < 0.3
        data = {"missing": True} if missing else {}
        phone = self.random.choice([None, *self.phones])
        at_once = phone is None or self.random.random() < 0.4
        if phone is None:
            self.at_the_desk("accounted_for", person, **data)
        elif at_once:
            self.sync(phone)
            phone.send("accounted_for", person, **data)
        else:
            phone.make("accounted_for", person, **data)
        self.words.append(Word(person, missing, self.call, None if at_once else phone, at_once))
        return PEOPLE.index(person), data, phone and phone.style, at_once

    def sync(self, phone=None):
        phone = phone or self.random.choice(self.phones)
        phone.sync()
        for word in self.words:
            if word.waits_on is phone:
                word.waits_on = None
        return phone.style

    def go_on(self):
        self.clocks.wait(seconds=self.random.choice([5, 20, 90, 400]))
        act = self.random.choices([self.jump, self.start_a_call, self.speak, self.sync], [2, 2, 8, 3])[0]
        print(self.clocks.true()[11:19], act.__name__, act())

    def check(self):
        with self.app.app_context():
            log.note_clock(self.incident)
            calls = tally.calls(records.plan(self.incident)["operations"], clock.now())
            result = tally.take(Teams(records.resources(self.incident)), calls[0], {})
            with overview_cache.up_to_date(self.incident) as survey:
                alerted = {key[-2] for key in survey.ledger.under("alert", "missing")}
                assert survey.sums("unaccounted").total() == result.unaccounted
        assert [call.until is None for call in calls] == [True] + [False] * (self.call - 1)
        statuses = {line.resource["id"]: line.status for line in result.lines}
        assert statuses.keys() == set(PEOPLE)
        for person, status in statuses.items():
            heard = [word for word in self.words if word.person == person and not word.waits_on]
            told = f"Person {PEOPLE.index(person)}"
            if status == "accounted":
                assert any(word.call == self.call and not word.missing for word in heard), told
            if heard and heard[-1].missing:
                assert (status, person in alerted) == ("missing", True), told
            if heard and not heard[-1].missing and heard[-1].call == self.call and _is_beyond_doubt(heard):
                assert status == "accounted", told


def _is_beyond_doubt(heard):
    """Whether the last answer was sent at once, and no report came late, which might have been made after it."""
    return heard[-1].was_sent_at_once and all(word.was_sent_at_once for word in heard if word.missing)


@pytest.mark.parametrize("seed", range(int(os.environ.get("MUSTER_SEEDS", 12))))
def test_no_jump_of_the_clock_answers_a_call_or_clears_a_report(app, incident, join, clocks, seed):
    day = Day(app, incident, join, clocks, seed)
    for _ in range(40):
        day.go_on()
        day.check()
