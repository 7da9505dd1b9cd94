"""The sign-in sheet as a spreadsheet, with its headings in the first row."""

from app.rules.core.record import Resource
from app.rules.resources import sign_in
from app.sheets import own_columns as own
from app.sheets.cells import Cell, csv_bytes, xlsx_bytes
from app.store.incidents import Incident


def as_csv(incident: Incident, resources: list[Resource], now: str) -> bytes:
    return csv_bytes(_rows(incident, resources, now))


def as_xlsx(incident: Incident, resources: list[Resource], now: str) -> bytes:
    return xlsx_bytes("Sign-in sheet", _rows(incident, resources, now))


def _rows(incident: Incident, resources: list[Resource], now: str) -> list[list[Cell]]:
    headings, *visits = sign_in.rows(resources, incident.zone, now)
    name = f"PRACTICE: {incident.name}" if incident.practice else incident.name
    rows: list[list[Cell]] = [[*headings, own.ZONE, own.INCIDENT]]
    for visit in visits:
        rows.append([*visit, incident.zone, name])
    return rows
