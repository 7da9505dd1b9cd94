"""Desk accounts. There is no default one: the first is made through a one-time link."""

import hmac
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from functools import cache
from typing import Any
from uuid import uuid4

from sqlalchemy import delete, insert, select, update
from werkzeug.security import check_password_hash, generate_password_hash

from app.access.invites import checked_roles
from app.access.keys import secret
from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.roles import ROLES
from app.rules.engine.validation import clean_value
from app.store import tables
from app.store.database import reading, writing

NAME = Field("name", "Full name", required=True, maximum=100)
USERNAME = Field("username", "Username", required=True, maximum=100)
PASSWORD_LENGTHS = range(10, 201)
# Over twice the work of Werkzeug's default in half the memory, 16 MB. Each hash names its own settings.
HASHING = "scrypt:16384:8:5"


@dataclass(frozen=True, slots=True)
class Account:
    id: str
    username: str
    name: str
    password_hash: str
    roles: frozenset[str]
    # May start incidents and manage accounts.
    admin: bool
    active: bool = True

    @property
    def author(self) -> Author:
        return Author(self.id, self.name, self.roles)


def setup_token() -> str | None:
    """The secret in the first-account link, for as long as there is no account."""
    return None if everyone() else secret("setup")


def is_setup_token(token: str) -> bool:
    expected = setup_token()
    return expected is not None and hmac.compare_digest(token.encode(), expected.encode())


def create_first(name: str, username: str, password: str) -> Account:
    """It holds every role, since at a small incident one person is the whole desk."""
    return _insert(_new(name, username, password, set(ROLES) - {"kiosk", "member"}, admin=True), first=True)


def create(name: str, username: str, password: str, roles: Iterable[str], admin: bool = False) -> Account:
    return _insert(_new(name, username, password, roles, admin), first=False)


def change(account: Account, roles: Iterable[str], admin: bool, active: bool, password: str = "") -> Account:
    """With no password, the present one stays."""
    hashed = _hashed(password) if password else account.password_hash
    changed = replace(account, roles=_checked(roles), admin=admin, active=active, password_hash=hashed)
    with writing() as connection:
        connection.execute(update(tables.accounts).filter_by(id=account.id).values(_row(changed)))
    return changed


def roles_at(account: Account, incident: str) -> frozenset[str]:
    return special_roles(account).get(incident, account.roles)


def special_roles(account: Account) -> dict[str, frozenset[str]]:
    """By incident, where they differ from the account's usual roles. No roles shuts it out of that incident."""
    with reading() as connection:
        rows = connection.execute(select(tables.incident_roles).filter_by(account=account.id))
        return {row.incident: frozenset(row.roles.split()) for row in rows}


def set_roles_at(account: Account, incident: str, roles: Iterable[str] | None) -> None:
    """None goes back to its usual roles."""
    key = {"account": account.id, "incident": incident}
    with writing() as connection:
        connection.execute(delete(tables.incident_roles).filter_by(**key))
        if roles is not None:
            connection.execute(insert(tables.incident_roles).values(**key, roles=" ".join(sorted(_checked(roles)))))


def _checked(roles: Iterable[str]) -> frozenset[str]:
    """An account may have none, and be given some at one incident."""
    chosen = frozenset(roles)
    return chosen and checked_roles(chosen)


def sign_in(username: str, password: str) -> Account | None:
    account = next(iter(_where(username=username.strip().casefold(), active=True)), None)
    # An unknown name costs as much time as a wrong password.
    right = check_password_hash(account.password_hash if account else _decoy(), password)
    return account if right else None


def find(account_id: str) -> Account | None:
    return next(iter(_where(id=account_id)), None)


def everyone() -> list[Account]:
    return _where()


def _new(name: str, username: str, password: str, roles: Iterable[str], admin: bool) -> Account:
    name, username = clean_value(NAME, name), clean_value(USERNAME, username).casefold()
    return Account(str(uuid4()), username, name, _hashed(password), _checked(roles), admin)


def _hashed(password: str) -> str:
    if len(password) not in PASSWORD_LENGTHS:
        raise RefusedError(f"A password must be {PASSWORD_LENGTHS[0]} to {PASSWORD_LENGTHS[-1]} characters long.")
    return generate_password_hash(password, HASHING)


@cache
def _decoy() -> str:
    return _hashed(uuid4().hex)


def _insert(account: Account, first: bool) -> Account:
    with writing() as connection:
        taken = connection.execute(select(tables.accounts.c.username)).scalars().all()
        if first and taken:
            raise RefusedError("The first account has been made already. Sign in instead.")
        if account.username in taken:
            raise RefusedError(f"The username “{account.username}” is taken.")
        connection.execute(insert(tables.accounts).values(_row(account)))
    return account


def _row(account: Account) -> dict[str, Any]:
    return asdict(account) | {"roles": " ".join(sorted(account.roles))}


def _where(**where: Any) -> list[Account]:
    with reading() as connection:
        query = select(tables.accounts).filter_by(**where).order_by("name", "username")
        rows = connection.execute(query).mappings().all()
    return [Account(**{**row, "roles": frozenset(row["roles"].split())}) for row in rows]
