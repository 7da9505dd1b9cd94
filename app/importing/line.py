"""One row of a list, as it has been understood."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, Literal

from app.rules.core.field import LIST_LIMIT, TEXT_LIMIT
from app.rules.core.names import HolderStage, KindName, Stage

Outcome = Literal["new", "changed", "same", "left_out"]
# An entry's kind and data.
Told = tuple[KindName, dict[str, Any]]
NOTHING: Mapping[str, str] = MappingProxyType({})


@dataclass(slots=True)
class ImportLine:
    number: int
    fields: dict[str, Any] = field(default_factory=dict)
    # The list's own word for it, until `inference.settle_stage` has read that.
    stage: Stage | HolderStage | Literal[""] = ""
    released_at: str = ""
    # What it says of the board, the shift and the holds, by column, and the steps that those become.
    status_cells: Mapping[str, str] = field(default_factory=lambda: NOTHING)
    steps: tuple[Told, ...] = ()
    # The short code of a row that Muster exported.
    code: str = ""
    # Why it may have been misread. In an incident, these raise a flag.
    doubts: tuple[str, ...] = ()
    # What else the report says of it.
    notes: tuple[str, ...] = ()
    outcome: Outcome = "new"
    subject: str = ""
    # For a resource that Muster has already: what to change.
    changes: dict[str, Any] | None = None
    # It left by a plain check-out, with no ICS 221.
    at_the_gate: bool = False
    # When one that is off site went out, if the list says.
    out_at: str = ""
    # The stays before this one that the import adds, oldest first. Each is a row of the list too.
    earlier: tuple["ImportLine", ...] = ()
    # For a resource that Muster has already: this is another stay, or the end of the one that it is on.
    is_new_stay: bool = False
    only_leaves: bool = False
    # It has a time in that could not be read.
    has_signed_in: bool = False
    # Its release has a time of day, and is not only a date.
    has_time_out: bool = False
    # Its status on the board, if another program's list has it out of service.
    out_of_service: str = ""

    @property
    def name(self) -> str:
        return str(self.fields.get("name", ""))

    def doubt(self, words: str) -> None:
        self.doubts += (words,)

    def note(self, words: str) -> None:
        self.notes += (words,)

    def leave_out(self, why: str) -> None:
        self.outcome, self.doubts, self.notes = "left_out", (), (f"Left out: {why}",)

    def keep_extra(self, name: str, text: str) -> None:
        extra = self.fields.setdefault("extra", {})
        if len(extra) >= LIST_LIMIT and name not in extra:
            self.doubt(f"{name} “{brief(text)}” is dropped, as only {LIST_LIMIT} extra fields fit.")
            return
        if len(text) > TEXT_LIMIT:
            self.doubt(f"{name} is cut to its first {TEXT_LIMIT} characters.")
        extra[name] = text[:TEXT_LIMIT].strip()


def brief(text: object) -> str:
    words = " ".join(str(text).split())
    return words if len(words) <= 60 else f"{words[:59]}…"
