"""Merges the check-ins and corrections of one tour, field by field. The later value wins."""

from typing import Any

from app.rules.core.entry import Entry
from app.rules.core.marks import marked_class
from app.rules.core.times import NEVER
from app.rules.resources.ics211_blocks import BY_NAME

# ICS 211 blocks 3 and 7 describe the first arrival. A scan at a second gate does not move them.
ARRIVAL = ("checked_in_at", "location", "location_kind", "by_radio")
_ON_A_TAG = ("name", "agency", "kind", "type")


class Details:
    def __init__(self, carried: dict[str, Any]) -> None:
        self.values = dict(carried)
        # For each field in dispute, the entries that overwrote a value unseen.
        self.conflicts: dict[str, list[str]] = {}
        self._set_by: dict[str, Entry] = {}
        self._corrected_away: dict[str, list[Any]] = {}

    def check_in(self, entry: Entry) -> None:
        given = given_fields(entry)
        is_the_first_word = not self.values and not self._set_by
        self._arrive(entry, {name: given.pop(name) for name in ARRIVAL if name in given})
        if is_the_first_word:
            self.values.update(given)
            self._set_by.update(dict.fromkeys(given, entry))
            return
        for name, value in given.items():
            if self._is_cut_short(entry, name, value):
                continue
            if self._completes(name, value):
                self._set(entry, name, value, unseen=False)
                continue
            # A second gate reading the same old tag does not undo a correction.
            if name not in self._corrected_away or not any(
                is_same(value, old) for old in self._corrected_away.get(name, [])
            ):
                self._set(entry, name, value, unseen=name in self._set_by)

    def expect(self, entry: Entry) -> None:
        """What another incident knew fills the blanks, and is no one's word against the gate's.

        An order's word also replaces an earlier order's.
        """
        for name, value in given_fields(entry).items():
            replaces = "order" in entry.data and name not in self._set_by
            if name not in ARRIVAL and (replaces or name not in self.values or self._completes(name, value)):
                self.values[name] = value

    def correct(self, entry: Entry) -> None:
        was, given = entry.data.get("was") or {}, given_fields(entry)
        if "kind" in given and "resource_class" not in given and not is_same(given["kind"], self.values.get("kind")):
            # What it was said to be went with its old kind.
            self.values.pop("resource_class", None)
        for name, value in given.items():
            setter = self._set_by.get(name)
            if name in was:
                unseen = setter is not None and not is_same(was[name], self.values.get(name))
            else:
                unseen = bool(setter and setter.kind == "corrected" and setter.author.id != entry.author.id)
            if not unseen:
                self.conflicts.pop(name, None)
            self._corrected_away.setdefault(name, []).append(self.values.get(name))
            self._set(entry, name, value, unseen)

    def change_head_count(self, entry: Entry) -> None:
        """A change is no disagreement, and a second gate that reads the old number does not undo it."""
        self._corrected_away.setdefault("personnel", []).append(self.values.get("personnel"))
        self._set(entry, "personnel", entry.data["personnel"], unseen=False)

    def counted_by(self) -> Entry | None:
        """Returns the entry that gave its head count. None if it has none, or only the one that was expected."""
        return self._set_by.get("personnel") if "personnel" in self.values else None

    def _is_cut_short(self, entry: Entry, name: str, value: Any) -> bool:
        """Whether the entry has only what a tag had room for, of a value that is known in full."""
        return name in _ON_A_TAG and _shortens(value, self.values.get(name), from_a_tag="tag" in entry.data)

    def _completes(self, name: str, value: Any) -> bool:
        """Whether this is the full text of a value that came from a tag."""
        setter = self._set_by.get(name)
        from_a_tag = setter is not None and "tag" in setter.data
        return name in _ON_A_TAG and _shortens(self.values.get(name), value, from_a_tag)

    def _arrive(self, entry: Entry, arrival: dict[str, Any]) -> None:
        arrival["checked_in_at"] = min(arrival.get("checked_in_at", entry.at), entry.at)
        if "location" not in arrival and entry.author.place:
            arrival["location"] = entry.author.place
            arrival.setdefault("location_kind", entry.author.place_kind or None)
        if arrival["checked_in_at"] < self.values.get("checked_in_at", NEVER):
            for name in ARRIVAL:
                if name not in self._corrected_away:
                    self._set(entry, name, arrival.get(name), unseen=False)

    def _set(self, entry: Entry, name: str, value: Any, unseen: bool) -> None:
        if unseen and name in self.values and not is_same(value, self.values[name]):
            self.conflicts.setdefault(name, []).append(entry.id)
        self._set_by[name] = entry
        if value is None:
            self.values.pop(name, None)
        else:
            self.values[name] = value


def given_fields(entry: Entry) -> dict[str, Any]:
    """Returns the fields that an arrival or a correction gives."""
    given = {name: value for name, value in entry.data.items() if name in BY_NAME}
    if entry.marks and not given.get("resource_class") and (of_the_agency := marked_class(entry.marks)):
        given["resource_class"] = of_the_agency
    return given


def _shortens(short: str | None, full: str | None, from_a_tag: bool) -> bool:
    """A printed tag ends what it cuts with an ellipsis. A tag on screen just stops."""
    if not short or not full or not (from_a_tag or short.endswith("…")):
        return False
    start, whole = " ".join(short.removesuffix("…").split()), " ".join(full.split())
    return whole.startswith(start) and len(whole.removesuffix("…")) > len(start)


def is_same(one: Any, other: Any) -> bool:
    """Case, spacing and hyphens are no disagreement: `e 12` is `E-12`."""
    if isinstance(one, str) and isinstance(other, str):
        return "".join(filter(str.isalnum, one.casefold())) == "".join(filter(str.isalnum, other.casefold()))
    return bool(one == other)
