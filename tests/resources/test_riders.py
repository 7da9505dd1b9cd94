"""Two gates with no signal between them, and a vehicle whose crew only one of them has heard of."""

from itertools import permutations

import pytest

from app.rules.resources.presence import presence_spans
from app.store import records
from tests.support.cast import ANA, ENGINE, TEAM, at, sent, subject

pytestmark = pytest.mark.both_databases

BEN = subject("Ben")


@pytest.fixture
def north(join):
    return join("recorder", "Riley Chen", "North")


@pytest.fixture
def south(join):
    return join("recorder", "Sam Ortiz", "South")


def arrivals():
    return [
        sent("checked_in", ENGINE, 0, name="Engine 12", kind="Engine", personnel=3),
        sent("checked_in", ANA, 1, name="Ana", aboard=ENGINE),
        sent("checked_in", BEN, 2, name="Ben", aboard=ENGINE),
    ]


def all_go_out(minute):
    top = sent("went_off_site", ENGINE, minute, with_members=True)
    return [top, sent("went_off_site", ANA, minute), sent("went_off_site", BEN, minute)]


def spans(app, incident, about):
    with app.app_context():
        resource = records.resource(incident.id, about)
    return [(span.presence, span.start) for span in presence_spans([*resource["past_tours"], resource])]


def presences(resources):
    return {name: each["presence"] for name, each in resources().items()}


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_crew_comes_back_with_its_vehicle_by_a_gate_that_knows_neither(order, north, south, app, incident):
    back = [sent("checked_in", ENGINE, 90, name="Engine 12", kind="Engine")]
    batches = [(north, arrivals()), (north, all_go_out(30)), (south, back)]
    for phone, entries in (batches[number] for number in order):
        phone.send(*entries)
    for about, came in ((ENGINE, 0), (ANA, 1), (BEN, 2)):
        assert spans(app, incident, about) == [("on_site", at(came)), ("off_site", at(30)), ("on_site", at(90))]


@pytest.mark.parametrize(("kind", "presence"), [("went_off_site", "off_site"), ("checked_out", "gone")])
@pytest.mark.parametrize("south_first", [True, False])
def test_a_crew_leaves_with_its_vehicle_and_undo_brings_them_back(kind, presence, south_first, north, south, resources):
    out = sent(kind, ENGINE, 30, with_members=True)
    batches = [(north, arrivals()), (south, [out])]
    for phone, entries in reversed(batches) if south_first else batches:
        phone.send(*entries)
    assert set(presences(resources).values()) == {presence}
    south.send(sent("struck", ENGINE, 31, entry=out["id"], reason="Undone at once"))
    assert set(presences(resources).values()) == {"on_site"}
    assert [each["flags"] for each in resources().values()] == [[], [], []]


def test_an_out_that_does_not_say_so_takes_nobody_along(north, resources):
    north.send(*arrivals(), sent("went_off_site", ENGINE, 30))
    assert presences(resources) == {"Engine 12": "off_site", "Ana": "on_site", "Ben": "on_site"}


def test_a_gate_that_knew_the_crew_gets_no_copies(north, app, incident):
    north.send(*arrivals())
    north.send(*all_go_out(30))
    with app.app_context():
        assert len(records.whole_log(incident.id)) == 6


def test_one_who_went_out_alone_does_not_come_back_with_it(north, south, resources):
    north.send(*arrivals(), sent("went_off_site", ANA, 10))
    south.send(*(sent(kind, ENGINE, n, with_members=True) for kind, n in (("went_off_site", 30), ("seen", 60))))
    assert presences(resources) == {"Engine 12": "on_site", "Ana": "off_site", "Ben": "on_site"}


def test_late_news_that_a_member_was_missing_takes_back_their_out(north, south, resources):
    north.send(*arrivals())
    south.send(sent("went_off_site", ENGINE, 30, with_members=True))
    report = sent("accounted_for", ANA, 20, missing=True)
    north.send(report)
    assert presences(resources) == {"Engine 12": "off_site", "Ana": "on_site", "Ben": "off_site"}
    north.send(sent("struck", ANA, 40, entry=report["id"], reason="The wrong Ana"))
    assert set(presences(resources).values()) == {"off_site"}


def test_one_who_joined_later_or_was_seen_later_stays_in(north, south, resources):
    engine, ana, _ = arrivals()
    north.send(engine, ana, sent("seen", ANA, 35), sent("checked_in", BEN, 40, name="Ben", aboard=ENGINE))
    south.send(sent("went_off_site", ENGINE, 30, with_members=True))
    assert presences(resources) == {"Engine 12": "off_site", "Ana": "on_site", "Ben": "on_site"}


def test_it_carries_from_a_team_through_its_vehicles(north, south, resources):
    north.send(sent("checked_in", TEAM, 0, name="ST 1", formation="strike_team"), *arrivals())
    north.send(sent("corrected", ENGINE, 3, team=TEAM))
    south.send(sent("went_off_site", TEAM, 30, with_members=True))
    assert set(presences(resources).values()) == {"off_site"}


def test_two_vehicles_that_are_aboard_each_other_still_save(north, resources):
    north.send(
        sent("checked_in", ENGINE, 0, name="Engine 12", kind="Engine", aboard=TEAM),
        sent("checked_in", TEAM, 0, name="Barge", kind="Boat", aboard=ENGINE),
    )
    assert north.send(sent("went_off_site", ENGINE, 30, with_members=True)) == ["recorded"]
    assert set(presences(resources).values()) == {"off_site"}


@pytest.mark.parametrize(("north_at", "south_at"), [(300, 310), (310, 300)])
def test_changing_the_time_of_a_return_keeps_the_first_stay(north_at, south_at, north, south, app, incident, resources):
    def came(recorded, happened):
        was = {"checked_in_at": at(recorded)}
        return [
            sent("checked_in", ANA, recorded, name="Ana"),
            sent("corrected", ANA, recorded + 1, checked_in_at=at(happened), was=was),
        ]

    north.send(*came(north_at, 0), sent("went_off_site", ANA, north_at + 2, happened_at=at(120)))
    south.send(*came(south_at, 180))
    assert spans(app, incident, ANA) == [("on_site", at(0)), ("off_site", at(120)), ("on_site", at(180))]
    assert (resources()["Ana"]["fields"]["checked_in_at"], resources()["Ana"]["flags"]) == (at(0), [])


def test_the_overview_counts_the_people_who_checked_out_and_not_one_who_is_back(north, desk):
    north.send(arrivals()[0], sent("checked_in", ANA, 1, name="Ana"))
    north.send(sent("checked_out", ENGINE, 30), sent("checked_out", ANA, 30), sent("seen", ANA, 40))
    page = desk.open("").text
    assert "1 person in" in page
    assert "3 checked out" in page
