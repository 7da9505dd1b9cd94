"""Who is here, one rule at a time."""

import pytest

from app.rules.core.record import tours_of
from app.rules.demob.road import on_the_road
from app.rules.resources import gate
from app.rules.resources.headcount import Count, Teams
from app.rules.resources.operations import no_operations
from app.rules.resources.presence import presence_spans
from app.rules.roll_call import tally
from app.rules.roll_call.schedule import calls
from tests.support.cast import ANA, ENGINE, at, author, entry, record, subject

ALL = author("recorder demob command supply ground_support resources arriving")


def ana(*told, **fields):
    """Ana checks in at minute 0. Each thing told after that is a minute, a kind, and perhaps its data."""
    return record(entry(ALL, "checked_in", 0, ANA, name="Ana", **fields), *later(ANA, *told))


def later(about, *told):
    return [entry(ALL, kind, minute, about, **(data[0] if data else {})) for minute, kind, *data in told]


def spans(resource):
    return [(span.start, span.presence) for span in presence_spans(tours_of(resource))]


def outcome(resource):
    return resource["stage"], resource["presence"], resource["flags"]


def roll(resources, started):
    operations = no_operations()
    operations["roll_calls"].append({"at": at(started), "by": "C", "rack": None, "rack_name": None, "minutes": None})
    return tally.take(Teams(resources), calls(operations, at(900))[0], {})


@pytest.mark.parametrize(
    "sighting",
    [
        ("seen",),
        ("back_on_site",),
        ("checked_in", {"name": "Ana"}),
        ("shift_started",),
        ("status_changed", {"status": "assigned"}),
        ("accounted_for", {"saw": []}),
    ],
    ids=lambda sighting: sighting[0],
)
def test_a_sighting_after_going_out_is_a_return(sighting):
    back = ana((60, "went_off_site"), (120, *sighting))
    assert spans(back) == [(at(0), "on_site"), (at(60), "off_site"), (at(120), "on_site")]
    assert outcome(back) == ("checked_in", "on_site", [])


@pytest.mark.parametrize(
    "word",
    [
        ("status_changed", {"status": "rest"}),
        ("accounted_for", {"missing": True}),
        ("accounted_for", {"people": 0}),
        ("accounted_for", {"away": True}),
        ("checked_in", {"name": "Ana", "checked_in_at": at(5), "by_radio": True}),
    ],
)
def test_these_are_no_return(word):
    assert ana((60, "went_off_site"), (120, *word))["presence"] == "off_site"


def test_a_movement_counts_from_when_it_happened_and_never_from_the_future():
    moved = ana((200, "went_off_site", {"happened_at": at(60)}), (300, "back_on_site", {"happened_at": at(900)}))
    assert spans(moved) == [(at(0), "on_site"), (at(60), "off_site"), (at(300), "on_site")]


def test_an_out_that_is_dated_before_a_sighting_leaves_them_on_site():
    assert ana((100, "seen"), (200, "went_off_site", {"happened_at": at(60)}))["presence"] == "on_site"


def test_one_who_is_seen_with_no_check_in_is_counted_named_and_flagged():
    stranger = record(*later(ANA, (5, "seen", {"name": "Ana"})))
    assert outcome(stranger) == ("expected", "on_site", ["no_check_in"])
    assert (stranger["fields"], Teams([stranger]).count().people) == ({"name": "Ana"}, 1)


def test_one_who_is_seen_after_their_check_in_was_struck_is_on_the_list_again():
    struck = ana((1, "struck"))
    assert outcome(struck) == ("struck", "gone", [])
    seen = ana((1, "struck"), (30, "seen"))
    assert (outcome(seen), seen["fields"]["name"]) == (("expected", "on_site", ["no_check_in"]), "Ana")


def test_one_who_is_seen_after_a_check_out_is_counted_and_flagged_until_a_new_tour():
    told = [(60, "checked_out"), (120, "seen")]
    assert outcome(ana(*told)) == ("released", "on_site", ["seen_after_release"])
    again = ana(*told, (130, "checked_in", {"name": "Ana"}))
    assert outcome(again) == ("checked_in", "on_site", [])
    assert spans(again) == [(at(0), "on_site"), (at(60), "gone"), (at(120), "on_site")]


def test_one_who_works_remotely_is_on_site_only_if_seen_in_person():
    assert ana((5, "shift_started"), (6, "status_changed", {"status": "assigned"}), remote=True)["presence"] == "remote"
    assert ana((5, "seen"), remote=True)["presence"] == "on_site"
    assert ana((5, "seen"), (9, "went_off_site"), remote=True)["presence"] == "remote"


