"""Who was in which team or vehicle, and how many people each stood for, at every moment.

It plays the records forward and counts each team as it then was, by the same rules as the present.
"""

from collections import defaultdict
from dataclasses import dataclass

from app.rules.core import times
from app.rules.core.entry import ONE_SAVE_SECONDS
from app.rules.core.log_time import just_before
from app.rules.core.record import FieldChange, Resource, Tour, first, steps_of, tours_of
from app.rules.core.resource_fields import LINKS, as_fields
from app.rules.resources import changes
from app.rules.resources.families import Families
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.presence import DEPARTURES, happened, is_sighting, left_at, presence_spans
from app.rules.resources.track import Track


@dataclass(frozen=True)
class Seat:
    # Which of its tours, from 1.
    tour: int
    # The id of its vehicle or team; empty if it is in none.
    member_of: str
    # The people that it stands for and no member does; None if nobody has given their number.
    people: int | None


def seats(teams: Teams) -> dict[str, Track[Seat]]:
    """Returns each resource's seat over time, by its id."""
    players = {subject: _Player(teams, resource) for subject, resource in teams.by_id.items()}
    changing: dict[str, list[str]] = defaultdict(list)
    for subject, player in players.items():
        for at in player.moments():
            changing[at].append(subject)

    found: dict[str, Track[Seat]] = {}
    states: dict[str, Resource] = {}
    families = Families()
    for at in sorted(changing):
        touched = set(changing[at])
        for subject in changing[at]:
            states[subject] = players[subject].as_it_was(at)
            touched.update(families.note(states[subject]))
        for family in families.of(touched):
            then = Teams(states[subject] for subject in family if subject in states)
            for subject, state in then.by_id.items():
                seat = _seat(then, state)
                found.setdefault(subject, Track(seat)).set(at, seat)
    return found


def _seat(teams: Teams, resource: Resource) -> Seat:
    parent = teams.parent(resource)
    people = None if teams.is_uncounted(resource) else teams.unnamed(resource)
    return Seat(len(resource["past_tours"]) + 1, parent["id"] if parent else "", people)


class _Player:
    """Gives one resource as it stood at any time, with only what a head count goes by."""

    def __init__(self, teams: Teams, resource: Resource) -> None:
        self._teams, self._resource = teams, resource
        self._tours = [_without_rewritten_moves(teams, tour) for tour in tours_of(resource)]
        self._came = [_first_word(tour) for tour in self._tours]
        self._awaited = [_awaited_since(tour) for tour in self._tours]
        self._typed = [[step["data"] for step in steps_of(tour["steps"], "shift_worked")] for tour in self._tours]
        # A tour starts with its arrival, or with a shift that was typed in for it since the tour before.
        self._starts = [""]
        for position, tour in enumerate(self._tours[1:], 1):
            before = left_at(self._tours[position - 1]["steps"]) or ""
            shifts = [shift["start"] for shift in self._typed[position] if shift["start"] > before]
            self._starts.append(min(self._came[position], tour["steps"][0]["at"], *shifts))

    def moments(self) -> set[str]:
        """Returns the times at which its part in a head count may change. The first is empty, for the outset."""
        found = {*self._starts, *self._came, *self._awaited}
        for tour, came, typed in zip(self._tours, self._came, self._typed, strict=True):
            found.add(left_at(tour["steps"]) or "")
            found.update(change["at"] for change in tour.get("changes", []))
            for shift in typed:
                if shift["start"] < came:
                    found.update((shift["start"], shift["end"]))
        return found - {times.NEVER}

    def as_it_was(self, at: str) -> Resource:
        position = max(number for number, start in enumerate(self._starts) if start <= at)
        tour = self._tour_as_it_was(self._tours[position], at)
        # One who worked a shift before they checked in was among their crew's number for that shift.
        is_at_work = any(shift["start"] <= at < shift["end"] for shift in self._typed[position])
        has_come = self._came[position] <= at or is_at_work
        # A vehicle that is on its way is in its team already, for the sake of any riders who come before it.
        if not has_come and at < self._awaited[position]:
            tour["fields"] = as_fields({name: value for name, value in tour["fields"].items() if name not in LINKS})
        return {
            **self._resource,
            **tour,
            "presence": "on_site" if has_come else "expected",
            "past_tours": [self._tour_as_it_was(earlier, at) for earlier in self._tours[:position]],
            "sources": [],
            "earlier": [],
        }

    def _tour_as_it_was(self, tour: Tour, at: str) -> Tour:
        fields = changes.fields_at(tour, at)
        for link in LINKS:
            if link in fields:
                fields[link] = self._teams.merged.get(fields[link], fields[link])
        came = min(filter(is_sighting, tour["steps"]), key=happened, default=None)
        steps = [step for step in (came, first(tour["steps"], *DEPARTURES)) if step and happened(step) <= at]
        so_far = [self._of_survivors(change) for change in changes.head_counts_after(tour, "") if change["at"] <= at]
        if moved := [move for move in changes.moves(tour) if move["at"] <= at]:
            # Only its time matters. Where it came from would join two families for nothing.
            so_far.append({**moved[-1], "was": None})
        return {"fields": fields, "steps": steps, "changes": so_far}

    def _of_survivors(self, change: FieldChange) -> FieldChange:
        if "counted" not in change:
            return change
        return {**change, "counted": [self._teams.merged.get(each, each) for each in change["counted"]]}


def _first_word(tour: Tour) -> str:
    """Returns when the tour first had the resource anywhere but on its way, or `NEVER`."""
    spans = presence_spans([tour])
    return spans[0].start if spans else times.NEVER


def _awaited_since(tour: Tour) -> str:
    """Returns when a vehicle or crew was first said to be coming; `NEVER` if it was not, and for a person."""
    expected = first(tour["steps"], "expected")
    return expected["at"] if expected and not is_one_person(tour["fields"]) else times.NEVER


def _without_rewritten_moves(teams: Teams, tour: Tour) -> Tour:
    """Leaves out each move that was saved with a correction to the number of the team that it left.

    The corrected number reaches back, and has no place for this member. That is how 0.1.0 split a team.
    """
    rewritten = {move["at"] for move in changes.moves(tour) if _was_taken_off_the_number(teams, tour, move)}
    if not rewritten:
        return tour
    kept = [change for change in tour["changes"] if change["name"] == "personnel" or change["at"] not in rewritten]
    return {"fields": tour["fields"], "steps": tour["steps"], "changes": kept}


def _was_taken_off_the_number(teams: Teams, tour: Tour, move: FieldChange) -> bool:
    former = teams.linked(changes.fields_at(tour, just_before(move["at"])))
    if former is None:
        return False
    end_of_the_save = times.later(move["at"], seconds=ONE_SAVE_SECONDS)
    for source in former.get("sources", []):
        is_a_number = source["kind"] == "corrected" and "personnel" in source["data"]
        if is_a_number and move["at"] <= source["at"] <= end_of_the_save:
            return True
    return False
