"""The ids of documents, and how their amendments add up."""

from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from typing import Any
from uuid import uuid4


@cache
def prefix(document_type: str) -> str:
    """A document's id starts with this, so that no entry about something else can land in its record."""
    return sha256(document_type.encode()).hexdigest()[:8]


def new_id(document_type: str, *names: str) -> str:
    """With `names`, the same id every time, for a document of which there is only one."""
    digest = sha256("\0".join(names).encode()).hexdigest() if names else uuid4().hex
    return "-".join([prefix(document_type), digest[8:12], digest[12:16], digest[16:20], digest[20:32]])


def merged(amendments: Iterable[dict[str, Any]]) -> dict[str, Any]:
    latest = {name: value for data in amendments for name, value in data.items()}
    return {name: value for name, value in latest.items() if value is not None}
