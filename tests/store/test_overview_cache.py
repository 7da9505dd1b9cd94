"""The survey is kept up by small changes. It must always say what a count of the whole incident says."""

import random
from collections import Counter

import pytest

from app.actions.iap.planned import waiting
from app.desk.common import listing
from app.rules.core.record import name_of
from app.rules.core.search import natural
from app.rules.overview.alerts import alerts
from app.rules.overview.index import OverviewIndex
from app.rules.overview.roll_calls import outline_of
from app.rules.resources import board, staging
from app.rules.resources.headcount import Count, Teams
from app.rules.resources.whereabouts import count_by_rack
from app.rules.roll_call import tally
from app.rules.roll_call.export_rows import STATUS_LABELS
from app.store import clock, epoch, log, overview_cache, overview_file, records, tables
from app.store.database import writing
from tests.support.cast import ENGINE, at, author, sent, subject

EVERYONE = author("recorder resources demob command leader desk")
CAST = [subject(str(number)) for number in range(24)]
RACKS = [subject(f"rack {number}") for number in range(4)]
PLACES = ["North", "South", "East", "Division A"]


def any_details(dice):
    details = {
        "name": f"Unit {dice.randrange(14)}",
        "kind": dice.choice(["Engine", "Crew", "Overhead"]),
        "personnel": dice.choice([None, 1, 4]),
        "location": dice.choice(["North", "South"]),
        "formation": dice.choice([None, None, None, "strike_team"]),
    }
    return details | {dice.choice(["team", "aboard"]): dice.choice([*CAST[:5], *[None] * 6])}


def any_entry(dice, incident, minute):
    soon = at(minute + dice.randrange(600))
    kinds = [
        *[("checked_in", any_details(dice))] * 5,
        ("expected", any_details(dice) | {"expected_at": soon}),
        ("corrected", any_details(dice)),
        ("struck", {}),
        ("merged", {"into": dice.choice(CAST)}),
        ("distinct", {"others": dice.sample(CAST, 8)}),
        ("status_changed", {"status": "rest", "back_at": soon}),
        ("accounted_for", dice.choice([{"people": 4}, {"people": 1}, {"missing": True}])),
        ("shift_worked", {"start": at(minute - dice.randrange(1200)), "end": soon}),
        ("travel_planned", {"travel_hours": dice.randrange(1, 9)}),
        *((kind, {}) for kind in ("shift_started", "shift_ended", "went_off_site", "released", "released")),
    ]
    if dice.random() < 0.02:
        limits = {"work_per_rest": 2, "most_days": dice.randrange(1, 4)}
        kind, data = dice.choice([("roll_call_started", {}), ("limits_set", limits)])
        return sent(kind, incident, minute, **data)
    kind, data = dice.choice(kinds)
    return sent(kind, dice.choice(CAST), minute, **data)


def surveyed(incident):
    with overview_cache.up_to_date(incident) as found:
        raised = {(key[0], *key[-2:]) for key in found.ledger.under("alert")}
        return Count(**found.sums("count")), found.sums("stage"), raised, found.sums("unaccounted").total()


def counted_whole(incident):
    teams, operations, now = Teams(records.resources(incident)), records.plan(incident)["operations"], clock.now()
    raised = {
        (each.topic, each.resource["id"], each.what)
        for each in alerts(teams, operations["limits"], now, operations["racks"])
    }
    raised |= {("namesake", one["id"], other["id"]) for one, other in teams.namesakes()}
    calls = (call for call in tally.calls(operations, now) if call.until is None)
    silent = sum(tally.take(teams, call, operations["racks"]).unaccounted for call in calls)
    return teams.count(), Counter(each["stage"] for each in teams.every.values()), raised, silent


