"""What a resource's entries add up to: its details, its flags and its tours."""

from dataclasses import replace
from itertools import combinations

import pytest

from app.rules.engine.fold import fold, fold_arrival
from tests.support.cast import ENGINE, TEAM, at, author, entry, record

NORTH = author("recorder", "North", "North Staging", "staging")
BASE = author("recorder", "Base", "Fairgrounds", "base")


def arrived(**data):
    return entry(NORTH, "checked_in", 0, **{"name": "Engine 12", **data})


def cleared():
    return [arrived(), entry("command", "release_approved", 1), entry("demob", "checkout_opened", 2, units=["supply"])]


def test_two_gates_make_one_resource_that_keeps_its_first_arrival():
    engine = record(entry(BASE, "checked_in", 30, name="engine 12", personnel=4), arrived())
    assert (engine["fields"]["checked_in_at"], engine["fields"]["location"]) == (at(0), "North Staging")
    assert (engine["fields"]["personnel"], engine["flags"]) == (4, [])


def test_a_radio_check_in_carries_its_earlier_time():
    assert record(arrived(checked_in_at=at(-90)))["fields"]["checked_in_at"] == at(-90)


def test_the_tag_read_on_the_way_out_gives_a_name_only_until_a_check_in_does():
    left = entry("kiosk", "went_off_site", 60, name="E-12")
    assert (record(left)["fields"], record(left)["flags"]) == ({"name": "E-12"}, ["no_check_in"])
    assert (record(arrived(), left)["fields"]["name"], record(arrived(), left)["flags"]) == ("Engine 12", [])


def test_edits_to_different_fields_both_survive():
    engine = record(arrived(), entry(NORTH, "corrected", 1, agency="A"), entry(BASE, "corrected", 2, leader="B"))
    assert (engine["fields"]["agency"], engine["fields"]["leader"], engine["flags"]) == ("A", "B", [])


def test_the_later_of_two_unseen_edits_wins_and_is_flagged_until_someone_settles_it():
    entries = [
        arrived(personnel=3),
        entry(NORTH, "corrected", 1, personnel=4, was={"personnel": 3}),
        entry(BASE, "corrected", 2, personnel=5, was={"personnel": 3}),
    ]
    assert (record(*entries)["fields"]["personnel"], record(*entries)["flags"]) == (5, ["conflict:personnel"])
    assert record(*entries, entry("resources", "corrected", 3, personnel=4, was={"personnel": 5}))["flags"] == []


def test_two_gates_that_disagree_are_flagged():
    assert record(arrived(personnel=3), entry(BASE, "checked_in", 1, name="Engine 12", personnel=4))["flags"] == [
        "conflict:personnel"
    ]


def test_an_old_tag_at_a_second_gate_does_not_undo_a_new_call_sign():
    renamed = entry(NORTH, "corrected", 1, name="Engine 912")
    engine = record(arrived(), renamed, entry(BASE, "checked_in", 2, name="Engine 12"))
    assert (engine["id"], engine["fields"]["name"], engine["flags"]) == (ENGINE, "Engine 912", [])


def test_a_correction_before_its_check_in_arrives_is_kept_and_flagged():
    correction = entry(BASE, "corrected", 5, personnel=4)
    assert (record(correction)["stage"], record(correction)["flags"]) == ("expected", ["no_check_in"])
    assert (record(correction, arrived())["fields"]["personnel"], record(correction, arrived())["flags"]) == (4, [])


def test_a_release_with_holds_is_flagged_until_the_signature_turns_out_made_in_time():
    entries = [*cleared(), entry("demob", "released", 10)]
    assert (record(*entries)["stage"], record(*entries)["flags"]) == ("released", ["released_with_holds"])
    assert record(*entries, entry("supply", "signed_off", 9, unit="supply"))["flags"] == []
    assert record(*entries, entry("supply", "signed_off", 11, unit="supply"))["flags"] == ["released_with_holds"]


def test_a_failure_that_surfaces_after_a_reviewed_release_raises_the_flag_again():
    entries = [*cleared(), entry("demob", "released", 10)]
    flag = "released_with_holds"
    entries.append(entry("demob", "reviewed", 20, flag=flag, causes=record(*entries)["causes"][flag]))
    assert record(*entries)["flags"] == []
    failed = entry("ground_support", "inspected", 5, failed=[8])
    assert record(*entries, failed)["flags"] == [flag, "unsafe_vehicle_released"]


