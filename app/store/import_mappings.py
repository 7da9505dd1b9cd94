"""What people have said about the columns of the lists that they imported, by each list's headings."""

from typing import NamedTuple

from sqlalchemy import insert, select

from app.store import entry_rows, tables
from app.store.database import reading, writing
from app.store.upkeep import damage

_TABLE = tables.import_mappings


class Mapping(NamedTuple):
    # A digest of the headings.
    headings: str
    # What each column becomes, by its heading.
    targets: dict[str, str]
    list_of: str


def find(headings: str) -> tuple[Mapping, str] | None:
    """Returns the latest mapping for these headings with the name of its file. An import that was undone has none."""
    imports = tables.imports.c
    query = select(_TABLE, imports.name).join(tables.imports, imports.id == _TABLE.c.import_id)
    query = query.where(_TABLE.c.headings == headings, imports.state != "undone")
    with reading() as connection:
        row = connection.execute(query.order_by(imports.started.desc()).limit(1)).first()
    if row is None:
        return None
    return Mapping(headings, damage.decoded(row.targets, dict[str, str]) or {}, row.list_of), row.name


def keep(import_id: str, mapping: Mapping) -> None:
    values = mapping._asdict() | {"import_id": import_id, "targets": entry_rows.to_text(mapping.targets)}
    with writing() as connection:
        connection.execute(insert(_TABLE).values(**values))