@pytest.mark.parametrize("seed", range(3))
def test_whatever_happens_and_however_time_passes_it_agrees_with_a_whole_count(store, incident, time, seed):
    dice, topics = random.Random(seed), set()
    for _ in range(60):
        batch = [any_entry(dice, incident.id, time.minute - dice.randrange(60)) for _ in range(dice.randrange(6))]
        log.append(incident.id, EVERYONE, batch, all_or_nothing=True)
        for _ in range(2):
            time.minute += dice.choice([-30, 1, 20, 90, 400])
            whole = counted_whole(incident.id)
            assert surveyed(incident.id) == whole
            topics |= {topic for topic, *_ in whole[2]}
        one = dice.choice(CAST)
        assert overview_cache.teams_of(incident.id, [one]).every.get(one) == Teams(
            records.resources(incident.id)
        ).every.get(one)
    assert topics >= {"missing", "flag", "clock", "namesake"}


def any_change_of_terms(dice, incident, minute):
    rack = dice.choice(RACKS)
    laid_out = {"rack": rack, "name": dice.choice(PLACES), "kind": "division" if rack in RACKS[:2] else "staging"}
    calls = tally.calls(records.plan(incident)["operations"], clock.now())
    kinds = [
        *[("rack_set", laid_out)] * 3,
        ("rack_set", laid_out | {"branch": RACKS[0]}),
        ("rack_set", laid_out | {"removed": True}),
        ("roll_call_started", {}),
        *[("roll_call_started", {"rack": rack})] * 3,
        ("roll_call_timer", {"minutes": dice.choice([None, 45]), "rack": dice.choice([None, rack])}),
        *[("roll_call_ended", {"started": call.started}) for call in calls[:2]],
    ]
    kind, data = dice.choice(kinds)
    return sent(kind, incident, minute, **data)


def any_entry_of_small_families(dice, minute):
    """Links stay among four, so that most families have had no entry since a call began."""
    first = dice.randrange(0, len(CAST), 4)
    family, soon = CAST[first : first + 4], at(minute + 60)
    details = any_details(dice) | {"team": None, "aboard": None, "assignment": dice.choice([None, None, *PLACES])}
    details[dice.choice(["team", "aboard"])] = dice.choice([*family[:2], None])
    kinds = [
        *[("checked_in", details)] * 4,
        ("corrected", details),
        ("crew_changed", {"personnel": dice.randrange(6)}),
        *[("status_changed", {"status": dice.choice(["available", "rest"]), "rack": dice.choice(RACKS)})] * 3,
        ("assignment_planned", {"rack": RACKS[0], "starts": dice.choice([soon, at(10_000)])}),
        *[("accounted_for", {"people": dice.randrange(1, 7)})] * 3,
        ("accounted_for", {"missing": dice.random() < 0.3}),
        ("list_confirmed", {"reason": "Typed twice"}),
        *((kind, {}) for kind in ("seen", "went_off_site", "back_on_site", "checked_out", "released")),
    ]
    if dice.random() < 0.01:
        return sent("merged", family[3], minute, into=family[2])
    kind, data = dice.choice(kinds)
    return sent(kind, dice.choice(family), minute, **data)


def check_roll_calls(cache, teams, operations):
    racks = operations["racks"]
    for number, call in enumerate(tally.calls(operations, clock.now())):
        if number and call.until:
            continue
        outline, result = cache.roll_calls.outline(call, racks), tally.take(teams, call, racks)
        wanted = [line for line in result.lines if line.status != "accounted"]
        wanted.sort(key=lambda line: list(STATUS_LABELS).index(line.status))
        assert (outline.people, outline.unaccounted) == (result.people, result.unaccounted)
        assert outline.wanted == [line.resource["id"] for line in wanted]
        assert outline.off_site == sorted(map(name_of, result.off_site))
        assert set(outline.noted) == {*result.changes, *(line.resource["id"] for line in result.lines if line.extra)}
        assert outline == outline_of([teams], call, racks)


def check_the_list(cache, teams):
    lines = []
    for root in reversed(teams.roots()):
        lines += [(resource["id"], str(depth)) for resource, depth in teams.walk(root)]
    assert [(key[-1], key[-2]) for key in reversed(cache.lists.under("line"))] == lines
    for name in listing.BY_FIELD:
        values = Counter(each["fields"].get(name, listing.NONE) for each in teams.by_id.values())
        assert cache.lists.sums_under(name) == values


