"""A change to the list during a roll call accounts for nobody, and each scope has its own timer."""

import json
from dataclasses import replace

import pytest

from app.api.scene import scene
from app.rules.core.roles import DESK
from app.rules.resources.headcount import Teams
from app.rules.roll_call import export_rows, tally
from app.store import clock
from tests.roll_call.test_tally import EAST, EVERYONE, RACKS, answer, crew, line, take
from tests.support.cast import INCIDENT, at, entry, record, subject
from tests.support.twin import _node

CONFIRMED = (70, "list_confirmed", {"reason": "A typing slip"})


def corrected(minute=66, **data):
    return minute, "corrected", data


def named(*later, cy=(), each=()):
    """A crew that is as many as its members."""
    others = [line(name, *each, team="Crew") for name in ("Ana", "Ben")]
    return line("Crew", *later, formation="crew"), *others, line("Cy", *each, *cy, team="Crew")


def result(*resources):
    return tally.take(Teams(resources), EVERYONE, RACKS)


@pytest.mark.parametrize("minute", [62, 66])
def test_a_lower_number_does_not_fill_a_short_count_before_or_after_it(minute):
    lines = crew(answer(people=4), corrected(minute, personnel=4))
    assert take(*lines)[:2] == (1, 5)
    assert [change.words for change in result(*lines).changes.values()] == [["Number of people changed from 5 to 4"]]


def test_a_number_lowered_before_the_call_holds_and_one_raised_during_it_counts_at_once():
    assert take(*crew(corrected(59, personnel=4), answer(people=4)))[:2] == (0, 4)
    assert take(*crew(answer(people=5), corrected(personnel=6), corrected(67, personnel=5)))[:2] == (1, 6)


@pytest.mark.parametrize("minute", [62, 66])
@pytest.mark.parametrize(
    ("kind", "data"),
    [
        ("corrected", {"team": None}),
        ("corrected", {"remote": True}),
        ("corrected", {"kind": "Equipment"}),
        ("corrected", {"checked_in_at": at(61), "team": None}),
        ("struck", {}),
    ],
)
def test_taking_a_member_off_the_list_finds_nobody(minute, kind, data):
    lines = named(answer(people=2), cy=[(minute, kind, data)])
    assert (take(*lines)[:2], take(*lines)[2]["Cy"]) == ((1, 3), "silent")
    assert result(*lines).changes[subject("Cy")].pending


def test_an_import_that_dates_a_release_back_finds_nobody():
    imported = replace(entry(f"{DESK} demob", "released", 30, subject("Cy")), received=at(66))
    cy = record(entry("recorder", "checked_in", 0, subject("Cy"), name="Cy"), imported)
    assert take(cy) == (1, 1, {"Cy": "silent"})


def test_a_confirmed_slip_needs_a_count_made_after_it():
    slip = (answer(people=4), corrected(personnel=4), CONFIRMED)
    assert take(*crew(*slip))[:2] == (4, 4)
    assert take(*crew(*slip, answer(71, people=4))) == (0, 4, {})
    assert take(*crew(*slip, answer(71, people=3), corrected(72, personnel=3)))[:2] == (1, 4)
    assert take(*named(answer(people=2), cy=[(66, "struck", {}), CONFIRMED]))[:2] == (2, 2)
    found_before = named(answer(people=2), each=[answer(62)], cy=[(66, "struck", {}), CONFIRMED])
    assert take(*found_before) == (2, 2, {"Crew": "recount"})


def test_one_moved_in_does_not_stand_in_for_one_who_is_lost_or_moved_out():
    zed = line("Zed", corrected(62, team=subject("Crew")), answer())
    assert take(*crew(answer(people=5)), zed)[:2] == (1, 6)
    assert take(*named(answer(people=3), cy=[corrected(62, team=None)])) == (1, 3, {"Cy": "silent"})
    assert take(*crew(answer(people=4)), line("Far", minute=66, team="Crew", remote=True))[:2] == (1, 5)


def test_a_release_accounts_for_that_one_and_does_not_fill_an_earlier_count():
    cleared = [(20, "approval_relayed", {"approved_by": "Pat"}), (21, "checkout_opened", {"units": []})]
    assert take(*named(answer(people=2), cy=[*cleared, (62, "released", {})])) == (0, 3, {})
    assert take(*named(answer(people=2), cy=[*cleared, (66, "released", {})]))[:2] == (1, 3)


