"""A deployment that is typed in days later is claimed, and dated, as it happened."""

import pytest

from app.actions.ordering import crewing
from tests.claims.claim_story import RATES, Story
from tests.support.cast import subject
from tests.support.office import CHIEF

CREW = [
    {"name": "Engine 71", "vehicle": True},
    {"name": "Ana Ruiz", "rides_in": "Engine 71"},
    {"name": "Ben Cole", "rides_in": "Engine 71"},
]


@pytest.fixture
def story(app, incident, monkeypatch):
    """A team of two with one engine, ordered on July 4. It is now July 6, and nothing more has been typed."""
    story = Story(app, incident, monkeypatch)
    story.order("Team 7", kind="Engine strike team", personnel=2)
    with app.app_context():
        crewing.list_crew(incident, CHIEF, "D-1", CREW)
    story.desk("claim_rates_set", **RATES)
    return story.at("07-06 09:00")


def work(story, **more):
    """Checks the team in at 08:30 on July 4, two hours from home, and gives it a ten-hour shift."""
    times = {"departed_at": story.stamp("07-04 06:30"), "checked_in_at": story.stamp("07-04 08:30")}
    story.do("checked_in", name="Team 7", personnel=2, formation="strike_team", **times, **more)
    story.do("shift_worked", start=story.stamp("07-04 09:00"), end=story.stamp("07-04 19:00"))


def hours(story):
    return {(item.what, item.detail): item.quantity for item in story.claim.items}


def link(page, words):
    return next(each for each in page.links if words in each)


BY_NAME = {(row["name"], activity): length for row in CREW for activity, length in (("Travel", 2), ("On shift", 10))}


def test_the_trip_out_starts_at_the_check_ins_departure_time(story):
    work(story)
    assert hours(story)["Unnamed crew of Team 7", "Travel"] == 4
    assert "leaving home" not in " ".join(story.claim.gaps())
    story.desk("claim_travel_set", order="D-1", left=story.stamp("07-04 07:30"))
    assert hours(story)["Unnamed crew of Team 7", "Travel"] == 2


def test_one_who_followed_the_team_has_their_own_trip_and_is_not_taken_for_named_late(story):
    work(story)
    times = {"departed_at": story.stamp("07-05 07:00"), "checked_in_at": story.stamp("07-05 10:00")}
    story.do("checked_in", subject("Cy Dunn"), name="Cy Dunn", team=story.engine, **times)
    assert hours(story)["Cy Dunn", "Travel"] == 3
    assert story.claim.deployments[0].named_late == []


def test_the_desk_checks_in_the_listed_crew_at_their_teams_time(story, sign_in):
    work(story)
    desk = sign_in("resources recorder")
    address = link(desk.open(""), "crew/check-in")
    assert address in desk.open("orders/D-1").links
    assert "Engine 71, Ana Ruiz, Ben Cole." in desk.submit(address).text
    assert hours(story) == BY_NAME
    assert "not checked in by name" not in desk.open("").text
    assert "None of the crew" in desk.open(address).text


def test_the_check_in_form_leads_on_to_the_listed_crew(story, sign_in):
    desk = sign_in("recorder")
    crew = desk.submit(f"check-in/{story.engine}")
    assert "Check in the crew of Team 7" in crew.text
    assert "Engine 71, Ana Ruiz, Ben Cole." in desk.send(crew).text


@pytest.mark.parametrize("has_gone", [False, True])
def test_those_who_were_named_late_get_their_teams_time_in_one_action(story, sign_in, has_gone):
    work(story)
    desk = sign_in("resources recorder")
    desk.submit("orders/D-1/crew/check-in", checked_in_at=["", ""])
    if has_gone:
        for stay in story.claim.deployments[0].worked:
            story.at("07-06 10:00").do("released", stay.stay.resource["id"])
    gaps = " ".join(story.claim.gaps())
    assert ("no shifts are recorded" in gaps, "only as unnamed crew" in gaps) == (False, True)
    assert "can correct that here" in sign_in("cost", "Kit Lowe").open(f"claims/{story.claim.id}").text
    page = desk.submit(link(desk.open(f"claims/{story.claim.id}"), "came-with"))
    assert hours(story) == BY_NAME
    assert "unnamed crew" not in page.text


def test_an_order_is_dated_by_when_it_checked_in(story, sign_in):
    work(story)
    desk = sign_in("resources recorder")
    assert "Checked in since Jul 04 08:30" in desk.open("orders/D-1").text
    story.do("corrected", checked_in_at=story.stamp("07-04 08:00"))
    assert "Checked in Jul 04 08:00" in desk.open("orders").text


def test_nobody_is_told_to_send_home_one_that_has_left(story, sign_in):
    work(story, type="3")
    desk = sign_in("resources recorder")
    assert "send it home" in desk.open("").text
    story.do("released")
    for page in ("", f"resources/{story.engine}"):
        assert "send it home" not in desk.open(page).text


def test_a_departure_that_was_reported_outranks_the_check_ins(story):
    story.at("07-04 07:00").do("departed")
    work(story.at("07-06 09:00"))
    assert hours(story)["Unnamed crew of Team 7", "Travel"] == 3
