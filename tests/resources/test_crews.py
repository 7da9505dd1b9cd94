"""Crews change, and the past stays as it was."""

import re

import pytest

from app.rules.core.short_code import short_code
from app.store import clock, log
from app.store.log import Draft
from tests.support.cast import ANA, ENGINE, TEAM, at, author, sent, subject
from tests.support.gate_client import foreign_tags, post
from tests.support.reading import pdf_text

BEN, CY, LEAD = subject("Ben"), subject("Cy"), subject("Lee Park")
DAY = 1440
ENGINES = [subject(f"Engine {number}") for number in range(1, 6)]


@pytest.fixture
def phone(join):
    return join("recorder resources time")


def tell(phone, *entries):
    assert set(phone.send(*entries)) == {"recorded"}


def person(name, minute, **links):
    return sent("checked_in", subject(name), minute, name=name, **links)


def shift(about, start, hours=8, **more):
    end = start + 60 * hours
    return sent("shift_worked", about, end, start=at(start), end=at(end), **more)


@pytest.fixture
def engine(phone):
    """An engine of 4 that has worked two shifts of 8 hours."""
    arrival = sent("checked_in", name="Engine 12", kind="Engine", personnel=4, agency="Red Mesa")
    tell(phone, arrival, shift(ENGINE, 60), shift(ENGINE, DAY))


def figures(desk):
    summary = desk.get("summary.json").json
    return summary["people_on_site"], summary["person_hours"]


def typed(minute):
    """A time as the desk's form takes it, in the incident's zone."""
    day, hour = divmod(8 * 60 + minute, DAY)
    return [f"{hour // 60:02}:{hour % 60:02}", f"2026-07-{4 + day:02}"]


def submit(desk, path, **values):
    page = desk.submit(path, **values)
    return desk.confirm(page) if page.yeses else page


def test_naming_a_rider_two_days_later_loses_no_hours(engine, phone, desk):
    tell(phone, person("Ana", 3 * DAY, aboard=ENGINE))
    assert figures(desk) == (4, 64)


def test_a_shift_typed_after_a_rider_was_named_is_not_counted_twice(engine, phone, desk, resources):
    tell(phone, person("Ana", 3 * DAY, aboard=ENGINE))
    page = submit(desk, f"demobilize/shift_worked?r={ENGINE}", start=typed(2 * DAY), end=typed(2 * DAY + 480))
    assert "Ana got only the time that they were with it" in page.text
    assert figures(desk) == (4, 96)
    tell(phone, shift(ANA, 60))
    assert figures(desk) == (4, 96)


def test_two_going_home_leaves_the_past_alone(engine, phone, desk):
    tell(phone, sent("crew_changed", ENGINE, 2 * DAY, personnel=2))
    assert figures(desk) == (2, 64)
    tell(phone, shift(ENGINE, 3 * DAY))
    assert figures(desk) == (2, 80)


def test_a_change_that_is_dated_back_divides_the_shift_and_yields_to_a_later_one(engine, phone, desk):
    tell(phone, sent("crew_changed", ENGINE, DAY + 360, personnel=3))
    tell(phone, sent("crew_changed", ENGINE, 2 * DAY, personnel=2, happened_at=at(DAY + 240)))
    assert figures(desk) == (3, 32 + 4 * 4 + 2 * 2 + 3 * 2)


def test_a_second_check_in_changes_the_number_from_then_until_it_is_corrected(engine, phone, desk):
    tell(phone, sent("checked_in", ENGINE, 2 * DAY, name="Engine 12", personnel=3))
    assert figures(desk) == (3, 64)
    tell(phone, sent("corrected", ENGINE, 3 * DAY, personnel=3))
    assert figures(desk) == (3, 48)


@pytest.mark.parametrize(("answer", "hours"), [("changed", 64), ("wrong", 32)])
def test_the_desk_asks_whether_a_new_number_is_a_change_or_a_correction(engine, desk, answer, hours):
    page = desk.submit(f"resources/{ENGINE}/correct", personnel="2")
    assert "Has it changed, or was it wrong?" in page.text
    assert figures(desk) == (4, 64)
    desk.send(page, since=answer)
    assert figures(desk) == (2, hours)


