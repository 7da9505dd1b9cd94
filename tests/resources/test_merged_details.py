"""The record that is merged into keeps its details, and the duplicate fills its blanks."""

from dataclasses import replace
from random import Random

import pytest

from app.rules.engine.fold import in_order
from app.rules.engine.merging import owed_to_survivor
from tests.parity.test_overlay_twins import on_a_phone, on_the_server
from tests.support.cast import ENGINE, at, entry, record, sent, subject
from tests.support.twin import call_all

TWIN = subject("Twin")
MERGE = 100


def kept(kind, minute, /, **data):
    return entry("recorder", kind, minute, ENGINE, **data)


def twin(kind, minute, /, **data):
    return entry("recorder", kind, minute, TWIN, **data)


def copies(*entries, minute=MERGE):
    merge = replace(twin("seen", minute), kind="merged", data={"into": ENGINE})
    history = in_order([*entries, merge])
    return list(owed_to_survivor(record(*history), history))


@pytest.mark.parametrize("minute", [0, 20, MERGE + 10], ids=["earlier", "later", "after the merge"])
def test_the_kept_details_stand_unflagged_whenever_the_duplicate_checked_in(minute):
    ours = {"name": "Engine 12", "agency": "Red Mesa FD", "kind": "Engine", "personnel": 4}
    theirs = {"name": "Eng 12", "agency": "RMFD", "kind": "Gizmo", "resource_class": "equipment", "personnel": 3}
    merged = record(kept("checked_in", 10, **ours), *copies(twin("checked_in", minute, **theirs, contact="555-0112")))
    assert merged["fields"] == ours | {"contact": "555-0112", "checked_in_at": at(min(minute, 10))}
    assert merged["flags"] == []


def test_a_correction_to_the_duplicate_counts_only_if_it_was_made_after_the_merge():
    theirs = [twin("checked_in", 5, name="E"), twin("corrected", 6, name="E12"), twin("corrected", 110, type="3")]
    merged = record(kept("checked_in", 0, name="Engine 12", type="1"), *copies(*theirs))
    assert (merged["fields"]["name"], merged["fields"]["type"]) == ("Engine 12", "3")


def test_a_second_duplicate_fills_only_what_the_first_left_blank():
    first = copies(twin("checked_in", 9, name="E12", contact="555-0112"))
    second = copies(twin("checked_in", 5, name="E", contact="555-0199", type="3"), minute=MERGE + 5)
    fields = record(kept("checked_in", 0, name="Engine 12"), *first, *second)["fields"]
    assert (fields["contact"], fields["type"]) == ("555-0112", "3")


def test_what_the_duplicate_gave_can_be_cleared_and_retimed_unflagged():
    entries = [kept("checked_in", 10, name="Engine 12"), *copies(twin("checked_in", 0, name="E12", contact="555-0112"))]
    was = {"contact": "555-0112", "checked_in_at": at(0)}
    merged = record(*entries, kept("corrected", 110, contact=None, checked_in_at=at(5), was=was))
    assert (merged["fields"], merged["flags"]) == ({"name": "Engine 12", "checked_in_at": at(5)}, [])


@pytest.mark.parametrize("settled_by", ["corrected", "crew_changed"])
def test_a_higher_head_count_that_is_set_aside_is_flagged_until_someone_gives_the_number(settled_by):
    entries = [kept("checked_in", 0, name="Engine 12", personnel=3)]
    entries += copies(twin("checked_in", 5, name="E12", personnel=5))
    assert (record(*entries)["fields"]["personnel"], record(*entries)["flags"]) == (3, ["conflict:personnel"])
    settled = record(*entries, kept(settled_by, 110, personnel=4))
    assert (settled["fields"]["personnel"], settled["flags"]) == (4, [])


def test_one_that_was_only_expected_keeps_its_name_and_takes_the_gates_count():
    expected = replace(kept("checked_in", 0, name="Engine 12", personnel=4), kind="expected")
    fields = record(expected, *copies(twin("checked_in", 5, name="E12", personnel=6)))["fields"]
    assert (fields["name"], fields["personnel"]) == ("Engine 12", 6)


def test_the_desk_keeps_this_ones_name_and_warns_of_fewer_people(desk, gate):
    gate.send(sent("checked_in", TWIN, 5, name="Engnie 12", vehicle=True, personnel=5))
    page = desk.submit(f"duplicates/{ENGINE}/{TWIN}", keep=ENGINE)
    assert "Its number of people is 3, and the other record's was 5." in page.text
    assert gate.records()[ENGINE]["fields"]["name"] == "Engine 12"


def any_entry(random, about, minute):
    choices = {"kind": ["Engine", "Crew", "Gizmo"], "personnel": [2, 3, 5], "vehicle": [True, False]}
    data = {name: random.choice(values) for name, values in choices.items() if random.random() < 0.5}
    kind = random.choice(["checked_in", "corrected", "crew_changed"])
    if kind == "crew_changed":
        return about(kind, minute, personnel=random.randint(1, 6))
    if kind == "corrected":
        return about(kind, minute, **(data or {"personnel": None}))
    return about(kind, minute, name="Engine 12", **data)


def test_a_phone_agrees_on_the_key_fields_of_a_merged_record():
    random, days = Random(5), []
    for _ in range(300):
        minutes = iter(random.sample(range(1, 200, 2), 10))
        pulled = [kept("checked_in", next(minutes) % 20 - 0.5, name="Engine 12")]
        pulled += [any_entry(random, kept, next(minutes)) for _ in range(random.randint(0, 2))]
        pulled += copies(*(any_entry(random, twin, next(minutes)) for _ in range(random.randint(1, 4))))
        days.append((pulled, [any_entry(random, kept, next(minutes)) for _ in range(random.randint(1, 2))]))
    answers = call_all([on_a_phone(pulled, unsent) for pulled, unsent in days])
    assert answers == [on_the_server([*pulled, *unsent]) for pulled, unsent in days]
