"""Remembers what a person said about a list's columns, for the next list with the same headings."""

from collections import Counter
from hashlib import sha256
from typing import NamedTuple

from app.importing.layout import Layout
from app.rules.core.search import plain
from app.store import import_mappings
from app.store.import_mappings import Mapping


class Recalled(NamedTuple):
    # What each column becomes, by its place in this list.
    targets: dict[int, str]
    list_of: str = ""
    # The file that it was said of.
    source: str = ""


def recall(layout: Layout) -> Recalled:
    """Returns what was last said of these headings, in whatever order they now stand."""
    found = import_mappings.find(_fingerprint(layout)) if any(layout.headings) else None
    if found is None:
        return Recalled({})
    mapping, source = found
    targets = {place: mapping.targets[name] for place, name in _names(layout).items() if name in mapping.targets}
    return Recalled(targets, mapping.list_of, source)


def to_keep(layout: Layout, targets: dict[int, str], list_of: str) -> Mapping | None:
    """Returns these choices as they are stored. A list with no headings cannot be known again."""
    if not any(layout.headings):
        return None
    by_name = {name: targets[place] for place, name in _names(layout).items() if place in targets}
    return Mapping(_fingerprint(layout), by_name, list_of)


def _names(layout: Layout) -> dict[int, str]:
    """Names each column by its heading, and by how many before it have the same."""
    seen: Counter[str] = Counter()
    names = {}
    for place, heading in enumerate(layout.headings):
        spelled = plain(heading) or heading
        seen[spelled] += 1
        names[place] = f"{spelled} {seen[spelled]}"
    return names


def _fingerprint(layout: Layout) -> str:
    headed = sorted(name for place, name in _names(layout).items() if layout.headings[place])
    return sha256("\n".join(headed).encode()).hexdigest()
