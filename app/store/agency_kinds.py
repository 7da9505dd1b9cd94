"""The kinds of resource that this server's agency has added, and the ones that its phones offer as tiles."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import delete, insert

from app.rules.core.errors import RefusedError
from app.rules.resources.resource_kinds import USUAL_TILES, class_of_kind, kind_key
from app.rules.resources.vocabulary import CLASSES
from app.store import lookups, tables
from app.store.database import writing

MOST_TILES = 16


class AgencyKind(NamedTuple):
    name: str
    resource_class: str
    tile: bool


def listed() -> list[AgencyKind]:
    """Lists the agency's kinds, in its own order. Until it has saved a list, they are the usual tiles."""
    rows = lookups.rows(tables.agency_kinds, tables.agency_kinds.c.position)
    if not rows:
        return [AgencyKind(name, class_of_kind(name) or "person", True) for name in USUAL_TILES]
    return [AgencyKind(row.name, row.resource_class, row.tile) for row in rows]


def own_classes(kinds: Sequence[AgencyKind]) -> dict[str, str]:
    """Returns the class of each kind that Muster would not know, or would take for something else, by `kind_key`."""
    classes = {}
    for kind in kinds:
        if class_of_kind(kind.name) != kind.resource_class:
            classes[kind_key(kind.name)] = kind.resource_class
    return classes


def save(kinds: Sequence[AgencyKind]) -> None:
    """Replaces the agency's whole list. Resources that have checked in keep the class that they had."""
    _check(kinds)
    with writing() as connection:
        connection.execute(delete(tables.agency_kinds))
        rows = [kind._asdict() | {"position": position} for position, kind in enumerate(kinds)]
        connection.execute(insert(tables.agency_kinds), rows)


def _check(kinds: Sequence[AgencyKind]) -> None:
    keys: set[str] = set()
    for kind in kinds:
        key = kind_key(kind.name)
        if not key:
            raise RefusedError(f"“{kind.name}” needs a word in it to be the name of a kind.")
        if key in keys:
            raise RefusedError(f"“{kind.name}” is listed twice.")
        if kind.resource_class not in CLASSES:
            raise RefusedError(f"Say what a “{kind.name}” is.")
        keys.add(key)
    tiles = sum(kind.tile for kind in kinds)
    if not 1 <= tiles <= MOST_TILES:
        raise RefusedError(f"Choose from 1 to {MOST_TILES} tiles; this list has {tiles}.")
