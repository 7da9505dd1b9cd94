"""A step taken for a team, where its members are not all alike."""

import pytest

from app.access import home_links
from app.rules.demob.ics225_blocks import FACTORS
from app.rules.demob.travel import itinerary
from app.store import clock
from tests.resources.test_desk_work import step
from tests.support.cast import ANA, ENGINE, TEAM, at, entry, record, sent
from tests.support.desk_client import Desk


@pytest.fixture(autouse=True)
def team(join, monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: at(60))
    join("recorder").send(
        sent("checked_in", TEAM, name="Team", formation="task_force"),
        sent("checked_in", ANA, name="Ana", team=TEAM),
        sent("checked_in", name="Engine 12", vehicle=True, team=TEAM),
    )


def stages(resources):
    return [resources()[name]["stage"] for name in ("Team", "Ana", "Engine 12")]


def test_the_teams_shift_does_not_erase_a_members_later_one(desk, resources):
    step(desk, "travel_planned", ENGINE, last_shift_end=["0800", ""])
    desk.confirm(step(desk, "travel_planned", TEAM, last_shift_end=["2300", ""]))
    ends = [itinerary(resources()[name]["steps"])["last_shift_end"] for name in ("Ana", "Engine 12")]
    assert ends == [at(-540), at(0)]


def test_a_member_that_stayed_is_not_reported_home_with_its_team(app, incident, desk, resources):
    step(desk, "checkout_opened", TEAM)
    with app.app_context():
        link = home_links.link("", incident.id, resources()["Team"])
    assert "Tick at least one" in Desk(app, incident).submit(link).text
    step(desk, "left", TEAM, members=[TEAM, ANA])
    assert "With: Ana Left" in desk.open(f"demobilize/home_notified?r={TEAM}").text
    leader = Desk(app, incident)
    leader.send(leader.submit(link))
    assert stages(resources) == ["home", "home", "checking_out"]


def test_the_button_says_everyone_only_where_nobody_can_be_left_out(app, incident, desk, resources):
    step(desk, "left", TEAM)
    with app.app_context():
        link = home_links.link("", incident.id, resources()["Team"])
    pages = (f"demobilize/arrived_home?r={TEAM}", link)
    assert ["Those ticked are home" in desk.open(page).text for page in pages] == [True, True]
    step(desk, "arrived_home", TEAM, members=[ANA, ENGINE])
    assert stages(resources)[1:] == ["home", "home"]
    assert ["Everyone is home" in desk.open(page).text for page in pages] == [True, True]


def test_a_rating_of_a_vehicle_is_of_its_leader_and_not_of_its_assignment(desk):
    assert 'value="Leader, Engine 12"' in desk.open(f"demobilize/rated?r={ENGINE}").response.text


def test_striking_a_teams_step_strikes_it_for_the_members(desk, resources):
    step(desk, "left", TEAM)
    strike = next(link for link in desk.open(f"resources/{TEAM}").links if "/strike/" in link)
    assert "for its members too: Ana, Engine 12" in desk.open(strike).text
    desk.submit(strike)
    assert stages(resources) == ["checked_in"] * 3


def test_the_desk_passes_no_vehicle_from_an_untouched_form_and_can_inspect_it_again(desk, resources):
    assert "Confirm that every other item passed" in desk.submit(f"demobilize/inspected?r={ENGINE}").text
    assert "operator's name" in desk.submit(f"demobilize/inspected?r={ENGINE}", passed="y").text
    assert "inspection" in resources()["Engine 12"]["holds"]
    assert any("/inspected?" in link for link in step(desk, "inspected").links)


def test_a_leader_cannot_strike_a_rating_that_they_may_not_read():
    rating = entry("command", "rated", 1, name="Ana", **{f"factor_{block}": "1" for block in FACTORS})
    engine = record(
        entry("recorder", "checked_in", 0, name="Ana"), rating, entry("leader", "struck", 2, entry=rating.id)
    )
    assert (engine["steps"][-1]["kind"], engine["flags"]) == ("rated", ["strike_refused"])
