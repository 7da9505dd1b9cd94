"""Queries by equal values. Every sync makes several, and building one takes longer than running it."""

from collections.abc import Sequence
from contextlib import closing
from functools import cache
from typing import Any

from sqlalchemy import Select, bindparam, select
from sqlalchemy.dialects import sqlite

from app.store.database import check_file, db, reading


def rows(what: Any, order: Any = None, /, **where: str) -> list[Any]:
    """Returns the rows whose columns have these values. `what` is a table or a column, and `order` a column."""
    with reading() as connection:
        return list(connection.execute(_query(what, order, *where), where))


def first(query: Select[Any], /, **given: str) -> Sequence[Any] | None:
    """Returns the first committed row of a query that was built once, as the driver gives it, or None.

    SQLite is asked directly: SQLAlchemy's transaction around one statement would be a third of an idle sync's work.
    """
    engine = db.engine
    if engine.dialect.name != "sqlite":
        with reading() as connection:
            return connection.execute(query, given).first()
    statement, fixed = _for_sqlite(query)
    with closing(engine.raw_connection()) as direct:
        check_file(direct)
        found: list[Sequence[Any]] = direct.execute(statement, fixed | given).fetchall()
    return found[0] if found else None


@cache
def _for_sqlite(query: Select[Any]) -> tuple[str, dict[str, Any]]:
    compiled = query.compile(dialect=sqlite.dialect(paramstyle="named"))
    return str(compiled), dict(compiled.params)


@cache
def _query(what: Any, order: Any, *names: str) -> Select[Any]:
    return select(what).filter_by(**{name: bindparam(name) for name in names}).order_by(order)