@pytest.mark.parametrize(("answer", "after"), [("changed", (5, 64)), ("wrong", (4, 64))])
def test_one_who_is_moved_into_a_crew_is_credited_only_if_they_were_always_in_it(engine, phone, desk, answer, after):
    tell(phone, person("Ana", 0))
    desk.send(desk.submit(f"resources/{ANA}/correct", member_of=ENGINE), since=answer)
    assert figures(desk) == after
    assert re.search(r'"Ana",.*"Engine 12"', desk.get("sign-in.csv").text)


def test_a_move_through_the_api_credits_no_earlier_shift(phone, desk):
    crew = sent("checked_in", TEAM, name="Crew 7", formation="crew")
    tell(phone, crew, person("Ana", 0, team=TEAM), person("Ben", 0), shift(TEAM, 60))
    tell(phone, sent("corrected", BEN, DAY, team=TEAM), sent("corrected", ANA, DAY, team=None))
    assert figures(desk) == (2, 8)
    tell(phone, shift(TEAM, 2 * DAY, hours=3))
    assert figures(desk) == (2, 11)


def test_one_who_is_unticked_did_not_work_the_shift(engine, phone, desk):
    tell(phone, person("Ana", 1, aboard=ENGINE), person("Ben", 1, aboard=ENGINE))
    times = {"start": typed(2 * DAY), "end": typed(2 * DAY + 480)}
    submit(desk, f"demobilize/shift_worked?r={ENGINE}", members=[ENGINE, ANA], **times)
    assert figures(desk) == (4, 64 + 24)


@pytest.fixture
def strike_team(phone):
    """Typed as 21: five engines of four, and a leader."""
    entries = [sent("checked_in", TEAM, name="ST 9201C", formation="strike_team", personnel=21, leader="Lee Park")]
    for number, each in enumerate(ENGINES, 1):
        entries.append(sent("checked_in", each, number, name=f"Engine {number}", kind="Engine", personnel=4, team=TEAM))
    tell(phone, *entries)


def test_a_team_whose_members_add_up_is_asked_nothing(strike_team, desk):
    assert "Its members add up" not in desk.open("attention").text
    assert figures(desk)[0] == 21


def test_a_team_shrinks_with_a_crew_that_changes(strike_team, phone, desk):
    tell(phone, sent("crew_changed", ENGINES[0], 60, personnel=2))
    assert figures(desk)[0] == 19
    assert "Its members add up" not in desk.open("attention").text


@pytest.mark.parametrize(("answer", "people"), [("always 16", 16), ("now 16", 16), ("still 21", 21)])
def test_a_team_is_asked_about_its_number_when_its_members_no_longer_add_up(strike_team, phone, desk, answer, people):
    tell(phone, sent("corrected", ENGINES[0], 60, personnel=3), sent("struck", ENGINES[1], 61))
    question = "Is it 21 people? Its members add up to 16"
    assert all(question in desk.open(path).text for path in ("", "attention", f"resources/{TEAM}"))
    assert figures(desk)[0] == 21
    desk.submit(f"resources/{TEAM}/number", answer=answer)
    assert figures(desk)[0] == people
    assert "Its members add up" not in desk.open("attention").text


def test_a_leader_who_is_entered_after_the_engines_leads(phone, desk, resources):
    engine = sent("checked_in", name="Engine 12", kind="Engine", personnel=4, team=TEAM)
    tell(phone, sent("checked_in", TEAM, name="ST 9201C", formation="strike_team"), engine)
    desk.submit(f"check-in?member_of={TEAM}", name="Lee Park")
    assert (resources()["ST 9201C"]["fields"]["leader"], figures(desk)[0]) == ("Lee Park", 5)


