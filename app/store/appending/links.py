"""Finds which resources an entry has ever put in a vehicle or team."""

from collections.abc import Collection

from sqlalchemy import Connection, or_, select

from app.rules.core.names import KindName
from app.rules.core.resource_fields import LINKS
from app.store import tables
from app.store.upkeep import damage

LINKING_KINDS: tuple[KindName, ...] = ("expected", "checked_in", "corrected")
# For more vehicles and teams than this, reading every link is quicker than searching for each.
_MOST_SEARCHED = 10


def links_to(connection: Connection, log: str, tops: Collection[str]) -> set[tuple[str, str]]:
    """Returns the id of each of these vehicles or teams with that of each member that an entry has linked to it."""
    if not tops:
        return set()
    stored = tables.entries.c
    query = select(stored.subject, stored.data).filter_by(log=log).where(stored.kind.in_(LINKING_KINDS), tables.LINKING)
    if len(tops) <= _MOST_SEARCHED:
        query = query.where(or_(*(stored.data.contains(top) for top in tops)))
    wanted = set(tops)
    found: set[tuple[str, str]] = set()
    for row in connection.execute(query).all():
        data = damage.decoded(row.data, dict) or {}
        found.update((data[link], row.subject) for link in LINKS if data.get(link) in wanted)
    return found


def ever_below(connection: Connection, log: str, tops: Collection[str]) -> set[str]:
    """Returns the ids of all that have ever been in one of these, at any depth."""
    found: set[str] = set()
    level = set(tops)
    while level:
        level = {member for _, member in links_to(connection, log, level)} - found
        found |= level
    return found
