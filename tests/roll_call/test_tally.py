"""Who a roll call counts as accounted for. Silence never does."""

from app.rules.resources.headcount import Teams
from app.rules.roll_call import tally
from app.rules.roll_call.tally import Call
from tests.support.cast import INCIDENT, at, entry, record, subject

EAST, BRANCH = subject("Division East"), subject("Branch I")
RACKS = {
    EAST: {"name": "Division East", "kind": "division", "branch": BRANCH, "removed": None},
    BRANCH: {"name": "Branch I", "kind": "branch", "branch": None, "removed": None},
}
EVERYONE = Call(at(60), "Nell", None, None)
AWAY_AND_BACK = ((0, "released", {}), (1, "checked_in", {"name": "Ben"}))


def line(name, *later, minute=0, **data):
    """`later` is a minute, a kind and its data for each further entry."""
    links = {link: subject(data[link]) for link in ("team", "aboard") if link in data}
    entries = [entry("recorder", "checked_in", minute, subject(name), name=name, **data | links)]
    return record(*entries, *(entry("recorder resources demob", k, m, subject(name), **d) for m, k, d in later))


def answer(minute=65, **data):
    return minute, "accounted_for", data


def take(*resources, call=EVERYONE):
    result = tally.take(Teams(resources), call, RACKS)
    wanting = {each.resource["fields"]["name"]: each.status for each in result.lines if each.status != "accounted"}
    return result.unaccounted, result.people, wanting


def crew(*later, ana=(), ben=()):
    return (
        line("Crew", *later, formation="crew", personnel=5),
        line("Ana", *ana, team="Crew"),
        line("Ben", *ben, team="Crew"),
    )


def test_silence_and_an_answer_from_before_the_call_account_for_nobody():
    assert take(*crew(answer(59, people=5))) == (5, 5, dict.fromkeys(("Crew", "Ana", "Ben"), "silent"))


def test_a_full_head_count_accounts_for_every_member():
    assert take(*crew(answer(people=5))) == (0, 5, {})


def test_a_short_head_count_clears_nobody_by_name():
    assert take(*crew(answer(people=4), ana=[answer()])) == (1, 5, {"Crew": "short", "Ben": "silent"})


def test_scanning_the_named_members_leaves_the_rest_of_the_crew_unaccounted():
    assert take(*crew(ana=[answer()], ben=[answer()])) == (3, 5, {"Crew": "silent"})


def test_someone_reported_missing_stays_so_until_that_very_person_is_found():
    missing = answer(62, missing=True)
    assert take(*crew(answer(people=5), ben=[missing])) == (1, 5, {"Ben": "missing"})
    assert take(*crew(answer(people=5), ben=[missing, answer(70)])) == (0, 5, {})


def test_a_new_call_does_not_find_someone_who_was_missing_in_the_last():
    assert take(*crew(answer(people=5), ben=[answer(30, missing=True)])) == (1, 5, {"Ben": "missing"})


def test_a_tap_on_a_phone_that_had_not_heard_of_the_report_finds_nobody():
    ben = line("Ben", answer(62, missing=True), answer(70, saw=[]))
    assert ("missing" in ben["holds"], take(ben)) == (True, (1, 1, {"Ben": "missing"}))


def test_a_new_tour_does_not_find_someone_who_was_missing_in_the_last():
    tours = [answer(10, missing=True), *((m + n, k, d) for m in (20, 30) for n, k, d in AWAY_AND_BACK)]
    ben = line("Ben", *tours)
    assert (len(ben["past_tours"]), "missing" in ben["holds"], take(ben)) == (2, True, (1, 1, {"Ben": "missing"}))
    found = line("Ben", *tours, answer())
    assert ("missing" in found["holds"], take(found)) == (False, (0, 1, {}))


