"""Released functions whose work is no longer needed. Each still gives what it gave."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")


def giving_way(items: Iterable[Item]) -> Iterator[Item]:
    """Yields each item. It once paused for other threads."""
    yield from items
