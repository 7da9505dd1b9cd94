"""One form of one period with everything on it: a draft as it stands now, or an approved version as it stood."""

import json
from dataclasses import asdict, dataclass, replace
from typing import Any

from app.rules.core.documents import new_id
from app.rules.iap.form import Form
from app.rules.iap.forms import FORMS
from app.rules.resources.operations import Period

_PART_CHARACTERS = 25_000


@dataclass(frozen=True)
class Approval:
    version: int
    name: str
    # An SVG path, or empty.
    signature: str
    at: str
    # The Planning Section Chief may approve too, but does not sign block 8 of the ICS 202.
    by_command: bool = False


@dataclass(frozen=True)
class Sheet:
    name: str
    period: Period
    # For an ICS 204.
    rack: str
    rack_name: str
    # What was typed and what was filled in, by field. Nothing blank is in it.
    values: dict[str, Any]
    # When it was last typed on; for one that nobody has typed on, empty.
    prepared_at: str
    approval: Approval | None = None

    @property
    def form(self) -> Form:
        return FORMS[self.name]

    @property
    def id(self) -> str:
        return sheet_id(self.name, self.period.number, self.rack)

    @property
    def label(self) -> str:
        return f"{self.form.label} {self.rack_name or self.form.title}"

    def says_the_same_as(self, other: "Sheet") -> bool:
        """Tells whether two sheets are alike but for their approval and when they were typed."""
        return replace(self, approval=None, prepared_at="") == replace(other, approval=None, prepared_at="")


def sheet_id(name: str, period: int, rack: str = "") -> str:
    return new_id("form", name, str(period), rack)


def without_blanks(values: dict[str, Any]) -> dict[str, Any]:
    """Returns the values without those that are None, False or empty, also within rows. A zero stays."""
    kept = {}
    for name, value in values.items():
        if value is False or value in (None, "", []):
            continue
        if isinstance(value, list):
            kept[name] = [without_blanks(row) if isinstance(row, dict) else row for row in value]
        else:
            kept[name] = value
    return kept


def frozen(sheet: Sheet) -> list[str]:
    """Writes a sheet as JSON, cut into parts that each fit in an entry.

    Spaces are escaped, since an entry's text is trimmed at its ends.
    """
    text = json.dumps(asdict(sheet), separators=(",", ":")).replace(" ", "\\u0020")
    return [text[start : start + _PART_CHARACTERS] for start in range(0, len(text), _PART_CHARACTERS)]


def thawed(parts: list[str]) -> Sheet:
    """Reads an approved sheet back from the parts that `frozen` made."""
    stored = json.loads("".join(parts))
    stored["period"] = Period(**stored["period"])
    stored["approval"] = Approval(**stored["approval"])
    return Sheet(**stored)
