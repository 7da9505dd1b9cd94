"""Forming and splitting teams changes who is with whom from now on, and nothing else."""

from random import Random

import pytest

from app.rules.core import times
from app.rules.engine.fold import fold
from app.rules.resources import board, regrouping
from app.rules.resources.headcount import Teams
from app.rules.resources.timeline import Timelines
from app.store import records
from tests.support.cast import ANA, ENGINE, TEAM, at, entry, sent, subject
from tests.support.twin import call_all

RACKS = {
    subject(name): {"name": name, "kind": kind, "branch": None, "removed": None}
    for name, kind in (("Staging 1", "staging"), ("Division A", "division"))
}
SEEDS = range(60)


class Day:
    """Teams, engines and riders, with and without numbers, who work a shift. Then some go out or go home."""

    def __init__(self, seed):
        self.random, self.entries, self.minute = Random(seed), {}, 600
        self.add_members("Free", {})
        for name in ("Alpha", "Bravo"):
            formation = self.random.choice(("strike_team", "task_force", "crew"))
            self.arrive(name, formation=formation, **self.number(3, 20))
            self.add_members(name, {"team": subject(name)})
        for about in list(self.entries):
            if self.random.random() < 0.5:
                self.add("shift_worked", about, 500, start=at(10), end=at(490))
            if self.random.random() < 0.12 and "formation" not in self.entries[about][0].data:
                self.add(self.random.choice(("went_off_site", "checked_out")), about, 550)

    def number(self, least, most):
        return {"personnel": self.random.randint(least, most)} if self.random.random() < 0.7 else {}

    def add_members(self, prefix, link):
        self.arrive(f"{prefix} leader", **link)
        for engine in (f"{prefix} engine 1", f"{prefix} engine 2"):
            self.arrive(engine, kind="Engine", **self.number(1, 4), **link)
            for seat in range(self.random.randint(0, 2)):
                self.arrive(f"{engine} rider {seat}", aboard=subject(engine), **link)

    def arrive(self, name, **fields):
        location = self.random.choice(("Staging 1", "Staging 1", "Division A"))
        self.add("checked_in", subject(name), len(self.entries) / 100, name=name, location=location, **fields)

    def add(self, entry_kind, about, minute, /, role="recorder", **data):
        self.entries.setdefault(about, []).append(entry(role, entry_kind, minute, about, **data))

    def records(self):
        return [fold(history) for history in self.entries.values()]

    def turn(self):
        """Chooses some, and gives their ids and that of the team that they are to form, or None for a split."""
        self.minute += 10
        teams = Teams(self.records())
        here = [each for each in teams.by_id.values() if each["presence"] != "gone"]
        chosen = [each["id"] for each in self.random.sample(here, self.random.randint(1, 4))]
        return chosen, subject(f"Team {self.minute}") if self.random.random() < 0.6 else None

    def changes(self, chosen, team):
        teams = Teams(self.records())
        members = regrouping.recruits(teams, [teams.by_id[each] for each in chosen])
        return regrouping.forming(teams, members, team, {}, RACKS) if team else regrouping.moving(teams, members, None)

    def save(self, changes):
        for position, (kind, about, data) in enumerate(changes):
            named = {"name": "Formed", "formation": "task_force"} if kind == "checked_in" else {}
            self.add(kind, about, self.minute + position / 60_000, role="staging", **data, **named)


def person_hours(resources):
    """Totals the shifts of each resource. They have all ended."""
    timelines, found = Timelines(resources), {}
    for resource in resources:
        worked = [span for span in timelines.of(resource) if span.on_shift and span.people]
        hours = [(times.instant(span.end) - times.instant(span.start)).total_seconds() * span.people for span in worked]
        if hours:
            found[resource["id"]] = round(sum(hours) / 3600, 3)
    return found


def people(resources):
    count = Teams(resources).count()
    return count.people, count.off_site


def places(resources):
    """Gives the place of each that is on site, but not of a rider whose engine has gone home without them."""
    teams, found = Teams(resources), {}
    for each in resources:
        is_left_behind = any(above["presence"] == "gone" for above in teams.ever_above(each))
        if each["presence"] == "on_site" and not is_left_behind:
            found[each["id"]] = board.placed(teams, each, RACKS)
    return found


@pytest.mark.parametrize("seed", SEEDS)
def test_regrouping_changes_no_count_no_past_hours_and_no_place(seed):
    day = Day(seed)
    for _ in range(4):
        before = day.records()
        day.save(day.changes(*day.turn()))
        after = day.records()
        assert people(after) == people(before)
        assert person_hours(after) == person_hours(before)
        assert places(before).items() <= places(after).items()
        assert [each["flags"] for each in after if each["flags"]] == []


def test_the_phone_writes_the_entries_that_the_desk_would():
    calls, expected = [], []
    for day in map(Day, SEEDS):
        for _ in range(3):
            chosen, team = day.turn()
            changes = day.changes(chosen, team)
            calls.append(["regrouped", day.records(), chosen, team, RACKS])
            expected.append([list(change) for change in changes])
            day.save(changes)
    assert call_all(calls) == expected


def test_the_resources_unit_forms_and_splits_by_changes_and_never_by_corrections(app, incident, gate, sign_in):
    desk, tender = sign_in("resources"), subject("Tender 4")
    gate.send(
        sent("checked_in", tender, name="Tender 4", kind="Tender", personnel=2),
        sent("shift_worked", TEAM, 50, start=at(0), end=at(30)),
    )
    desk.submit(f"teams/new?r={ENGINE}&r={tender}", name="Water Group")
    desk.submit(f"resources/{TEAM}/split", members=[ANA])
    with app.app_context():
        resources, team = records.resources(incident.id), records.resource(incident.id, TEAM)
    assert [step["data"]["personnel"] for step in team["steps"] if step["kind"] == "crew_changed"] == [3, 2]
    assert (people(resources), sum(person_hours(resources).values())) == ((8, 0), 3)


def test_a_team_whose_members_are_formed_again_leaves_no_card_and_no_count(app, incident, desk, gate):
    tender = subject("Tender 4")
    gate.send(sent("checked_in", tender, name="Tender 4", kind="Tender", personnel=2))
    for name in ("First Group", "Second Group"):
        desk.submit(f"teams/new?r={ENGINE}&r={tender}", name=name)
    assert [name in desk.open("board").text for name in ("First Group", "Second Group")] == [False, True]
    assert "no head count" not in desk.open("attention").text
    with app.app_context():
        assert Teams(records.resources(incident.id)).count().resources == 3


def test_staging_may_check_in_a_formed_team_but_no_people_with_it(join):
    team = {"name": "Task Force 1", "formation": "task_force"}
    attempts = [sent("checked_in", subject(str(number)), **team, personnel=number) for number in (0, 4)]
    assert join("staging").send(*attempts) == ["recorded", "held"]
