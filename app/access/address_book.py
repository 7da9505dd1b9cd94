"""Those to whom a message can be addressed by name: the phones and desk accounts that hold a position."""

from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

from sqlalchemy import Executable, and_, func, literal, select

from app.rules.messages.kinds import POSITIONS, position_of
from app.store import tables
from app.store.database import reading


class Person(NamedTuple):
    name: str
    role: str
    at_the_desk: bool
    id: str


def people(incident: str) -> list[Person]:
    """By name. Whoever has joined twice is reached on their later phone."""
    with reading() as connection:
        return list(_in_order(tuple(map(tuple, connection.execute(_query(incident)).all()))))


@lru_cache(maxsize=32)
def _query(incident: str) -> Executable:
    """One query, since every sync asks."""
    phones, accounts, special = tables.phones.c, tables.accounts.c, tables.incident_roles.c
    joined = select(phones.name, phones.roles, literal(0), phones.id, phones.joined)
    joined = joined.filter_by(incident=incident, standing="active")
    here = and_(special.account == accounts.id, special.incident == incident)
    desks = select(accounts.name, func.coalesce(special.roles, accounts.roles), literal(1), accounts.id, accounts.id)
    desks = desks.select_from(tables.accounts.outerjoin(tables.incident_roles, here)).where(accounts.active)
    return joined.union_all(desks)


@lru_cache(maxsize=8)
def _in_order(rows: tuple[tuple[Any, ...], ...]) -> list[Person]:
    found = (
        Person(name, _position(roles), bool(desk), key) for name, roles, desk, key, _ in sorted(rows, key=itemgetter(4))
    )
    once = {person if person.at_the_desk else person[:2]: person for person in found}
    return sorted(person for person in once.values() if person.role in POSITIONS)


@lru_cache(maxsize=256)
def _position(roles: str) -> str:
    return position_of(frozenset(roles.split()))
