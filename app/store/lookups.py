"""Queries by equal values. Every sync makes several, and building one takes longer than running it."""

from functools import cache
from typing import Any

from sqlalchemy import Select, bindparam, select

from app.store.database import reading


def rows(what: Any, order: Any = None, /, **where: str) -> list[Any]:
    """Returns the rows whose columns have these values. `what` is a table or a column, and `order` a column."""
    with reading() as connection:
        return list(connection.execute(_query(what, order, *where), where))


@cache
def _query(what: Any, order: Any, *names: str) -> Select[Any]:
    return select(what).filter_by(**{name: bindparam(name) for name in names}).order_by(order)
