"""One item that is out with two holders flags both, for as long as that is so."""

from itertools import permutations

import pytest

from app.store import incidents, lending, log, records
from app.store.database import reading
from app.store.upkeep import refold
from tests.support.cast import ANA, at, author, sent, subject

BEN, CAL = subject("Ben"), subject("Cal")
BOTH = {"Ana": ["Ben"], "Ben": ["Ana"]}
ROLES = "recorder supply communications resources"


def radio(holder, minute, number="K-204", **data):
    return sent(
        "property_issued", holder, minute, **{"unit": "communications", "item": "Radio", "number": number} | data
    )


def back(issue, minute):
    return sent("property_settled", issue["subject"], minute, issue=issue["id"], outcome="Returned")


def void(target, minute):
    return sent("struck", target["subject"], minute, entry=target["id"])


def flagged(resources):
    """Gives the other holders that each flagged resource names."""
    found = {}
    for each in resources:
        others = sorted(step["data"]["other_name"] for step in each["steps"] if step["kind"] == "property_clashed")
        assert ("issued_twice" in each["flags"]) == bool(others)
        if others:
            found[each["fields"]["name"]] = others
    return found


@pytest.fixture
def phone(now, join):
    phone = join(ROLES)
    phone.send(*(sent("checked_in", subject(name), name=name) for name in ("Ana", "Ben", "Cal")))
    return phone


def on(phone):
    return flagged(phone.records().values())


@pytest.mark.parametrize("ending", [None, back, void])
def test_any_order_of_arrival_gives_the_same_flags(store, now, ending):
    first = radio(ANA, 5)
    entries = [sent("checked_in", BEN, name="Ben"), first, radio(BEN, 6, "k 204")]
    entries += [ending(first, 7)] if ending else []
    outcomes = []
    for order in permutations(entries):
        incident = incidents.start("Any order", "UTC").id
        for each in (sent("checked_in", ANA, name="Ana"), *order):
            assert log.append(incident, author(ROLES), [each], received=at(60))[0]["status"] == "recorded"
        resources = records.resources(incident)
        assert flagged(resources) == ({} if ending else BOTH)
        assert list(refold.differences(incident, reading)) == []
        outcomes.append({each["id"]: (each["causes"], each["holds"], each["last_at"]) for each in resources})
    assert all(outcome == outcomes[0] for outcome in outcomes)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({}, {"number": "K-205"}),
        ({}, {"item": "Battery"}),
        ({}, {"unit": "supply"}),
        ({"number": "3"}, {"number": "3"}),
        ({"number": "", "quantity": 300}, {"number": "", "quantity": 300}),
    ],
)
def test_other_items_and_quantities_are_no_clash(phone, one, other):
    assert phone.send(radio(ANA, 5, **one), radio(BEN, 6, **other)) == ["recorded"] * 2
    assert on(phone) == {}


def test_one_holder_who_was_issued_it_twice_is_no_clash(phone):
    phone.send(radio(ANA, 5), radio(ANA, 6))
    assert on(phone) == {}


@pytest.mark.both_databases
def test_the_flag_comes_back_when_a_return_is_undone(phone):
    first = radio(ANA, 5)
    phone.send(first, radio(BEN, 6), returned := back(first, 7))
    assert on(phone) == {}
    for minute in (10, 20):
        phone.send(void(returned, minute))
        assert on(phone) == BOTH
        phone.send(returned := back(first, minute + 1))
        assert on(phone) == {}


def test_the_desk_names_the_other_holder_and_one_review_answers_both(phone, desk):
    phone.send(radio(ANA, 5), radio(BEN, 6, "K204"))
    attention = desk.open("attention").text
    assert "Radio K-204 is also issued to Ben" in attention
    assert "Radio K204 is also issued to Ana" in attention
    assert "Radio K-204 is also issued to Ben" in desk.open(f"resources/{ANA}").text
    assert "Also issued to Ana" in desk.open("property").text
    desk.submit(f"resources/{ANA}/review?flag=issued_twice")
    assert on(phone) == {}
    assert "Muster," not in desk.open(f"resources/{BEN}").text
    phone.send(radio(CAL, 8))
    assert on(phone) == {"Ana": ["Cal"], "Ben": ["Cal"], "Cal": ["Ana", "Ben"]}


def test_the_flag_follows_a_new_name_and_goes_with_a_void_check_in(phone):
    phone.send(radio(ANA, 5), radio(BEN, 6))
    phone.send(sent("corrected", BEN, 7, name="Ben Ito"))
    assert on(phone) == {"Ana": ["Ben Ito"], "Ben Ito": ["Ana"]}
    phone.send(sent("struck", BEN, 8))
    assert on(phone) == {}


def test_a_merge_makes_two_holders_one_until_it_is_undone(phone, desk):
    phone.send(radio(ANA, 5), radio(BEN, 6))
    desk.submit(f"duplicates/{ANA}/{BEN}", keep=ANA)
    assert on(phone) == {}
    page = desk.open(f"resources/{ANA}")
    desk.send(page, next(action for action in page.forms if "unmerge" in action))
    assert on(phone) == BOTH


def test_no_phone_writes_or_voids_the_servers_note(phone):
    phone.send(radio(ANA, 5), radio(BEN, 6))
    note = phone.records()[ANA]["steps"][-1]
    forged = sent("property_clashed", CAL, 7, **note["data"])
    assert phone.send(forged, sent("struck", ANA, 8, entry=note["id"])) == ["held", "recorded"]
    assert on(phone) == BOTH


def test_a_crowd_with_one_number_is_all_flagged_with_few_notes_each(phone):
    for n in range(12):
        phone.send(sent("checked_in", subject(f"P{n}"), name=f"P{n}"), radio(subject(f"P{n}"), 5 + n))
    assert [len(others) for others in on(phone).values()].count(6) == 6
    assert len(on(phone)) == 12


def test_a_holder_at_the_gate_costs_no_search_of_the_log(phone, monkeypatch):
    phone.send(radio(ANA, 5))
    monkeypatch.delattr(lending, "issues")
    arrivals = [sent("went_off_site", ANA, 6), sent("checked_in", subject("Dee"), 7, name="Dee")]
    assert phone.send(*arrivals) == ["recorded"] * 2
