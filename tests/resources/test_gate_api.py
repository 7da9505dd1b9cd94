"""The gate through the API: its kinds and their writers, how people leave, and what a resource is."""

import sqlite3
from contextlib import closing

import pytest

from app.rules.core import times
from app.server import create_app
from app.store import agency_kinds, clock, gate_settings, incidents, log, records
from app.store.agency_kinds import AgencyKind
from app.store.database import db
from app.store.log import Draft
from tests.support.cast import ANA, ENGINE, at, author, sent
from tests.support.office import Office

pytestmark = pytest.mark.both_databases


def just_now(entry):
    return entry | {"at": clock.now()}


@pytest.mark.parametrize(
    ("role", "allowed"),
    [
        *(
            (role, ["seen", "went_off_site", "back_on_site", "checked_out"])
            for role in ("recorder", "kiosk", "staging")
        ),
        *((role, ["went_off_site", "back_on_site", "checked_out"]) for role in ("leader", "member")),
        ("supply", []),
    ],
)
def test_who_may_record_in_and_out(role, allowed, join):
    kinds = ["seen", "went_off_site", "back_on_site", "checked_out"]
    statuses = join(role).send(*(sent(kind, ANA, 9, happened_at=at(5)) for kind in kinds))
    assert [kind for kind, status in zip(kinds, statuses, strict=True) if status == "recorded"] == allowed


def start_a_plan(incident):
    log.write(incident.id, author("demob"), [Draft("plan_edited", incident.id, {"rest_hours": 8})])


@pytest.mark.parametrize(
    "turn_on",
    [lambda incident: gate_settings.set_leaving(incident.id, "ics221"), start_a_plan, Office],
    ids=["the setting", "a plan", "an activation"],
)
def test_a_check_out_is_judged_by_how_people_left_at_its_own_time(turn_on, app, incident, join):
    gate = join("recorder")
    assert gate.joined["briefing"]["gate"]["by_ics221"] is False
    gate.send(sent("checked_in", ANA, name="Ana"), sent("checked_in", name="Engine 12"))
    before = gate.records()[ANA]["holds"]
    waiting_offline = sent("checked_out", ANA) | {"at": times.later(clock.now(), minutes=-1)}
    with app.app_context():
        turn_on(incident)
    assert gate.sync(briefing="old")["briefing"]["gate"]["by_ics221"] is True
    assert gate.records()[ANA]["holds"] == before == ["approval", "checkout"]
    gate.send(waiting_offline, just_now(sent("checked_out")))
    found = gate.records()
    assert [(found[each]["stage"], found[each]["presence"], found[each]["flags"]) for each in (ANA, ENGINE)] == [
        ("released", "gone", []),
        ("released", "gone", ["released_with_holds"]),
    ]


def test_a_release_with_holds_is_flagged_where_people_leave_at_the_gate_too(join):
    phone = join("recorder demob")
    phone.send(sent("checked_in", name="Engine 12"), sent("released", minute=5))
    engine = phone.records()[ENGINE]
    assert (engine["holds"], engine["flags"]) == (["approval", "checkout"], ["released_with_holds"])


def test_an_agencys_own_kind_has_its_class_and_keeps_it_when_the_list_changes(app, join):
    phone, person = join("recorder"), AgencyKind("Person", "person", True)
    with app.app_context():
        agency_kinds.save([person, AgencyKind("Gator", "vehicle", False)])
    phone.send(sent("checked_in", name="Gator 1", kind="GATOR"))
    with app.app_context():
        agency_kinds.save([person])
    phone.send(sent("seen", minute=5))
    gator = phone.records()[ENGINE]
    assert (gator["fields"]["resource_class"], "inspection" in gator["holds"], gator["flags"]) == ("vehicle", True, [])


@pytest.mark.sqlite_only
def test_a_stored_incident_that_had_begun_to_release_goes_on_by_ics_221(app, incident, join, tmp_path):
    join("recorder command").send(sent("checked_in", name="Engine 12"), sent("release_approved", minute=5))
    with app.app_context():
        quiet = incidents.start("A small flood", "UTC")
        db.engine.dispose()
    with closing(sqlite3.connect(tmp_path / "data" / "muster.sqlite3")) as stored:
        stored.executescript("""
            DROP TABLE gate_settings; DROP TABLE agency_kinds; DROP TABLE ended_sessions;
            DROP TABLE sent_forms; DROP TABLE posters; DROP TABLE poster_settings;
            DROP INDEX entries_linking; DROP INDEX entries_lending; DROP TABLE import_mappings;
            DROP TABLE added_lists; ALTER TABLE phones DROP COLUMN came_from; ALTER TABLE phones DROP COLUMN self_check;
            ALTER TABLE phones DROP COLUMN joined_as; ALTER TABLE phones DROP COLUMN joined_before_links;
            UPDATE records SET body = json_remove(body, '$.presence');
            UPDATE alembic_version SET version_num = '0009';
        """)
    with create_app(tmp_path / "data").app_context():
        assert (gate_settings.by_ics221(incident.id), gate_settings.by_ics221(quiet.id)) == (True, False)
        assert records.resource(incident.id, ENGINE)["presence"] == "on_site"
        db.engine.dispose()
