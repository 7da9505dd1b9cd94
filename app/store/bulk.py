"""Inserts many rows with few statements.

sqlite3 gives up the interpreter's lock at each statement, and waits up to 5 ms to get it back from a busy thread.
Row by row, a batch would hold the database's lock for seconds.
"""

from collections.abc import Sequence
from itertools import chain

from sqlalchemy import Connection, Table

_ROWS = 200


def insert(connection: Connection, table: Table, rows: Sequence[tuple[object, ...]], on_conflict: str = "") -> None:
    """Each row has a value for every column, in the table's order."""
    names = ", ".join(f'"{column.name}"' for column in table.columns)
    marks = "({})".format(", ".join(["?" if connection.dialect.paramstyle == "qmark" else "%s"] * len(table.columns)))
    for start in range(0, len(rows), _ROWS):
        some = rows[start : start + _ROWS]
        statement = f"INSERT INTO {table.name} ({names}) VALUES {', '.join([marks] * len(some))} {on_conflict}"
        connection.exec_driver_sql(statement, tuple(chain.from_iterable(some)))
