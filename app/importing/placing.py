"""Puts each arriving row's T-card where the list has it, and sets up the racks that the incident lacks."""

from collections.abc import Iterator
from uuid import UUID, uuid5

from app.importing.line import ImportLine, Told, brief
from app.rules.core.record import Plan, Rack
from app.rules.core.resource_fields import as_fields
from app.rules.core.search import plain
from app.rules.engine.kinds import KINDS
from app.rules.resources import board
from app.rules.resources.board import Placement, Racks
from app.rules.resources.kinds import RACK_KINDS, STATUSES

_STATUSES = {plain(spelled): status for status, label in STATUSES.items() for spelled in (status, label)}
_RACK_KINDS = {plain(label): kind for kind, label in RACK_KINDS.items()}
_NAME_LIMIT = next(field.limit for field in KINDS["rack_set"].fields if field.name == "name")


def place(lines: list[ImportLine], plan: Plan) -> Racks:
    """Returns the racks to set up."""
    had = {rack: about for rack, about in plan["operations"]["racks"].items() if not about["removed"]}
    lines = [line for line in lines if "status" in line.status_cells or "rack" in line.status_cells]
    added = dict(_missing_racks(lines, had, plan["id"]))
    racks = had | added
    named = {_key(about["name"]): rack for rack, about in racks.items()}
    places = {line.subject: _placement(line, racks, named) for line in lines}
    for line in lines:
        parent, wanted = line.fields.get("aboard") or line.fields.get("team"), places[line.subject]
        # A member that is never moved on its own goes on moving with its team.
        if wanted != (places.get(parent) if parent else board.placement(as_fields(line.fields), [], racks)):
            back = {"back_at": wanted.back_at} if wanted.back_at else {}
            move: Told = ("status_changed", {"status": wanted.status, **board.rack_data(racks, wanted.rack), **back})
            # A move is a sighting, so it comes before the step that takes the row off site.
            line.steps = (move, *line.steps)
    return added


def _key(name: str) -> str:
    return plain(name[:_NAME_LIMIT]) or name


def _missing_racks(lines: list[ImportLine], had: Racks, log: str) -> Iterator[tuple[str, Rack]]:
    known = {"", *(_key(about["name"]) for about in had.values())}
    for line in lines:
        if (key := _key(name := line.status_cells.get("rack", ""))) not in known:
            known.add(key)
            kind = _RACK_KINDS.get(
                plain(line.status_cells.get("rack_kind", "")), "staging" if "stag" in key else "division"
            )
            yield str(uuid5(UUID(log), key)), {"name": name[:_NAME_LIMIT].strip(), "kind": kind, "removed": False}


def _placement(line: ImportLine, racks: Racks, named: dict[str, str]) -> Placement:
    said, rack = line.status_cells.get("status", ""), named.get(_key(line.status_cells.get("rack", "")), "")
    status = _STATUSES.get(plain(said), board.status_at(racks.get(rack)))
    if said and plain(said) not in _STATUSES:
        line.doubt(f"Board status “{brief(said)}” is not one that Muster knows. It is taken as {status}.")
    return Placement(rack, status, line.status_cells.get("back_at"))
