"""Copies every row between PostgreSQL and a SQLite file of the same schema."""

from sqlalchemy import Connection, LargeBinary, MetaData, Table, delete, func, insert, select

from app.store import tables

_PAGE = 1000
_PAGE_OF_FILES = 10


def to_file(source: Connection, file: Connection) -> None:
    """Replaces the file's rows with PostgreSQL's.

    The file's own tables say what to copy, since the schema may be an older one.
    """
    schema = MetaData()
    schema.reflect(file)
    for table in reversed(schema.sorted_tables):
        file.execute(delete(table))
    for table in schema.sorted_tables:
        _copy(table, source, file)


def from_file(file: Connection, target: Connection) -> None:
    """Replaces all of PostgreSQL's rows with the file's. Both have this version's schema."""
    names = ", ".join(f'"{name}"' for name in tables.metadata.tables)
    target.exec_driver_sql(f"TRUNCATE {names} RESTART IDENTITY")
    for table in tables.metadata.sorted_tables:
        _copy(table, file, target)
        counted = table.autoincrement_column
        if counted is not None:
            sequence = func.pg_get_serial_sequence(table.name, counted.name)
            target.execute(select(func.setval(sequence, func.max(counted))))
    target.exec_driver_sql(f"ANALYZE {names}")


def _copy(table: Table, source: Connection, target: Connection) -> None:
    page = _PAGE_OF_FILES if any(isinstance(column.type, LargeBinary) for column in table.c) else _PAGE
    with source.execute(select(table).execution_options(yield_per=page)) as found:
        for rows in found.mappings().partitions(page):
            target.execute(insert(table), [dict(row) for row in rows])
