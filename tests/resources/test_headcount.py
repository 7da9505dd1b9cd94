"""People are never counted twice, and never left out."""

from random import Random

from app.rules.resources.headcount import Count, Teams
from tests.support.cast import entry, record, subject
from tests.support.twin import call_all


def here(name, *later, **data):
    links = {link: subject(data[link]) for link in ("team", "aboard") if link in data}
    entries = [entry("recorder", "checked_in", 0, subject(name), name=name, **data | links)]
    return record(*entries, *(entry("demob recorder", kind, 1, subject(name)) for kind in later))


def engine(name, people, *later, **data):
    return here(name, *later, kind="Engine", vehicle=True, personnel=people, **data)


def count(*resources):
    return Teams(resources).count()


def test_a_strike_team_is_its_leader_and_its_engines_crews():
    members = [here("Leader", team="T"), engine("E1", 4, team="T"), engine("E2", 3, team="T")]
    assert count(here("T", formation="strike_team"), *members) == Count(resources=3, people=8)
    assert count(here("T", formation="strike_team", personnel=8), *members) == Count(resources=3, people=8)


def test_people_scanned_aboard_are_part_of_the_head_count():
    aboard = [here(name, aboard="E1") for name in ("Ana", "Ben", "Cy")]
    assert count(engine("E1", 4), *aboard) == Count(resources=1, people=4)
    assert count(engine("E1", 2), *aboard) == Count(resources=1, people=3)


def test_a_crew_keeps_its_stated_strength_less_those_who_left():
    crew = here("C", formation="crew", personnel=20)
    assert count(crew, here("Ana", team="C"), here("Ben", "released", team="C")) == Count(resources=1, people=19)


def test_a_member_who_stays_is_counted_when_the_team_has_gone_or_was_struck():
    for fate in ("released", "struck"):
        assert count(here("C", fate, formation="crew", personnel=20), here("Ana", team="C")) == Count(1, 1)


def test_remote_staff_are_not_on_scene():
    assert count(here("Ana", remote=True), here("Ben")) == Count(resources=2, people=1, remote=1)


def test_a_vehicle_with_no_head_count_is_reported_and_not_guessed():
    assert count(here("E1", vehicle=True), here("Pump", kind="Equipment")) == Count(resources=2, uncounted=1)


def test_teams_that_name_each_other_are_still_counted():
    assert count(engine("A", 2, team="B"), engine("B", 2, team="A"), engine("C", 3, team="C")).people == 7


def test_a_member_who_comes_back_alone_is_not_also_left_in_the_crews_number():
    ana = subject("Ana")
    entries = [
        entry("recorder", "checked_in", 0, ana, name="Ana", team=subject("C")),
        entry("demob", "released", 1, ana),
    ]
    crew = here("C", formation="crew", personnel=20)
    for link in ({}, {"team": subject("C")}):
        assert count(crew, record(*entries, entry("recorder", "checked_in", 2, ana, name="Ana", **link))).people == 20


def test_the_same_name_twice_is_pointed_out_unless_the_agencies_differ():
    def doubled(*agencies):
        listed = [here(f"Crew{' ' * n}22", agency=agency) for n, agency in enumerate(agencies)]
        return len(Teams(listed).doubled)

    assert [doubled("A"), doubled("A", "B"), doubled("A", "a"), doubled("A", None), doubled(None, None)] == [
        0,
        0,
        2,
        2,
        2,
    ]


def test_a_typed_kind_is_known_by_its_last_word():
    assert count(here("T3", kind="Water tender"), here("Ana", kind="Engine boss")) == Count(2, 1, uncounted=1)


def test_a_member_who_is_only_expected_takes_nobody_from_the_count():
    expected = record(entry("recorder", "corrected", 0, subject("Ana"), name="Ana", team=subject("C")))
    assert count(here("C", formation="crew", personnel=5), expected).people == 5


def test_off_site_for_the_night_is_counted_apart_and_is_no_departure():
    ana = here("Ana", "went_off_site")
    assert (ana["stage"], count(ana, here("Ben"))) == ("checked_in", Count(resources=1, people=1, off_site=1))


def test_a_vehicle_that_returns_without_its_old_rider_keeps_its_whole_head_count():
    tours = [("checked_in", 0, {"name": "E1", "personnel": 4}), ("released", 1, {})]
    tours += [("checked_in", 2, {"name": "E1", "kind": "Engine", "personnel": 4})]
    back = record(*(entry("recorder demob", kind, minute, subject("E1"), **data) for kind, minute, data in tours))
    assert count(back, here("Ana", "released", aboard="E1")).people == 4


def any_team(random):
    def later():
        return random.choice([(), (), ("released",)])

    lines = [here("T", formation="task_force", personnel=random.choice([None, 2, 9]))]
    lines += [engine(name, random.choice([None, 1, 4]), *later(), team="T") for name in ("E1", "E2")]
    lines += [here(name, *later(), team="T", aboard=random.choice(["E1", "E2", "E3"])) for name in "ABCD"]
    awaited = entry("recorder", "corrected", 0, subject("Z"), name="Z", team=subject("T"))
    return lines + [record(awaited)] * random.randint(0, 1)


def test_a_phone_finds_as_many_unnamed_people_on_each_line_as_the_server():
    random = Random(9)
    teams = [any_team(random) for _ in range(200)]
    answers = call_all([["unnamedOfEach", lines] for lines in teams])
    assert answers == [list(map(Teams(lines).unnamed, lines)) for lines in teams]
    assert len(set(map(tuple, answers))) > 30
