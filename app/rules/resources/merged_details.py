"""The details of a resource that duplicates were merged into. `pwa/src/rules/merged-details.ts` is its twin.

Each record's entries give its own details, as they did before the merge. The kept one's stand, and a duplicate's fill
the blanks. So it does not matter which of them checked in first.
"""

from dataclasses import replace
from typing import Any

from app.rules.core.entry import Entry
from app.rules.resources.details import ARRIVAL, Details, is_same

# These say what a kind is, and mean nothing beside another kind.
_OF_THE_KIND = ("resource_class", "vehicle")


class MergedDetails:
    """Takes entries as `Details` does. `merged_at` is the time of the merge that copied one, or empty."""

    def __init__(self, carried: dict[str, Any]) -> None:
        self.values = dict(carried)
        self._kept = Details(carried)
        # The kept one and each duplicate, by the time of its merge.
        self._sides = {"": self._kept}

    def check_in(self, entry: Entry, merged_at: str) -> None:
        self._side(merged_at).check_in(entry)
        self._blend()

    def expect(self, entry: Entry, merged_at: str) -> None:
        self._side(merged_at).expect(entry)
        self._blend()

    def correct(self, entry: Entry, merged_at: str) -> None:
        for side in self._sides_changed_by(entry, merged_at):
            side.correct(self._as_seen_by(side, entry))
        self._blend()

    def change_head_count(self, entry: Entry, merged_at: str) -> None:
        for side in self._sides_changed_by(entry, merged_at):
            side.change_head_count(entry)
        self._blend()

    @property
    def conflicts(self) -> dict[str, list[str]]:
        """Gives the entries in dispute, by field. Two records disagree only where a higher head count was set aside."""
        if len(self._sides) == 1:
            return self._kept.conflicts
        found = {name: list(causes) for name, causes in self._kept.conflicts.items()}
        for side in self._in_order()[1:]:
            for name, causes in side.conflicts.items():
                if name in self.values and name not in self._kept.values:
                    found.setdefault(name, []).extend(causes)
            counted = side.counted_by()
            if counted and side.values["personnel"] > self.values["personnel"]:
                found.setdefault("personnel", []).append(counted.id)
        return found

    def _side(self, merged_at: str) -> Details:
        if merged_at not in self._sides:
            self._sides[merged_at] = Details({})
        return self._sides[merged_at]

    def _in_order(self) -> list[Details]:
        return [self._sides[merged_at] for merged_at in sorted(self._sides)]

    def _sides_changed_by(self, change: Entry, merged_at: str) -> list[Details]:
        """A change that was made after a merge is about them both, whichever of them its author named."""
        if change.at <= merged_at:
            return [self._side(merged_at)]
        return [side for since, side in self._sides.items() if since < change.at]

    def _as_seen_by(self, side: Details, correction: Entry) -> Entry:
        """An author who saw the blended value has overwritten nothing unseen."""
        if len(self._sides) == 1 or not correction.data.get("was"):
            return correction
        was = dict(correction.data["was"])
        for name, seen in was.items():
            if is_same(seen, self.values.get(name)):
                was[name] = side.values.get(name)
        return replace(correction, data=correction.data | {"was": was})

    def _blend(self) -> None:
        # A tour's fields are this very dictionary.
        self.values.clear()
        self.values.update(self._kept.values)
        if len(self._sides) == 1:
            return
        sides = self._in_order()
        for side in sides[1:]:
            self._fill_blanks(side.values)
        # A count at the gate outranks the number that was only expected.
        counted = [side for side in sides if side.counted_by()]
        if counted:
            self.values["personnel"] = counted[0].values["personnel"]
        arrived = [side.values for side in sides if "checked_in_at" in side.values]
        if arrived:
            self._take_arrival(min(arrived, key=lambda values: values["checked_in_at"]))

    def _fill_blanks(self, given: dict[str, Any]) -> None:
        is_another_kind = "kind" in self.values and not is_same(self.values["kind"], given.get("kind"))
        for name, value in given.items():
            if not (is_another_kind and name in _OF_THE_KIND):
                self.values.setdefault(name, value)

    def _take_arrival(self, earliest: dict[str, Any]) -> None:
        for name in ARRIVAL:
            if name in earliest:
                self.values[name] = earliest[name]
            else:
                self.values.pop(name, None)
