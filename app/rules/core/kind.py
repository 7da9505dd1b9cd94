"""What is declared of a kind of entry, and the fields that several kinds share."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.rules.core.field import Field


@dataclass(frozen=True)
class Kind:
    name: str
    # How a history names it.
    label: str
    writers: frozenset[str]
    fields: tuple[Field, ...] = ()
    # The type of record that its subject folds into: `resource`, `holder`, `plan`, or a type of document.
    record: str = "resource"
    # An amendment lists only what changes, and a blank in it clears the field.
    amends: bool = False
    # A field that must name a role of the author's own: a line of ICS 221 is signed by its unit alone.
    own_role: str = ""

    def fields_to_check(self, data: dict[str, Any]) -> list[Field]:
        """Those given and those required, in their order."""
        places, required = self._places
        return [self.fields[place] for place in sorted(required.union([places[n] for n in data if n in places]))]

    @cached_property
    def _places(self) -> tuple[dict[str, int], frozenset[int]]:
        required = (place for place, field in enumerate(self.fields) if field.required and not self.amends)
        return {field.name: place for place, field in enumerate(self.fields)}, frozenset(required)

    def may_write(self, roles: frozenset[str], data: dict[str, Any]) -> bool:
        held = roles & self.writers
        return str(data.get(self.own_role)) in held if self.own_role else bool(held)


def by(*roles: str) -> frozenset[str]:
    return frozenset(roles)


SIGNING = "Signature"
REMARKS = Field("remarks", "Remarks", "paragraph", SIGNING)
SIGNED = (
    Field("signed_by", "Name", group=SIGNING),
    Field("signature", "Signature", "signature", SIGNING),
)
UNIT = Field("unit", "Unit", required=True, most=60)
REASON = Field("reason", "Reason", "paragraph", "Reason")