LOSSES = {
    "void": [person("Lee Park", 9, team=TEAM), sent("struck", LEAD, 20)],
    "gone home": [person("Lee Park", 9, team=TEAM), sent("checked_out", LEAD, 20)],
    "moved out": [
        person("Lee Park", 9, team=TEAM),
        sent("corrected", LEAD, 20, team=None),
        sent("status_changed", LEAD, 21, status="rest"),
    ],
    "did not come": [sent("member_verified", TEAM, 9, member=LEAD, name="Lee Park", lacks=["Did not come"])],
}


@pytest.mark.parametrize("loss", LOSSES.values(), ids=LOSSES)
def test_a_team_that_has_lost_its_leader_names_none_until_it_is_told(strike_team, join, incident, desk, loss):
    division = sent("rack_set", incident.id, rack=subject("A"), name="Division A", kind="division")
    moved = sent("status_changed", TEAM, 7, status="assigned", rack=subject("A"))
    phone = join("recorder resources leader")
    tell(phone, division, moved, sent("corrected", TEAM, 8, contact="555-0100"), person("Ana", 8, aboard=ENGINES[0]))

    def is_named_as_leader():
        """On the ICS 211 beside its team's number, on its T-card, and on the ICS 204 and 205A."""
        ics211, ics219 = (pdf_text(desk.get(name).data) for name in ("ics211.pdf", "files/ics219.pdf"))
        ics204 = desk.open(f"action-plan/1/ics204?rack={subject('A')}").text
        ics205a = desk.open("action-plan/1/ics205a").text
        on_the_211 = re.search(r"Lee Park\s+2\d\s+555-0100", ics211) is not None
        return [on_the_211, "Leader Name: Lee Park" in ics219, "Lee Park" in ics204, "Lee Park" in ics205a]

    assert is_named_as_leader() == [True] * 4
    tell(phone, *loss)
    assert "Who leads it now?" in desk.open("attention").text
    assert is_named_as_leader() == [False] * 4
    assert "is not with it" in desk.submit(f"resources/{TEAM}/leader", leader="Lee Park").text
    desk.submit(f"resources/{TEAM}/leader", leader="Ana")
    assert "Who leads it now?" not in desk.open("attention").text
    assert re.search(r"Leader, ST 9201C\W+(Name\W+)?Ana", desk.open("action-plan/1/ics205a").text)


@pytest.fixture
def three_named(strike_team, phone):
    """Engine 1 has Ana, Ben, Cy and a driver with no name, and is on shift."""
    riders = [person(name, 10, aboard=ENGINES[0], team=TEAM) for name in ("Ana", "Ben", "Cy")]
    tell(phone, *riders, *(sent("shift_started", each, 60) for each in (ENGINES[0], ANA, BEN, CY)))
    return f"resources/{ENGINES[0]}/swap"


def test_three_relieve_three_in_one_save(three_named, desk, resources, tmp_path):
    (tag,) = foreign_tags(tmp_path / "other", "Di")
    assert post(desk, "swap/scan", scanned=tag).json == {"name": "Di"}
    before = figures(desk)
    page = desk.submit(three_named, leaving=[ANA, BEN, CY], going="home", scans=[tag], typed="Ed\r\n\r\nFlo")
    assert "Engine 1 now has 4 people. Checked out: Ana, Ben, Cy." in page.text
    people, hours = figures(desk)
    # The shift is still running.
    assert (people, hours) == (21, pytest.approx(before[1], abs=1))
    found = resources()
    assert [found[name]["presence"] for name in ("Ana", "Di", "Ed")] == ["gone", "on_site", "on_site"]
    assert (found["Di"]["flags"], found["Ana"]["flags"]) == (["foreign_tag"], [])
    assert re.search(r"Members 4 people in all (?!Ana)", page.text)


def test_those_relieved_leave_by_ics221_and_wait_for_no_vehicle(by_ics221, three_named, phone, desk, resources):
    tell(phone, *(sent("shift_ended", each, 540) for each in (ANA, BEN, CY)))
    desk.submit(three_named, leaving=[ANA, BEN, CY], going="home", typed="Di\nEd\nFlo")
    assert figures(desk)[0] == 24
    desk.submit(f"demobilize/checked_out?r={ANA}&r={BEN}&r={CY}")
    assert figures(desk)[0] == 21
    assert [resources()[name]["flags"] for name in ("Ana", "Ben", "Cy")] == [[]] * 3