def test_striking_the_check_in_of_one_who_is_missing_does_not_find_them():
    assert take(line("Ana", answer(30, missing=True), (40, "struck", {}))) == (1, 1, {"Ana": "missing"})


def test_a_short_team_clears_once_each_of_its_people_has_been_found_since():
    assert take(*named(answer(people=2), each=[answer(66)])) == (0, 3, {})
    assert take(*named(answer(people=2), each=[answer(62)], cy=[answer(66)]))[0] == 1
    assert take(*named(answer(people=2), each=[answer(66)], cy=[answer(67, missing=True)]))[0] == 1
    assert take(*crew(answer(people=4), ana=[answer(66)], ben=[answer(66)]))[0] == 1


def test_a_count_above_the_list_is_kept_apart():
    assert [(each.expected, each.extra) for each in result(*named(answer(people=5))).lines if each.extra] == [(3, 2)]


def test_an_ended_call_keeps_the_list_that_it_had():
    ana = line("Ana", answer(), (100, "released", {}), (200, "checked_in", {"name": "Ana"}))
    lines = (*named(answer(people=3)), line("Next day", minute=900, team="Crew"))
    assert take(ana, call=replace(EVERYONE, until=at(90))) == (0, 1, {})
    assert take(*lines, call=replace(EVERYONE, until=at(90))) == (0, 3, {})


def timers(*settings):
    made = [entry("resources", "roll_call_timer", minute, INCIDENT, **data) for minute, data in settings]
    return record(*made, entry("resources", "roll_call_started", 2, INCIDENT, rack=EAST))["operations"]


def test_the_export_holds_every_timed_call_and_the_page_the_latest():
    operations = timers((0, {"minutes": 20}), (1, {"minutes": 15, "rack": EAST}), (900, {"rack": EAST}))
    latest, every = tally.calls(operations, at(1000)), tally.calls(operations, at(1000), every=True)
    assert (len(latest), len(every), set(latest) < set(every)) == (12 + 12 + 1, 50 + 59 + 1, True)
    assert len(export_rows.rows("UTC", [line("Ana")], operations, at(1000))) == 1 + 50


def on_a_phone(operations, minutes):
    """The calls that a phone takes to be open at each minute, from a briefing of now."""
    options = {"entryPoints": ["src/roll-call/calls.ts"], "bundle": True, "globalName": "scene", "write": False}
    script = f"""const built = require('esbuild').buildSync({json.dumps(options)}).outputFiles[0].text;
        const [known, times] = JSON.parse(require('node:fs').readFileSync(0, 'utf8'));
        const {{ openCalls }} = new Function(built + 'return scene')();
        console.log(JSON.stringify(times.map((now) => openCalls(known, Date.parse(now)))));"""
    return json.loads(_node(script, json.dumps([scene(operations), list(map(at, minutes))])))


def test_a_phone_works_out_the_timers_calls_while_the_log_is_ahead_of_the_clock(monkeypatch):
    operations, minutes = timers((0, {"minutes": 20})), range(-570, -500, 3)
    operations["set_backs"] = [{"at": at(25.001), "was": at(25), "became": at(-600), "entries": 2}]
    monkeypatch.setattr(clock, "now", lambda: at(-580))
    opened = [tally.calls(operations, at(minute))[0].started for minute in minutes]
    worked_out = [calls[0]["started"] for calls in on_a_phone(operations, minutes)]
    assert [started[:22] for started in worked_out] == [started[:22] for started in opened]
    assert len(set(opened)) == 5


def test_a_phone_with_no_signal_works_out_the_calls_that_the_server_will(monkeypatch):
    operations, minutes = timers((0, {"minutes": 20}), (1, {"minutes": 15, "rack": EAST})), range(25, 130, 3)
    monkeypatch.setattr(clock, "now", lambda: at(25))
    answers = on_a_phone(operations, minutes)
    opened = [[call for call in tally.calls(operations, at(minute)) if not call.until] for minute in minutes]
    assert answers == [[{"started": call.started, "rack": call.rack} for call in calls] for calls in opened]
    assert {len(calls) for calls in answers} == {1, 2}
