"""What is declared of an ICS form. The editor, the entry kinds and the PDF all read this."""

from dataclasses import dataclass
from typing import cast

from app.rules.core.field import Field
from app.rules.core.kind import Kind
from app.rules.core.names import KindName
from app.rules.core.roles import CONTACT_READERS

PLANNERS = frozenset({"planning_chief", "resources", "command", "documentation"})
APPROVERS = frozenset({"planning_chief", "command"})
_PREPARED = (
    Field("prepared_by", "Name"),
    Field("prepared_title", "Position or title"),
    Field("prepared_signature", "Signature", "signature"),
)
REVIEWED = (Field("reviewed_by", "Name"), Field("reviewed_signature", "Signature", "signature"))
# They are about one sheet, so a new period does not start with them.
SIGNED = (*_PREPARED, *REVIEWED)
_WHICH = (Field("period", "Operational period", "count", required=True, maximum=9999), Field("rack", "Rack", "id"))


@dataclass(frozen=True)
class Block:
    """One numbered block of a form, with the fields that are typed and those that Muster fills in."""

    number: str
    title: str
    typed: tuple[Field, ...] = ()
    # What Muster fills in, and from where, in words.
    filled: tuple[Field, ...] = ()
    source: str = ""


@dataclass(frozen=True)
class Form:
    name: str
    title: str
    blocks: tuple[Block, ...]
    # Beside the planners.
    editors: frozenset[str] = frozenset()
    # There is one for each division, group and staging area.
    per_rack: bool = False
    in_plan: bool = True

    @property
    def label(self) -> str:
        return f"ICS {self.name.removeprefix('ics').upper()}"

    @property
    def writers(self) -> frozenset[str]:
        return PLANNERS | self.editors

    @property
    def readers(self) -> frozenset[str]:
        return self.writers | CONTACT_READERS

    @property
    def typed(self) -> dict[str, Field]:
        """Returns the fields of all its blocks that a person types, by name."""
        fields = {}
        for block in self.blocks:
            for field in block.typed:
                fields[field.name] = field
        return fields

    @property
    def kind(self) -> Kind:
        """Returns the kind of entry that records an edit of this form."""
        fields = (*_WHICH, *self.typed.values())
        return Kind(edit_kind(self.name), f"{self.label} edited", self.writers, fields, "form", amends=True)


def edit_kind(form: str) -> KindName:
    """Returns the name of the kind of entry that edits this form."""
    return cast(KindName, f"{form}_edited")


def prose(name: str, label: str, hint: str = "") -> Field:
    """Declares a field of long text."""
    return Field(name, label, "paragraph", maximum=12_000, hint=hint)


def table(name: str, label: str, *columns: Field, most: int = 100) -> Field:
    """Declares a field of rows. No column is required, since a draft is saved half typed."""
    return Field(name, label, "rows", maximum=most, columns=columns)


def prepared(number: str) -> Block:
    """Declares a form's "Prepared by" block."""
    return Block(number, "Prepared by", _PREPARED)
