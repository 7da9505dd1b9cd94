"""The standing roster as a spreadsheet."""

from collections.abc import Iterator

from app.rules.core.record import Holder, name_of
from app.rules.core.resource_fields import untyped
from app.rules.core.short_code import short_code
from app.rules.engine.kinds import HOLDER_FIELDS
from app.sheets import own_columns as own
from app.sheets.cells import Cell, csv_bytes, xlsx_bytes

_DETAILS = [field for field in HOLDER_FIELDS if field in own.DETAILS]


def as_csv(holders: list[Holder]) -> bytes:
    return csv_bytes(_rows(holders))


def as_xlsx(holders: list[Holder]) -> bytes:
    return xlsx_bytes("Roster", _rows(holders))


def _rows(holders: list[Holder]) -> Iterator[list[Cell]]:
    listed = [holder for holder in holders if holder["stage"] != "retired"]
    extras = own.extra_headings(holder["fields"] for holder in listed)
    yield [own.NAME.label, own.CODE, *(field.label for field in _DETAILS), *extras.values(), own.TAG]
    for holder in listed:
        fields = holder["fields"]
        yield [
            name_of(holder),
            short_code(holder["id"]),
            *(untyped(fields).get(field.name) for field in _DETAILS),
            *map(fields.get("extra", {}).get, extras),
            "Good" if holder["stage"] == "active" else "Revoked",
        ]
