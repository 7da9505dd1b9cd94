"""The ids of documents, and how their amendments add up."""

from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from typing import Any
from uuid import uuid4


@cache
def prefix(document_type: str) -> str:
    """Returns the first eight characters of the id of every document of this type.

    They keep an entry about something else from landing in a document's record.
    """
    return sha256(document_type.encode()).hexdigest()[:8]


def new_id(document_type: str, *names: str) -> str:
    """Makes a document's id. With `names` it is the same every time, for a document of which there is only one."""
    digest = sha256("\0".join(names).encode()).hexdigest() if names else uuid4().hex
    return "-".join([prefix(document_type), digest[8:12], digest[12:16], digest[16:20], digest[20:32]])


def merged(amendments: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """Adds up amendments in order. The latest value of each field wins, and None clears it."""
    latest: dict[str, Any] = {}
    for amendment in amendments:
        latest.update(amendment)
    return {name: value for name, value in latest.items() if value is not None}
