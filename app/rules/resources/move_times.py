"""When each In and Out happened, and how far its time may be changed.

`pwa/src/resources/gate/retiming.ts` is its twin. A change of time is recorded after the entries that follow the one
that it changes, so these rules go by when things happened and not by the order of the steps.
"""

from typing import NamedTuple

from app.rules.core.marks import BY_ICS221
from app.rules.core.names import KindName
from app.rules.core.record import Resource, Step, Tour, steps_of, tours_of
from app.rules.resources.presence import DEPARTURES, MOVEMENTS, happened, is_sighting

GATE_KINDS: tuple[KindName, ...] = ("checked_in", *MOVEMENTS)


class Move(NamedTuple):
    at: str
    step: Step


def time_of(tour: Tour, step: Step) -> str:
    """Returns when a step happened. The tour's own fields hold any correction to its arrival."""
    if step["kind"] == "checked_in" and step is min(steps_of(tour["steps"], "checked_in"), key=happened):
        return tour["fields"].get("checked_in_at") or happened(step)
    if step["kind"] == "activity_noted":
        return min(step["data"].get("happened_at") or step["at"], step["at"])
    return happened(step)


def moves(resource: Resource) -> list[Move]:
    """Lists every step that says where it was, in the order in which they happened."""
    found = []
    for tour in tours_of(resource):
        for step in tour["steps"]:
            if is_sighting(step) or step["kind"] in ("went_off_site", *DEPARTURES):
                found.append(Move(time_of(tour, step), step))
    # Of an Out and a check-out at one moment, the Out is first, whichever was recorded first.
    return sorted(found, key=lambda move: (move.at, move.step["kind"] == "checked_out"))


class Passage(NamedTuple):
    """One pass through the gate, between the moves that limit its time."""

    # One step, or an Out and the "Not coming back" that followed it: they left only once.
    steps: list[Step]
    before: Move | None
    after: Move | None


def passage(resource: Resource, step_id: str) -> Passage:
    """Returns the passage that one of its Ins or Outs belongs to."""
    every = moves(resource)
    steps = [move.step for move in every]
    start = [step["id"] for step in steps].index(step_id)
    if start and _is_one_leaving(steps[start - 1 : start + 1]):
        start -= 1
    end = start + 2 if _is_one_leaving(steps[start : start + 2]) else start + 1
    later = every[end:]
    if is_sighting(steps[start]):
        later = [move for move in later if not is_sighting(move.step)]
    return Passage(steps[start:end], every[start - 1] if start else None, later[0] if later else None)


def _is_one_leaving(pair: list[Step]) -> bool:
    kinds = [step["kind"] for step in pair]
    return kinds == ["went_off_site", "checked_out"] and not pair[1]["data"].get(BY_ICS221)
