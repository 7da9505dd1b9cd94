"""Puts each arriving row's T-card where the list has it, and sets up the racks that the incident lacks."""

from collections.abc import Iterator
from typing import Any
from uuid import UUID, uuid5

from app.importing.entries import WHEN
from app.importing.line import ImportLine, Told, brief
from app.importing.register import Known
from app.rules.core.record import PRESENCES, PRESENT, Plan, Rack
from app.rules.core.resource_fields import as_fields
from app.rules.core.search import plain
from app.rules.engine.kinds import KINDS
from app.rules.resources import board
from app.rules.resources.board import Placement, Racks
from app.rules.resources.kinds import RACK_KINDS, STATUSES

_STATUSES = {plain(spelled): status for status, label in STATUSES.items() for spelled in (status, label)}
_RACK_KINDS = {plain(label): kind for kind, label in RACK_KINDS.items()}
_UNPLACED = Placement("", "available")
_NAME_LIMIT = next(field.limit for field in KINDS["rack_set"].fields if field.name == "name")


def place(lines: list[ImportLine], plan: Plan) -> Racks:
    """Returns the racks to set up."""
    had = {rack: about for rack, about in plan["operations"]["racks"].items() if not about["removed"]}
    lines = [line for line in lines if "status" in line.status_cells or "rack" in line.status_cells]
    added = dict(_missing_racks(lines, had, plan["id"]))
    racks = had | added
    named = {_key(about["name"]): rack for rack, about in racks.items()}
    places = {line.subject: _placement(line, racks, named) for line in lines}
    by_subject = {line.subject: line for line in lines}
    for line in lines:
        parent = line.fields.get("aboard") or line.fields.get("team") or ""
        wanted = places[line.subject]
        unmoved = places.get(parent) if parent else board.placement(as_fields(line.fields), [], racks)
        # A member that is never moved on its own goes on moving with its team.
        if wanted != unmoved or _has_moved_before(line, by_subject.get(parent), wanted):
            # A move is a sighting, so it comes before the step that takes the row off site.
            line.steps = (*_moves(line, wanted, racks), *line.steps)
    return added


def drop_impossible_time(line: ImportLine, known: Known | None, now: str) -> None:
    """Forgets a time of moving that is still to come, or that would put the move among the row's earlier entries."""
    since = line.status_cells.get("since")
    if not since:
        return
    came = line.fields.get("checked_in_at", since)
    if max(since, came) > now or (known and min(since, came) <= known.last_at):
        line.status_cells = {name: cell for name, cell in line.status_cells.items() if name != "since"}


def _has_moved_before(line: ImportLine, parent: ImportLine | None, wanted: Placement) -> bool:
    """Whether only a move can give the row its time or its place, though its card stands where it would without one."""
    if wanted == _UNPLACED:
        return _has_left_its_location(line) and not (parent and _has_left_its_location(parent))
    since = _since(line)
    with_its_team = _since(parent) if parent else ""
    return bool(since) and since != max(line.fields["checked_in_at"], with_its_team)


def _has_left_its_location(line: ImportLine) -> bool:
    """Whether the list gives it no place. Unmoved, it would be shown at its check-in location."""
    said = line.status_cells
    is_on_site = said.get("presence") == PRESENCES["on_site"]
    return is_on_site and "since" in said and "place" not in said and "location" in line.fields


def _since(line: ImportLine) -> str:
    """Returns when the row's move is to be stamped, or nothing if that is with its other entries.

    The time of one who is off site is that of their going, and a move then would bring them back.
    """
    since, came = line.status_cells.get("since"), line.fields.get("checked_in_at")
    goes_off_site = any(kind == "went_off_site" for kind, _ in line.steps)
    if not since or not came or goes_off_site or line.stage not in PRESENT:
        return ""
    return str(max(since, came))


def _moves(line: ImportLine, wanted: Placement, racks: Racks) -> Iterator[Told]:
    move: dict[str, Any] = {"status": wanted.status, **board.rack_data(racks, wanted.rack)}
    if wanted.back_at:
        move["back_at"] = wanted.back_at
    since = _since(line)
    if since:
        move[WHEN] = since
    if since and since > line.fields["checked_in_at"] and wanted != _UNPLACED:
        # A list does not say where it was until then.
        yield "status_changed", {"status": _UNPLACED.status, WHEN: line.fields["checked_in_at"]}
    yield "status_changed", move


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