def test_a_swap_on_the_teams_page_seats_the_newcomer_in_the_engine(three_named, desk, resources):
    desk.submit(f"resources/{TEAM}/swap", leaving=[ANA, ENGINES[4]], going="home", typed="Di")
    assert (resources()["Di"]["fields"]["aboard"], figures(desk)[0]) == (ENGINES[0], 17)


def test_a_name_alone_takes_nobody_out_of_another_crew(three_named, desk, resources):
    page = desk.submit(f"resources/{ENGINES[1]}/swap", typed="ana")
    assert f"is with ST 9201C. Type their short code, {short_code(ANA)}" in page.text
    desk.send(page, typed=short_code(ANA))
    assert [resources()[f"Engine {number}"]["fields"]["personnel"] for number in (1, 2)] == [3, 5]
    assert figures(desk)[0] == 21


def test_a_swap_passes_over_nobody_who_is_missing(three_named, phone, desk):
    tell(phone, sent("accounted_for", ANA, 70, missing=True))
    assert "Ana is reported missing. Record them as found first." in desk.submit(three_named, leaving=[ANA]).text
    assert "Tick who leaves" in desk.submit(three_named).text


def test_staging_alone_can_swap_a_crew(three_named, sign_in, desk, resources):
    sign_in("staging", "Sam Vale").submit(three_named, leaving=[ANA], going="stay", typed="Di", unnamed="0")
    assert (resources()["Di"]["flags"], resources()["Engine 1"]["fields"]["personnel"]) == (["no_check_in"], 3)
    assert figures(desk)[0] == 21


def test_a_swap_during_a_roll_call_accounts_for_nobody(three_named, phone, incident, desk):
    tell(phone, sent("roll_call_started", incident.id, 100) | {"at": clock.now()})
    desk.submit(three_named, leaving=[ANA, BEN, CY], going="home", typed="Di\nEd\nFlo")
    assert "24 people unaccounted for" in desk.open("").text


@pytest.mark.parametrize(("who", "gone"), [("alone", {"Ana"}), ("all", {"Ana", "Ben", "Crew 7"})])
def test_checking_out_one_member_asks_who_is_leaving(phone, desk, resources, who, gone):
    crew = sent("checked_in", TEAM, name="Crew 7", formation="crew")
    tell(phone, crew, person("Ana", 1, team=TEAM), person("Ben", 1, team=TEAM))
    question = desk.open(f"demobilize/checked_out?r={ANA}")
    assert "Only Ana All of Crew 7" in question.text
    page = desk.submit(next(link for link in question.links if link.endswith(f"who={who}")))
    assert f"Released: {'Ana' if who == 'alone' else 'Crew 7'}." in page.text
    assert {name for name, each in resources().items() if each["presence"] == "gone"} == gone
    assert not any(each["flags"] for each in resources().values())


def test_whoever_was_scanned_into_a_division_is_due_in_its_call(phone, incident, desk):
    division = {"rack": subject("A"), "rack_name": "Division A"}
    tell(phone, sent("rack_set", incident.id, rack=subject("A"), name="Division A", kind="division"))
    tell(phone, person("Ana", 0), sent("went_off_site", ANA, 5), sent("seen", BEN, 0, name="Ben"))
    tell(phone, *(sent("status_changed", each, 10, status="assigned", **division) for each in (ANA, BEN, CY)))
    tell(phone, sent("roll_call_started", incident.id, 20, **division))
    assert "3 people unaccounted for" in desk.open("").text


