"""Operational periods, shifts, rest, and where a card stands."""

from random import Random

import pytest

from app.rules.core import times
from app.rules.overview import deadlines
from app.rules.resources import board, operations, shifts
from tests.roll_call.test_tally import BRANCH, EAST, RACKS, line
from tests.support.cast import INCIDENT, at, entry, record
from tests.support.twin import call_all

HOUR = 60
LIMITS = operations.no_operations()["limits"]


def worked(*spans):
    """Each span is its starting and ending hour; None leaves it open."""
    marks = [
        (hour * HOUR, kind, {})
        for span in spans
        for hour, kind in zip(span, ("shift_started", "shift_ended"), strict=True)
        if hour is not None
    ]
    return line("Ana", *marks)


def test_periods_follow_on_and_a_new_length_cuts_the_present_one_short():
    settings = [
        entry("resources", "periods_set", hour, INCIDENT, start=at(hour * HOUR), hours=n)
        for hour, n in ((0, "12"), (30, "24"))
    ]
    found = operations.periods(record(*settings)["operations"], at(55 * HOUR))
    assert [(period.start, period.end) for period in found] == [
        (at(start * HOUR), at(end * HOUR)) for start, end in ((0, 12), (12, 24), (24, 30), (30, 54), (54, 78))
    ]


def test_a_shift_that_is_both_scanned_and_typed_counts_once():
    typed = (9 * HOUR, "shift_worked", {"start": at(0), "end": at(8 * HOUR)})
    steps = line("Ana", (HOUR, "shift_started", {}), typed, (20 * HOUR, "shift_started", {}))["steps"]
    assert [(shift.hours, shift.open) for shift in shifts.shifts(steps, at(22 * HOUR))] == [(8, False), (2, True)]


@pytest.mark.parametrize(
    ("spans", "hour", "tired"),
    [
        ([(0, 16), (24, None)], 30, False),
        ([(0, None)], 16, False),
        ([(0, None)], 17, True),
        ([(0, 12), (17, None)], 18, True),
        ([(0, 12), (18, None)], 19, False),
        ([(0, 4), (5, None)], 9, False),
    ],
)
def test_two_hours_of_work_need_one_of_rest(spans, hour, tired):
    assert bool(deadlines.fatigue(worked(*spans), LIMITS, at(hour * HOUR))) == tired


def test_the_fifteenth_day_is_too_many_unless_a_day_off_was_taken_or_the_limit_is_higher():
    every_day, now = [(day * 24, day * 24 + 10) for day in range(15)], at((14 * 24 + 11) * HOUR)
    assert deadlines.fatigue(worked(*every_day), LIMITS, now) == "On day 15 with no day off"
    assert deadlines.fatigue(worked(*every_day[:6], *every_day[7:]), LIMITS, now) is None
    assert deadlines.fatigue(worked(*every_day), LIMITS | {"most_days": 21}, now) is None


def test_the_phone_and_the_desk_put_a_card_in_the_same_rack():
    random, cases = Random(219), []
    for _ in range(200):
        racks = {
            key: rack | {"removed": random.random() < 0.2, "kind": random.choice(("staging", "group"))}
            for key, rack in RACKS.items()
        }
        moves = [
            (
                n,
                "status_changed",
                {"status": random.choice(("rest", "assigned")), "rack": random.choice((EAST, BRANCH, None))},
            )
            for n in range(random.randint(0, 2))
        ]
        names = {
            name: random.choice(("Division  east", "Branch I", "Gate", None)) for name in ("assignment", "location")
        }
        cases.append([(resource := line("Ana", *moves, **names))["fields"], resource["steps"], racks])
    expected = [{"rack": (place := board.placement(*case)).rack, "status": place.status} for case in cases]
    assert call_all([["placement", *case] for case in cases]) == expected


def test_a_later_typed_shift_does_not_end_one_that_was_scanned():
    typed = (11 * HOUR, "shift_worked", {"start": at(9 * HOUR), "end": at(10 * HOUR)})
    assert shifts.on_shift(line("Ana", (0, "shift_started", {}), typed)["steps"])


@pytest.mark.parametrize("spelled", [at(0), at(0).lower(), f" {at(0)}", "2026-07-04T14:00Z", "2026-07-04 08:00-06:00"])
def test_every_spelling_of_an_instant_gives_one_stamp(spelled):
    assert times.restamp(spelled) == at(0)


def test_what_only_looks_like_a_stamp_is_refused():
    with pytest.raises(ValueError, match="ISO 8601"):
        times.restamp("2026-02-30T14:00:00.000000Z")