def test_a_check_out_at_the_gate_is_complete():
    engine = record(
        entry(ALL, "checked_in", 0, name="Engine 12", kind="Engine"),
        *later(ENGINE, (1, "shift_started"), (600, "checked_out")),
    )
    assert (*outcome(engine), engine["holds"]) == ("released", "gone", [], [])
    assert on_the_road(Teams([engine]), at(9000)) == []


@pytest.mark.parametrize(
    ("danger", "holds"),
    [
        (("accounted_for", {"missing": True}), ["missing"]),
        (("inspected", {"failed": [8]}), ["inspection"]),
        (("property_issued", {"unit": "supply", "item": "Radio"}), ["property:supply"]),
        (("kept_back", {"reason": "Only medic"}), ["critical"]),
        (("checkout_opened", {"units": ["supply"]}), ["approval", "release", "signoff:supply"]),
    ],
    ids=lambda each: each[0],
)
def test_a_check_out_at_the_gate_with_a_real_danger_is_flagged(danger, holds):
    gone = ana((10, *danger), (60, "checked_out"))
    assert [cause.split()[1] for cause in gone["causes"]["released_with_holds"]] == holds
    assert gone["presence"] == "gone"


CLEARED = [(10, "release_approved"), (11, "checkout_opened", {"units": []})]


@pytest.mark.parametrize("scan", ["went_off_site", "checked_out"])
def test_once_signed_ahead_the_scan_out_is_the_departure(scan):
    assert outcome(ana(*CLEARED, (12, "release_signed"))) == ("checking_out", "on_site", [])
    gone = ana(*CLEARED, (12, "release_signed"), (60, scan))
    assert outcome(gone) == ("released", "gone", [])
    assert [each.resource["id"] for each in on_the_road(Teams([gone]), at(70))] == [ANA]


def test_one_who_is_signed_ahead_but_has_not_rested_is_only_off_site():
    told = [*CLEARED, (12, "release_signed"), (13, "travel_planned", {"last_shift_end": at(0)})]
    assert outcome(ana(*told, (60, "went_off_site"))) == ("checking_out", "off_site", [])
    assert outcome(ana(*told, (8 * 60, "went_off_site"))) == ("released", "gone", [])


def crew(*told):
    """An engine of four with Ana and Ben aboard. Each thing told is a name, a minute and a kind."""
    given = {"Engine 12": {"kind": "Engine", "personnel": 4}, "Ana": {"aboard": ENGINE}, "Ben": {"aboard": ENGINE}}
    lines = []
    for name, fields in given.items():
        own = later(subject(name), *(rest for who, *rest in told if who == name))
        lines.append(record(entry(ALL, "checked_in", 0, subject(name), name=name, **fields), *own))
    return Teams(lines)


def along(teams):
    return [each["fields"]["name"] for each in gate.along(teams, teams.by_id[ENGINE], {})]


def test_a_vehicle_takes_along_only_those_who_are_with_it():
    assert along(crew()) == ["Engine 12", "Ana", "Ben"]
    alone = ("Ana", 10, "went_off_site")
    assert (along(crew(alone)), crew(alone).count()) == (["Engine 12", "Ben"], Count(1, 3, off_site=1))
    out = crew(alone, ("Engine 12", 20, "went_off_site"), ("Ben", 20, "went_off_site"))
    assert (along(out), out.count()) == (["Engine 12", "Ben"], Count(off_site=4))
    assert along(crew(("Ben", 5, "accounted_for", {"missing": True}))) == ["Engine 12", "Ana"]


def test_a_roll_call_is_of_those_on_site_when_it_began():
    back = ana((10, "went_off_site"), (20, "seen"))
    assert (roll([back], 15).people, roll([back], 25).people) == (0, 1)


@pytest.mark.parametrize("kind", ["went_off_site", "checked_out"])
@pytest.mark.parametrize("said", [{}, {"happened_at": at(10)}], ids=["now", "dated back"])
def test_going_out_during_a_roll_call_is_no_answer_to_it(kind, said):
    result = roll([ana((60, kind, said))], 30)
    assert (result.people, result.unaccounted) == (1, 1)


def test_a_return_that_is_dated_back_during_a_roll_call_is_called():
    assert roll([ana((10, "went_off_site"), (60, "back_on_site", {"happened_at": at(20)}))], 30).unaccounted == 1
