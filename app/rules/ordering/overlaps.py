"""Mileage legs that cover the same road, and how many of each one's miles count."""

import re
from collections.abc import Collection
from itertools import combinations
from typing import Literal, NamedTuple

from app.rules.core.record import Step
from app.rules.core.search import plain
from app.rules.ordering.road_logs import Leg, have_other_routes

# A reading below this may be a trip meter's, which goes back to 0. A higher one is passed only once.
TRIP_METER_LIMIT = 1000

# `shared`: the common miles count on the other leg. `replaced`: none of its miles count. `doubtful`: all of both do.
Verdict = Literal["shared", "replaced", "doubtful"]
# The ids of two entries that a person has said are separate costs.
Pair = frozenset[str]


class Overlap(NamedTuple):
    leg: Leg
    other: Leg
    verdict: Verdict


class MileageLog:
    """One order's legs, with those that overlap."""

    def __init__(self, legs: list[Leg], resource_name: str = "", separate: Collection[Pair] = ()) -> None:
        """A leg that names no vehicle is taken for one of `resource_name`."""
        self.legs, self._resource_name = legs, resource_name
        found = []
        for earlier, later in combinations(legs, 2):
            if not share_readings(earlier, later) or frozenset({earlier.id, later.id}) in separate:
                continue
            verdict = self._verdict(earlier, later)
            if verdict == "replaced":
                found.append(Overlap(earlier, later, verdict))
            elif verdict:
                found.append(Overlap(later, earlier, verdict))
        replacements = {each.leg: each for each in found if each.verdict == "replaced"}
        # A leg that is replaced takes no miles from any other.
        others = [each for each in found if each.leg not in replacements and each.other not in replacements]
        self.overlaps = [*replacements.values(), *others]
        self._found = found

    def rivals(self, leg: Leg) -> list[Leg]:
        """Lists every leg that this one must be told from to count in full. Empty if it is not in doubt."""
        if not any(each.leg is leg for each in self.overlaps):
            return []
        return [each.other for each in self._found if each.leg is leg]

    def miles(self, leg: Leg) -> int | None:
        """Returns the miles of a leg that count on no other. None for a leg with no length."""
        if leg.miles is None:
            return None
        own = [each for each in self.overlaps if each.leg is leg]
        if any(each.verdict == "replaced" for each in own):
            return 0
        shared = sorted((each.other.start, each.other.end or 0) for each in own if each.verdict == "shared")
        miles, reached = 0, leg.start
        for start, end in shared:
            miles += max(0, start - reached)
            reached = max(reached, end)
        return miles + max(0, leg.start + leg.miles - reached)

    def _verdict(self, earlier: Leg, later: Leg) -> Verdict | None:
        """Judges two legs whose readings overlap. None if they are plainly two drives."""
        is_odometer = min(earlier.start, later.start) >= TRIP_METER_LIMIT
        are_both_named = bool(earlier.vehicle and later.vehicle)
        if not self._are_of_one_vehicle(earlier, later):
            if is_odometer and not are_both_named:
                return "shared"
            if have_one_source(earlier.step, later.step):
                return None
            if is_odometer or (earlier.day == later.day and not are_both_named):
                return "doubtful"
            return None
        if not is_odometer and self._was_reset_between(earlier, later):
            return _on_a_trip_meter(earlier, later)
        # An odometer cannot start two drives at one reading, so the later entry is a correction.
        if earlier.start == later.start and earlier.end != later.end and plain(earlier.vehicle) == plain(later.vehicle):
            return "replaced"
        return "shared"

    def _are_of_one_vehicle(self, one: Leg, other: Leg) -> bool:
        return same_vehicle(one.vehicle or self._resource_name, other.vehicle or self._resource_name)

    def _was_reset_between(self, one: Leg, other: Leg) -> bool:
        """Tells whether the vehicle's meter went back to 0 after the first of the two was driven, and by the second."""
        driven = sorted(self.legs, key=lambda leg: leg.day)
        first, second = sorted([driven.index(one), driven.index(other)])
        return any(leg.start == 0 and self._are_of_one_vehicle(leg, one) for leg in driven[first + 1 : second + 1])


def share_readings(one: Leg, other: Leg) -> bool:
    """Tells whether both legs are finished, and have at least a mile of the odometer in common."""
    if not one.miles or not other.miles:
        return False
    return max(one.start, other.start) < min(one.start + one.miles, other.start + other.miles)


def have_one_source(one: Step, other: Step) -> bool:
    """Tells whether two lines of a road log came from one phone, or both from the desk."""
    return bool(one["data"].get("device") == other["data"].get("device"))


def same_vehicle(one: str, other: str) -> bool:
    """Tells whether two names are one vehicle's: `Engine 12` is also `E-12`, `Eng 12` and `12`."""
    if plain(one) == plain(other):
        return True
    one_parts, other_parts = (re.fullmatch(r"(\D*)(\d+)", plain(name)) for name in (one, other))
    if not one_parts or not other_parts or one_parts[2] != other_parts[2]:
        return False
    return one_parts[1].startswith(other_parts[1]) or other_parts[1].startswith(one_parts[1])


def _on_a_trip_meter(earlier: Leg, later: Leg) -> Verdict | None:
    """Judges two legs of one vehicle whose readings say nothing, since its meter was reset between them."""
    if earlier.day != later.day:
        return None
    have_the_same_readings = earlier.readings == later.readings
    if not have_one_source(earlier.step, later.step):
        return "shared" if have_the_same_readings else "doubtful"
    if have_the_same_readings and not have_other_routes(earlier.step, later.step):
        return "doubtful"
    return None
