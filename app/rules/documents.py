"""Requests, answers, counties and the like: records that are the sum of their amendments, with each as a step."""

from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from typing import Any
from uuid import uuid4

from app.rules.entry import Entry
from app.rules.kinds import KINDS
from app.rules.record import Document, Step, as_step

TYPES = frozenset(kind.record for kind in KINDS.values()) - {"resource", "holder", "plan"}


@cache
def prefix(document_type: str) -> str:
    """A document's id starts with this, so that no entry about something else can land in its record."""
    return sha256(document_type.encode()).hexdigest()[:8]


_BY_PREFIX = {prefix(each): each for each in TYPES}


def type_of(subject: str) -> str | None:
    return _BY_PREFIX.get(subject[:8])


def new_id(document_type: str, *names: str) -> str:
    """With `names`, the same id every time, for a document of which there is only one."""
    digest = sha256("\0".join(names).encode()).hexdigest() if names else uuid4().hex
    return "-".join([prefix(document_type), digest[8:12], digest[12:16], digest[16:20], digest[20:32]])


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


def merged(amendments: Iterable[dict[str, Any]]) -> dict[str, Any]:
    latest = {name: value for data in amendments for name, value in data.items()}
    return {name: value for name, value in latest.items() if value is not None}
