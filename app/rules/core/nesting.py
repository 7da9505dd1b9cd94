"""How deep the JSON from a phone may nest."""

from itertools import chain
from typing import Any

# No entry nests a tenth as deep. The limit keeps everything that walks one clear of the stack's end.
DEPTH_LIMIT = 50
_NESTING = frozenset({dict, list})


def too_deep(body: Any) -> bool:
    level = [body]
    for _ in range(DEPTH_LIMIT):
        inside = [item.values() if type(item) is dict else item for item in level if type(item) in _NESTING]
        if not (level := list(chain.from_iterable(inside))):
            return False
    return True