def test_home_without_a_release_is_flagged():
    assert "home_without_release" in record(arrived(), entry("member", "arrived_home", 5))["flags"]


def test_a_recorder_cannot_strike_a_failed_inspection():
    failed = entry("ground_support", "inspected", 1, failed=[8])
    engine = record(arrived(), failed, entry(NORTH, "struck", 2, entry=failed.id))
    assert ("inspection" in engine["holds"], engine["flags"]) == (True, ["strike_refused"])


def test_a_kiosk_undoes_its_own_check_in_and_no_other():
    own, other = entry("kiosk", "checked_in", 0, name="Ana"), arrived()
    assert record(own, entry("kiosk", "struck", 1, entry=own.id))["stage"] == "struck"
    assert record(other, entry("kiosk", "struck", 1, entry=other.id))["stage"] == "checked_in"


def test_a_strike_that_names_no_entry_strikes_the_check_in_and_can_itself_be_struck():
    entries = [arrived(), entry(BASE, "checked_in", 1, name="Engine 12"), entry("resources", "struck", 2)]
    assert (record(*entries)["stage"], record(*entries)["fields"]["name"]) == ("struck", "Engine 12")
    assert record(*entries, entry("resources", "struck", 3, entry=entries[-1].id))["stage"] == "checked_in"


def test_a_signature_for_a_struck_resource_is_flagged():
    entries = [arrived(), entry(NORTH, "struck", 1), entry("supply", "signed_off", 2, unit="supply")]
    assert record(*entries)["flags"] == ["no_check_in"]


def test_a_new_tour_keeps_who_it_is_and_not_its_old_order():
    first = arrived(agency="Red Mesa", order_number="E-12")
    engine = record(first, entry("demob", "released", 1), entry(BASE, "checked_in", 2, name="Engine 12"))
    assert (engine["fields"]["agency"], engine["fields"]["checked_in_at"]) == ("Red Mesa", at(2))
    assert ("order_number" in engine["fields"], engine["past_tours"][0]["fields"]["order_number"]) == (False, "E-12")


def test_a_scan_at_a_gate_that_missed_the_release_is_flagged():
    entries = [*cleared(), entry("supply", "signed_off", 3, unit="supply"), entry("demob", "released", 10)]
    assert record(*entries, entry(NORTH, "seen", 5))["flags"] == []
    assert record(*entries, entry(NORTH, "seen", 60))["flags"] == ["seen_after_release"]
    assert record(*entries, entry(NORTH, "seen", 60), entry(BASE, "checked_in", 70, name="Engine 12"))["flags"] == []


def test_an_undone_return_leaves_the_tour_before_as_it_was():
    back = entry(BASE, "checked_in", 20, name="Engine 12")
    later = [back, entry(BASE, "corrected", 21, personnel=2), entry(BASE, "struck", 22, entry=back.id)]
    before = [arrived(personnel=4), entry("demob", "released", 10)]
    assert record(*before, *later)["fields"] == record(*before)["fields"]


def test_calling_it_no_vehicle_afterwards_does_not_undo_a_missed_inspection():
    entries = [arrived(vehicle=True), *cleared()[1:], entry("supply", "signed_off", 3, unit="supply")]
    entries += [entry("demob", "released", 10), entry(NORTH, "corrected", 20, vehicle=False)]
    assert record(*entries)["flags"] == ["released_with_holds"]


def test_a_refusal_made_after_the_release_is_flagged():
    entries = [*cleared(), entry("supply", "signed_off", 3, unit="supply"), entry("demob", "released", 10)]
    refusal = entry("supply", "sign_refused", 15, unit="supply", reason="Pump missing")
    assert record(*entries, refusal)["flags"] == ["held_after_release"]


@pytest.mark.parametrize("marks", [(), ("order_wanted",), ("revoked_tag",)])
def test_the_quick_fold_of_one_check_in_is_the_whole_fold(marks):
    details = {"vehicle": True, "team": TEAM, "checked_in_at": at(-5), "location": "Camp", "remote": True}
    details |= {"trainee": True, "formation": "strike_team", "order": "E-1", "unconfirmed": True, "tag": "x"}
    for who in (NORTH, author("kiosk")):
        for given in (each for count in (0, 1, 2, len(details)) for each in combinations(details.items(), count)):
            check_in = replace(entry(who, "checked_in", 0, name="Engine 12", **dict(given)), marks=marks)
            assert fold_arrival(check_in) == fold([check_in])
