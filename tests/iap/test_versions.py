"""Drafts, periods and approved versions."""

from dataclasses import replace

import pytest

from app.actions.iap import approving, editing
from app.rules.core.errors import RefusedError
from app.store import action_plans
from tests.iap.section import CHIEF, DIVISION_A, DIVISION_B

OTHER = replace(CHIEF, id="other", name="Nell Avery")


def test_a_card_moved_on_the_board_changes_the_draft_204_but_not_the_approved_one(section):
    engine = section.check_in("Engine 12", assignment="Division A")
    section.approve()
    section.do("status_changed", engine, status="assigned", rack=DIVISION_B)
    plan = section.plan()
    assert ["resources" in plan.draft("ics204", rack).values for rack in (DIVISION_A, DIVISION_B)] == [False, True]
    assert ["resources" in plan.issued("ics204", rack).values for rack in (DIVISION_A, DIVISION_B)] == [True, False]


def test_a_change_makes_a_new_version_and_the_old_one_stays(section):
    section.type("ics208", message=" Watch for  snags\\ \N{EVERGREEN TREE}")
    first = section.approve()
    assert section.approve() == []
    section.type("ics208", message="Drink water")
    assert [(sheet.name, sheet.approval.version) for sheet in section.approve()] == [("ics208", 2)]
    old, new = (action_plans.version(section.incident.id, each) for each in section.plan().versions("ics208"))
    assert (old, new.values["message"]) == (first[-1], "Drink water")


def test_a_form_that_is_larger_than_an_entry_is_frozen_whole(section):
    section.type("ics208", message='é "' * 3999)
    (sheet,) = section.approve(("ics208", ""))
    assert section.plan().approved("ics208") == sheet


def test_nothing_is_approved_that_changed_after_the_approver_looked(section):
    seen = approving.fingerprint([section.plan().draft("ics204", DIVISION_A)])
    section.check_in("Engine 12", assignment="Division A")
    with pytest.raises(RefusedError, match="changed since you opened it"):
        section.approve(("ics204", DIVISION_A), seen=seen)


def test_a_new_period_starts_from_the_last_without_its_signature_and_then_goes_its_own_way(section):
    section.type("ics202", own_objectives="Hold the ridge", emphasis="Safety", prepared_signature="M1 1L2 2")
    assert section.plan(3).typed("ics202") == {"own_objectives": "Hold the ridge", "emphasis": "Safety"}
    section.type("ics202", period=2, emphasis=None)
    section.type("ics202", own_objectives="Fall back")
    assert section.plan(3).typed("ics202") == {"own_objectives": "Hold the ridge"}


def test_two_people_in_different_blocks_both_keep_their_work_and_in_one_block_the_second_is_told(section):
    blank = dict.fromkeys(("own_objectives", "emphasis"), editing.digest(None))
    section.type("ics202", seen=blank, own_objectives="Hold the ridge")
    section.type("ics202", by=OTHER, seen=blank, emphasis="Safety")
    with pytest.raises(editing.OvertakenError, match="Theo Banks changed “Objectives”"):
        section.type("ics202", by=OTHER, seen=blank, own_objectives="Fall back")
    assert section.plan().typed("ics202") == {"own_objectives": "Hold the ridge", "emphasis": "Safety"}
