"""How far a long export has come, for whoever is waiting for it."""

from collections.abc import Callable, Collection, Iterator
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

# It is given the words, and the part of the whole that is done.
listener: ContextVar[Callable[[str, float], None]] = ContextVar("listener", default=lambda _words, _done: None)
_within: ContextVar[tuple[float, float]] = ContextVar("within", default=(0, 1))
_WORTH_TELLING = 20


def through(items: Collection[Item], what: str, part: tuple[float, float] = (0, 1)) -> Iterator[Item]:
    """`part` is the stretch of the work that these take up. A loop inside another fills its item's stretch."""
    if len(items) < _WORTH_TELLING:
        yield from items
        return
    start, length = outer = _within.get()
    start, each = start + length * part[0], length * (part[1] - part[0]) / len(items)
    try:
        for number, item in enumerate(items):
            _within.set((start + number * each, each))
            listener.get()(f"{what} {number + 1:,} of {len(items):,}", start + number * each)
            yield item
    finally:
        _within.set(outer)
