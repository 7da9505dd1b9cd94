"""Requests, answers, counties and the like: records that are the sum of their amendments, with each as a step."""

from functools import cache

from app.rules.core.documents import merged, prefix
from app.rules.core.entry import Entry
from app.rules.core.record import Document, Step, as_step
from app.rules.engine.kinds import KINDS

TYPES = frozenset(kind.record for kind in KINDS.values()) - {"resource", "holder", "plan"}


_BY_PREFIX = {prefix(each): each for each in TYPES}


def type_of(subject: str) -> str | None:
    """Returns the type of document that has this id, or None if it is not a document's id."""
    return _BY_PREFIX.get(subject[:8])


def fold_document(ordered: list[Entry]) -> Document:
    """Builds a document's record from its entries."""
    steps = []
    for entry in ordered:
        field_names = [field.name for field in KINDS[entry.kind].fields]
        steps.append(as_step(entry, field_names))
    fields = merged(step["data"] for step in steps if KINDS[step["kind"]].amends)
    first, last = ordered[0], ordered[-1]
    document_type = KINDS[first.kind].record
    if document_type == "form":
        steps = _latest_edits(steps)
    return {"id": first.subject, "type": document_type, "fields": fields, "steps": steps, "last_at": last.at}


def is_whole(document: Document) -> bool:
    """Whether the document has all its required fields.

    An amendment may leave anything out, so the first one sent through the API may lack what pages rely on.
    """
    return all(name in document["fields"] for name in _required(document["type"]))


@cache
def _required(document_type: str) -> list[str]:
    names: list[str] = []
    for kind in KINDS.values():
        if kind.record == document_type and kind.amends:
            names += [field.name for field in kind.fields if field.required]
    return names


def _latest_edits(steps: list[Step]) -> list[Step]:
    """Keeps only the steps that last changed a field, each with the names of those fields and no values.

    A form is saved as it is typed, so its record keeps only who last changed each field. The log has the rest.
    """
    last_changed_by = {}
    for step in steps:
        for name in step["data"]:
            last_changed_by[name] = step["id"]
    kept: list[Step] = []
    for step in steps:
        changed = {name: True for name in step["data"] if last_changed_by[name] == step["id"]}
        if changed:
            kept.append({**step, "data": changed})
    return kept