def test_two_changes_from_the_same_number_are_flagged(engine, phone, join, resources):
    tell(phone, sent("crew_changed", ENGINE, 2 * DAY, personnel=5, people_before=4))
    other = join("staging", "Sam Vale")
    tell(other, sent("crew_changed", ENGINE, 2 * DAY + 1, personnel=3, people_before=4))
    assert resources()["Engine 12"]["flags"] == ["conflict:personnel"]
    tell(phone, sent("crew_changed", ENGINE, 2 * DAY + 2, personnel=4, people_before=3))
    assert resources()["Engine 12"]["flags"] == []


@pytest.fixture
def ana_and_ben(phone):
    """Engine 12 has them, and two with no name."""
    arrival = sent("checked_in", name="Engine 12", kind="Engine", personnel=4)
    tell(phone, arrival, person("Ana", 0, aboard=ENGINE), person("Ben", 0, aboard=ENGINE))
    return f"resources/{ENGINE}/swap"


def void(desk, resource, kind):
    step = next(step for step in resource["steps"] if step["kind"] == kind)
    return desk.submit(f"resources/{resource['id']}/strike/{step['id']}")


def test_voiding_a_swaps_change_of_crew_undoes_the_whole_swap(ana_and_ben, desk, resources):
    page = desk.submit(ana_and_ben, leaving=[ANA], going="home", typed="Di")
    assert "Left it: Ana Joined it: Di" in page.text
    void(desk, resources()["Engine 12"], "crew_changed")
    assert (figures(desk)[0], resources()["Ana"]["presence"], resources()["Di"]["stage"]) == (4, "on_site", "struck")


@pytest.mark.parametrize("arriving", [{"typed": "Jan"}, {"unnamed": "3"}])
def test_a_swap_that_is_dated_before_another_counts_in_both(ana_and_ben, phone, desk, arriving):
    tell(phone, shift(ENGINE, 0, hours=10))
    submit(desk, ana_and_ben, leaving=[ANA], going="home", typed="Ike", happened_at=typed(420))
    assert "now has 5 people" in submit(desk, ana_and_ben, **arriving, happened_at=typed(180)).text
    assert figures(desk) == (5, 4 * 3 + 5 * 7)


def test_one_whose_check_out_is_voided_after_a_swap_is_counted_again(ana_and_ben, phone, desk, resources):
    tell(phone, sent("checked_out", ANA, 60))
    desk.submit(ana_and_ben, leaving=[BEN], going="home", typed="Sue")
    assert figures(desk)[0] == 3
    void(desk, resources()["Ana"], "checked_out")
    assert figures(desk)[0] == 4


def test_one_who_had_left_unknown_to_a_swap_is_not_counted_by_it(ana_and_ben, phone, desk):
    desk.submit(ana_and_ben, typed="Ola")
    tell(phone, sent("checked_out", ANA, 60))
    assert figures(desk)[0] == 4


def test_a_crews_move_and_shift_do_not_outlast_a_swap_that_is_dated_before_them(ana_and_ben, desk, resources):
    submit(desk, f"demobilize/shift_worked?r={ENGINE}", start=typed(0), end=typed(480))
    desk.submit(f"board/status?r={ENGINE}", status="assigned")
    submit(desk, ana_and_ben, leaving=[ANA], going="home", typed="Wes", happened_at=typed(240))
    assert (resources()["Ana"]["presence"], resources()["Ana"]["flags"], figures(desk)) == ("gone", [], (4, 32))


def test_one_who_was_relieved_and_is_then_scanned_themselves_is_counted(ana_and_ben, phone, desk, resources):
    submit(desk, ana_and_ben, leaving=[ANA], going="home", typed="Wes", happened_at=typed(240))
    tell(phone, sent("seen", ANA, 300))
    assert (resources()["Ana"]["flags"], figures(desk)[0]) == (["seen_after_release"], 5)


def test_one_who_left_and_is_only_expected_back_is_not_counted(app, incident, ana_and_ben, phone, desk):
    tell(phone, sent("checked_out", ANA, 60))
    with app.app_context():
        log.write(incident.id, author("desk"), [Draft("expected", ANA, {"name": "Ana", "aboard": ENGINE})])
    assert figures(desk)[0] == 3
