"""A shift that was recorded for an engine alone is its rider's too, on every page and in the work-rest alert."""

import csv
import io

from app.rules.core.roles import DESK
from app.rules.overview import contributions
from app.rules.overview.alerts import alerts
from app.rules.resources.headcount import Teams
from app.rules.resources.operations import no_operations
from app.rules.resources.summary import summarize
from app.rules.resources.timeline import Timelines
from app.sheets import own_columns, resource_list
from tests.support.cast import at, entry, subject
from tests.support.days import folded
from tests.support.scene import arrival
from tests.support.shift import did

HOUR = 60
CREW = [arrival("Engine", kind="Engine"), arrival("Ana", aboard="Engine")]
STARTED = did("Engine", "shift_started", HOUR)
ANA, TRUCK = subject("Ana"), subject("Engine")


def tired(hour, *entries):
    raised = alerts(Teams(folded([*CREW, *entries])), no_operations()["limits"], at(hour * HOUR))
    return [alert.resource["fields"]["name"] for alert in raised if alert.what.startswith("Too little rest")]


def test_a_rider_who_works_on_after_the_engines_shift_is_past_the_limit():
    long_day = [STARTED, did("Engine", "shift_ended", 13 * HOUR), did("Ana", "shift_started", 14 * HOUR)]
    assert tired(15, *long_day) == ["Ana"]


def test_an_engine_that_is_past_the_limit_stands_for_its_rider():
    assert tired(19, STARTED) == ["Engine"]


def test_a_rider_who_was_left_out_of_the_shift_is_rested():
    without_ana = did("Engine", "shift_started", HOUR, without=[ANA])
    assert tired(15, without_ana, did("Engine", "shift_ended", 13 * HOUR), did("Ana", "shift_started", 14 * HOUR)) == []


def test_checking_out_and_in_again_is_no_rest():
    out = [did("Ana", "shift_started", HOUR), did("Ana", "checked_out", 13 * HOUR)]
    back = [did("Ana", "checked_in", 14 * HOUR, name="Ana"), did("Ana", "shift_started", 14 * HOUR + 1)]
    assert tired(15, *out, *back) == ["Ana"]


def test_the_overview_looks_at_a_rider_again_when_the_engines_shift_could_pass_the_limit():
    now, operations = at(2 * HOUR), no_operations()
    shares = contributions.of_family(folded([*CREW, STARTED]), contributions.terms(operations, now), now)
    keys = next(keys for whose, keys, _ in shares if whose == ANA)
    assert ("due", at(17 * HOUR), ANA) in keys


def test_a_rider_is_on_shift_with_the_engine_until_either_ends_it():
    def since(*entries):
        timelines = Timelines(folded([*CREW, STARTED, *entries]))
        return timelines.on_shift_since(timelines.teams.by_id[ANA])

    assert since() == at(HOUR)
    assert since(did("Ana", "shift_ended", 2 * HOUR)) is None
    assert since(did("Engine", "shift_ended", 2 * HOUR)) is None


def test_the_list_gives_a_rider_the_engines_shifts(incident):
    entries = [*CREW, STARTED, did("Engine", "shift_ended", 2 * HOUR), did("Engine", "shift_started", 3 * HOUR)]
    text = resource_list.as_csv(incident, folded(entries)).decode("utf-8-sig")
    rows = {row[own_columns.NAME.label]: row for row in csv.DictReader(io.StringIO(text))}
    for column in (own_columns.STATUS["on_shift_since"], own_columns.STATUS["last_shift_end"]):
        assert rows["Ana"][column] == rows["Engine"][column] != ""


def test_a_shift_typed_for_a_rider_who_was_named_later_takes_no_hours_on_site_from_the_crew():
    named_late = [
        arrival("Engine", kind="Engine", personnel=4),
        did("Ana", "checked_in", 600, name="Ana", aboard=TRUCK),
    ]
    typed = did("Ana", "shift_worked", 610, start=at(HOUR), end=at(5 * HOUR))
    for entries in (named_late, [*named_late, typed]):
        assert summarize(folded(entries), at(12 * HOUR)).person_hours_on_site == 4 * 12


def test_a_rider_who_is_checked_in_before_the_engine_is_one_of_the_teams_number():
    team = subject("Team")
    awaited = entry(f"resources {DESK}", "expected", 0, TRUCK, name="Engine", kind="Engine", personnel=3, team=team)
    entries = [arrival("Team", formation="strike_team", personnel=6), awaited]
    entries.append(did("Ana", "checked_in", 1, name="Ana", aboard=TRUCK, team=team))
    assert summarize(folded(entries), at(2)).people_on_site == 6
    entries.append(did("Engine", "checked_in", 5, name="Engine"))
    timelines = Timelines(folded(entries))
    spans = [span for each in timelines.teams.by_id.values() for span in timelines.of(each)]
    for now in (at(2), at(6)):
        assert sum(span.people for span in spans if span.start <= now < (span.end or at(9))) == 6
