"""A sync that finds nothing new makes one query, and is never staler for that."""

import re
from contextlib import contextmanager
from datetime import timedelta

import pytest
from sqlalchemy import event

from app.access import accounts, coming_along, issuers, phones
from app.access.keys import public_point, tag_key
from app.rules.core import times
from app.rules.engine.validation import ROSTER
from app.server import create_app
from app.store import agency_kinds, clock, editions, epoch, gate_settings, incidents, log, lookups, tables
from app.store.database import db, writing
from app.store.log import Draft
from tests.iap.section import CHIEF, Section
from tests.support.cast import ANA, ENGINE

pytestmark = pytest.mark.both_databases


class App:
    """It asks for all that the app does."""

    def __init__(self, phone):
        self.phone, self.id = phone, phone.joined["briefing"]["parcels"]["phone"]
        self.has = dict.fromkeys(("cursor", "roster_cursor", "epoch", "action_plan", "people")) | {"briefing": ""}

    def poll(self, **more):
        answer = self.phone.sync(**self.has, reads=2, patches=True, **more)
        if not answer.get("revoked"):
            self.has |= {"cursor": answer["cursor"], "epoch": answer["epoch"]}
            self.has["roster_cursor"] = answer["roster"]["cursor"]
        for name in ("briefing", "action_plan", "people"):
            if answer.get(name):
                self.has[name] = answer[name]["version"]
        return answer

    def rest(self):
        for _ in range(3):
            self.poll()
        return self


@pytest.fixture
def idle(clocks, join):
    return App(join("recorder demob")).rest()


@pytest.fixture
def elsewhere(app, tmp_path):
    """Runs a block as another worker would."""
    other = create_app(tmp_path / "data")
    yield other.app_context
    with other.app_context():
        db.engine.dispose()


@contextmanager
def statements(app):
    """Lists those that go through SQLAlchemy."""
    seen = []

    def note(_connection, _cursor, statement, *_more):
        seen.append(statement)

    with app.app_context():
        engine = db.engine
    event.listen(engine, "before_cursor_execute", note)
    yield seen
    event.remove(engine, "before_cursor_execute", note)


def queries(app, poll):
    with statements(app) as seen, pytest.MonkeyPatch.context() as patch:
        first = lookups.first
        patch.setattr(lookups, "first", lambda query, **given: seen.append(query) or first(query, **given))
        poll()
    # PostgreSQL's one query is seen both ways.
    return len([each for each in seen if not isinstance(each, str) or "token_hash =" not in each])


def test_it_makes_one_query_even_while_other_phones_call_and_other_incidents_write(app, idle, join, clocks):
    other = App(join("recorder", "Sam Ortega")).rest()
    with app.app_context():
        next_door = incidents.start("Flood", "UTC")
    idle.rest()
    other.poll(waiting=3)
    with app.app_context():
        log.write(next_door.id, CHIEF, [Draft("checked_in", ENGINE, {"name": "Engine 12"})])
    assert queries(app, idle.poll) == 1


def test_an_answer_reads_no_table_that_the_edition_leaves_out(app, clocks, join):
    phone = App(join("recorder demob resources staging leader"))
    with statements(app) as seen:
        phone.poll()
    read = {name for statement in seen for name in re.findall(r"(?:FROM|JOIN) (\w+)", statement)}
    assert "poster_settings" in read
    assert read <= {table.name for table in (*editions.SETTINGS, tables.entries, tables.records, tables.logs)}


def renew_epoch(_incident, _phone):
    with writing() as connection:
        epoch.renew(connection)


CHANGES = {
    "an entry": ("records", lambda i, _: log.write(i.id, CHIEF, [Draft("checked_in", ENGINE, {"name": "Engine 12"})])),
    "a roll call": ("briefing", lambda i, _: log.write(i.id, CHIEF, [Draft("roll_call_started", i.id, {})])),
    "a revocation": ("revoked", lambda _, phone: phones.change(phone, standing="revoked")),
    "its roles": ("briefing", lambda _, phone: phones.change(phone, roles=frozenset({"resources"}))),
    "the incident's name": ("briefing", lambda i, _: incidents.change(i, "Pine Fire", "UTC", "")),
    "another incident": ("briefing", lambda *_: incidents.start("Flood", "UTC")),
    "the gate": ("briefing", lambda i, _: gate_settings.set_leaving(i.id, "ics221")),
    "the kinds": ("briefing", lambda *_: agency_kinds.save([agency_kinds.AgencyKind("Sled", "vehicle", True)])),
    "an issuer": ("briefing", lambda *_: issuers.trust(public_point(tag_key())[::-1], "Next county")),
    "an account": ("people", lambda *_: accounts.create("Jo Park", "jo", "a made-up password", ["demob"])),
    "a restore": ("reset", renew_epoch),
}


@pytest.mark.parametrize("change", CHANGES)
def test_what_another_worker_changes_is_in_the_next_answer(elsewhere, idle, incident, change):
    part, make = CHANGES[change]
    assert not idle.poll().get(part)
    with elsewhere():
        make(incident, phones.by_id(idle.id))
    assert idle.poll()[part]


def test_so_is_the_roster(elsewhere, idle):
    with elsewhere():
        log.write(ROSTER, CHIEF, [Draft("enrolled", ANA, {"name": "Ana Ruiz"})])
    assert [holder["id"] for holder in idle.poll()["roster"]["records"]] == [ANA]


def test_a_timed_roll_call_comes_with_no_write(app, idle, incident, clocks):
    with app.app_context():
        log.write(incident.id, CHIEF, [Draft("roll_call_timer", incident.id, {"minutes": 20})])
    clocks.wait(minutes=19, seconds=58)
    assert "briefing" not in idle.rest().poll()
    clocks.wait(seconds=2)
    assert len(idle.poll()["briefing"]["scene"]["roll_calls"]) == 1


def test_a_new_period_drops_the_oldest_plan(app, idle, incident, clocks):
    with app.app_context():
        section = Section(incident)
        for number in (1, 2, 3):
            section.type("ics208", period=number, message=f"Day {number}")
            section.approve(("ics208", ""), period=number)
    clocks.wait(hours=22)
    assert len(idle.poll()["action_plan"]["periods"]) == 3
    idle.rest()
    clocks.wait(hours=2)
    assert [period["number"] for period in idle.poll()["action_plan"]["periods"]] == [2, 3]


def test_an_offer_to_come_along_comes_and_expires(app, idle, incident, clocks):
    with app.app_context():
        coming_along.ask(incident, incidents.start("Flood", "UTC"))
    assert idle.poll()["briefing"]["come_along"]["name"] == "Flood"
    idle.rest()
    clocks.wait(days=30)
    assert idle.poll()["briefing"]["come_along"] is None


def test_its_contact_is_still_noted(app, idle, clocks):
    clocks.wait(seconds=phones.CONTACT_SECONDS)
    before = clock.now()
    idle.poll(waiting=0)
    with app.app_context():
        assert before < phones.by_id(idle.id).last_contact < times.later(before, seconds=1)


def test_a_clock_that_goes_back_is_still_seen(idle, clocks):
    clocks.wait(hours=2)
    idle.poll()
    clocks.error -= timedelta(hours=1)
    assert idle.poll()["clock_set_back"] == pytest.approx(3600, abs=2)
