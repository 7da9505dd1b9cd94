"""Inserts many rows with few statements.

sqlite3 gives up the interpreter's lock at each statement, and waits up to 5 ms to get it back from a busy thread.
Row by row, a batch would hold the database's lock for seconds.
"""

from collections.abc import Sequence
from itertools import chain

from sqlalchemy import Connection, Table

_ROWS = 200


def insert(connection: Connection, table: Table, rows: Sequence[tuple[object, ...]], on_conflict: str = "") -> None:
    """Inserts the rows. Each has a value for every column, in the table's order."""
    names = ", ".join(f'"{column.name}"' for column in table.columns)
    placeholder = "?" if connection.dialect.paramstyle == "qmark" else "%s"
    one_row = "(" + ", ".join([placeholder] * len(table.columns)) + ")"
    for start in range(0, len(rows), _ROWS):
        batch = rows[start : start + _ROWS]
        values = ", ".join([one_row] * len(batch))
        statement = f"INSERT INTO {table.name} ({names}) VALUES {values} {on_conflict}"
        connection.exec_driver_sql(statement, tuple(chain.from_iterable(batch)))