def test_a_teams_number_covers_its_engines_unless_one_stands_apart_or_the_number_is_too_small():
    def team(people, *later):
        engines = [line("E1", team="Team", vehicle=True), line("E2", *later, team="Team", vehicle=True)]
        return line("Team", answer(people=people), formation="strike_team", personnel=people), *engines

    assert (take(*team(8)), Teams(team(8)).count().uncounted) == ((0, 8, {}), 0)
    assert take(*team(8, (5, "status_changed", {"status": "assigned", "rack": EAST}))) == (1, 9, {"E2": "silent"})
    assert Teams(team(1)).count().uncounted == 2


def test_a_later_short_count_reopens_a_crew_that_was_whole():
    assert take(*crew(answer(people=5), answer(70, people=4)))[0] == 1


def test_a_vehicle_that_nobody_has_counted_is_not_empty():
    assert take(line("Engine", vehicle=True)) == (1, 1, {"Engine": "silent"})
    assert take(line("Engine", answer(), vehicle=True, personnel=3)) == (3, 3, {"Engine": "short"})


def test_the_remote_the_off_site_and_the_gone_are_not_called_but_one_who_just_left_is():
    others = [line("Remote", remote=True), line("Night", (30, "went_off_site", {})), line("Gone", (30, "released", {}))]
    assert take(*others, line("Late", minute=61), line("Bolted", (62, "released", {}))) == (1, 1, {"Bolted": "silent"})


def test_a_division_or_its_branch_calls_those_who_were_there_when_it_began():
    def moved(minute, **rack):
        return minute, "status_changed", {"status": "assigned", **rack}

    lines = [
        line("By name", assignment="division east"),
        line("Left since", moved(10, rack=EAST), moved(61)),
        line("Else"),
    ]
    for rack in (EAST, BRANCH):
        assert sorted(take(*lines, call=Call(at(60), "Nell", rack, ""))[2]) == ["By name", "Left since"]


def test_a_timer_starts_calls_by_itself_and_each_needs_fresh_answers():
    timer = [
        entry("resources", "roll_call_timer", minute, INCIDENT, minutes=every) for minute, every in ((0, 20), (70, 0))
    ]
    calls = tally.calls(record(*timer)["operations"], at(500))
    assert [(call.started, call.until) for call in calls] == [(at(60), None), (at(40), at(60)), (at(20), at(40))]
    assert [take(line("Ana", answer(45)), call=call)[0] for call in calls] == [1, 0, 1]


def test_one_reported_missing_is_called_wherever_they_are_and_whenever_they_came():
    missing = answer(missing=True)
    lines = [line("Else", missing), line("Late", missing, minute=61), line("Remote", missing, remote=True)]
    assert take(*lines, call=Call(at(60), "Nell", EAST, ""))[:2] == (3, 3)
    assert take(line("Engine", missing, vehicle=True), line("Ana", answer(), aboard="Engine"))[2] == {
        "Engine": "missing"
    }


def test_naming_a_member_during_the_call_does_not_close_the_gap():
    assert take(*crew(answer(people=4)), line("Cy", minute=66, team="Crew"))[:2] == (1, 5)


def test_a_head_count_does_not_reach_a_member_in_another_rack():
    lines = crew(answer(people=4), ana=[(10, "status_changed", {"status": "assigned", "rack": EAST})])
    assert take(*lines) == (1, 5, {"Ana": "silent"})
    assert take(*lines, call=Call(at(60), "Nell", EAST, "")) == (1, 1, {"Ana": "silent"})


def test_a_teams_short_count_does_not_hide_a_worse_one_inside_it():
    engines = [
        line(name, *later, vehicle=True, personnel=3, team="Force")
        for name, later in (("A", [answer(70, people=0)]), ("B", []))
    ]
    assert take(line("Force", answer(people=5), formation="task_force"), *engines)[:2] == (3, 6)


def test_renaming_or_removing_a_rack_excuses_nobody():
    names = [
        entry("resources", "rack_set", n, INCIDENT, rack=EAST, name=name, kind="division", removed=bool(n))
        for n, name in enumerate(("East", "Echo"))
    ]
    racks = record(*names)["operations"]["racks"]
    assert tally.take(Teams([line("Ana", assignment="East")]), Call(at(60), "Nell", EAST, ""), racks).unaccounted == 1
