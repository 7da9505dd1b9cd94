"""Requests, answers, counties and the like: records that are the sum of their amendments, with each as a step."""

from functools import cache

from app.rules.core.documents import merged, prefix
from app.rules.core.entry import Entry
from app.rules.core.record import Document, Step, as_step
from app.rules.engine.kinds import KINDS

TYPES = frozenset(kind.record for kind in KINDS.values()) - {"resource", "holder", "plan"}


_BY_PREFIX = {prefix(each): each for each in TYPES}


def type_of(subject: str) -> str | None:
    return _BY_PREFIX.get(subject[:8])


def fold_document(ordered: list[Entry]) -> Document:
    steps = [as_step(entry, (field.name for field in KINDS[entry.kind].fields)) for entry in ordered]
    fields = merged(step["data"] for step in steps if KINDS[step["kind"]].amends)
    first, last = ordered[0], ordered[-1]
    if KINDS[first.kind].record == "form":
        steps = _latest_edits(steps)
    return {"id": first.subject, "type": KINDS[first.kind].record, "fields": fields, "steps": steps, "last_at": last.at}


def is_whole(document: Document) -> bool:
    """An amendment may leave anything out, so the first one sent through the API may lack what pages rely on."""
    return all(name in document["fields"] for name in _required(document["type"]))


@cache
def _required(document_type: str) -> list[str]:
    amending = (kind for kind in KINDS.values() if kind.record == document_type and kind.amends)
    return [field.name for kind in amending for field in kind.fields if field.required]


def _latest_edits(steps: list[Step]) -> list[Step]:
    """A form is saved as it is typed, so its record keeps only who last changed each field. The log has the rest."""
    latest = {name: step["id"] for step in steps for name in step["data"]}
    kept = (step for step in steps if step["id"] in latest.values())
    return [{**step, "data": {name: True for name in step["data"] if latest[name] == step["id"]}} for step in kept]
