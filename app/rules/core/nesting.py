"""How deep the JSON from a phone may nest."""

from itertools import chain
from typing import Any

# No entry nests a tenth as deep. The limit keeps everything that walks one clear of the stack's end.
DEPTH_LIMIT = 50
_NESTING = frozenset({dict, list})


def too_deep(body: Any) -> bool:
    """Whether decoded JSON nests as deep as the limit. It goes a level at a time, with no recursion."""
    level = [body]
    for _ in range(DEPTH_LIMIT):
        inside = [item.values() if type(item) is dict else item for item in level if type(item) in _NESTING]
        level = list(chain.from_iterable(inside))
        if not level:
            return False
    return True