def check_the_board(cache, teams, racks):
    cards = []
    for resource, place, _ in board.cards(teams, racks):
        cards.append((place.rack, place.status != "rest", natural(name_of(resource)), resource["id"]))
    assert [(key[0], key[-1]) for key in cache.lists.under("card")] == [(card[0], card[-1]) for card in sorted(cards)]
    counts = {rack: Count(**cache.sums(f"rack {rack}")) for rack in cache.lists.sums_under("in_rack")}
    assert counts == count_by_rack(teams, teams.by_id.values(), racks)
    assert cache.lists.sums["plans",] == len(waiting(teams))
    available = Counter()
    for resource in teams.by_id.values():
        available += staging.overview_sums(teams, resource, racks)
    assert {key: number for key, number in (+cache.ledger.sums).items() if key[0] == staging.AVAILABLE} == available


@pytest.mark.parametrize("seed", [0, 1, 19])
def test_through_calls_racks_and_restarts_every_list_agrees_with_a_whole_count(app, store, incident, time, seed):
    dice = random.Random(seed)
    for _ in range(90):
        batch = [any_entry_of_small_families(dice, time.minute - dice.randrange(20)) for _ in range(dice.randrange(4))]
        batch += [any_change_of_terms(dice, incident.id, time.minute - dice.choice([0, 0, 30]))][: dice.randrange(2)]
        assert all(receipt["status"] == "recorded" for receipt in log.append(incident.id, EVERYONE, batch))
        time.minute += dice.choice([1, 10, 30])
        # Some of the work may be done ahead of the page, and a restart may come in the middle of that.
        for _ in range(dice.randrange(4)):
            overview_cache.kept(incident.id).advance(2)
        if dice.random() < 0.1:
            overview_file.save(overview_cache.kept(incident.id))
        if dice.random() < 0.1:
            app.extensions.pop("surveys", None)
            overview_file.load(overview_cache.kept(incident.id))
        if dice.random() < 0.2:
            continue
        assert surveyed(incident.id) == counted_whole(incident.id)
        teams, operations = Teams(records.resources(incident.id)), records.plan(incident.id)["operations"]
        with overview_cache.up_to_date(incident.id) as cache:
            check_roll_calls(cache, teams, operations)
            check_the_list(cache, teams)
            check_the_board(cache, teams, operations["racks"])


def test_the_clock_alone_raises_an_alarm_on_the_road(store, incident, time):
    steps = [sent("checked_in", name="Engine 12"), sent("travel_planned", travel_hours=1), sent("released")]
    log.append(incident.id, EVERYONE, steps, all_or_nothing=True)
    assert ("road", ENGINE, "overdue") not in surveyed(incident.id)[2]
    time.minute = 600
    assert ("road", ENGINE, "overdue") in surveyed(incident.id)[2]


def test_a_page_after_one_change_reads_that_family_alone(store, incident, time, monkeypatch):
    log.append(incident.id, EVERYONE, [sent("checked_in", each, name=each) for each in CAST])
    surveyed(incident.id)
    log.append(incident.id, EVERYONE, [sent("checked_in", name="Ana Ruiz", aboard=CAST[0])])
    read, real = set(), records.some_resources
    monkeypatch.setattr(records, "some_resources", lambda log, wanted: read.update(wanted) or real(log, wanted))
    assert surveyed(incident.id)[1] == {"checked_in": len(CAST) + 1}
    assert read == {ENGINE, CAST[0]}


def test_it_starts_over_when_records_are_mended(store, incident, time):
    log.append(incident.id, EVERYONE, [sent("checked_in", each, name=each) for each in CAST[:2]])
    assert surveyed(incident.id)[1] == {"checked_in": 2}
    with writing() as connection:
        connection.execute(tables.records.delete().filter_by(id=CAST[0]))
        epoch.renew(connection)
    assert surveyed(incident.id)[1] == {"checked_in": 1}


def test_a_name_that_starts_with_another_is_not_under_it():
    ledger = OverviewIndex()
    ledger.put("a", [("name", "engine1", "a"), ("due", "05", "a")], {})
    ledger.put("b", [("name", "engine12", "b"), ("due", "06", "b")], {})
    assert ledger.under("name", "engine1") == [("a",)]
    assert ledger.until("due", "05") == [("05", "a")]
