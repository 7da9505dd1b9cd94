"""An incident's resources as a spreadsheet for people and as JSON for programs."""

import json
from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime

from app.rules.core import times
from app.rules.core.field import Field
from app.rules.core.record import (
    PRESENCES,
    PRESENT,
    STAGES,
    Resource,
    Step,
    Tour,
    first,
    name_of,
    tours_of,
)
from app.rules.core.resource_fields import untyped
from app.rules.core.roles import unit_label
from app.rules.core.search import plain
from app.rules.core.short_code import short_code
from app.rules.demob import lent_property, sign_offs, travel
from app.rules.resources import board, gate, progress, shifts
from app.rules.resources.board import Racks
from app.rules.resources.headcount import Teams
from app.rules.resources.kinds import RACK_KINDS, STATUSES
from app.rules.resources.presence import happened
from app.rules.resources.timeline import Timelines
from app.rules.resources.whereabouts import whereabouts
from app.rules.resources.wording import flag_words, hold_words
from app.sheets import own_columns as own
from app.sheets.cells import Cell, csv_bytes, xlsx_bytes
from app.store.incidents import Incident

# A list has the ICS 238's word, which other programs know.
_STAGES = STAGES | {"excess": "Excess"}


def as_csv(
    incident: Incident,
    resources: list[Resource],
    chosen: list[Resource] | None = None,
    racks: Racks | None = None,
    only: str = "",
) -> bytes:
    """`resources` is every record, which the teams' names and counts need; `chosen` is the rows to write.

    With the incident's `racks`, the list has the board's columns too. `only` says which filters chose the rows.
    """
    return csv_bytes(_rows(incident, resources, chosen, racks, only))


def as_xlsx(
    incident: Incident,
    resources: list[Resource],
    chosen: list[Resource] | None = None,
    racks: Racks | None = None,
    only: str = "",
) -> bytes:
    return xlsx_bytes("Resources", _rows(incident, resources, chosen, racks, only))


def as_json(resources: list[Resource], racks: Racks | None = None) -> bytes:
    """With the incident's `racks`, each record also says where the resource is now."""
    teams, records = Teams(resources), []
    for resource in _standing(resources):
        past_tours = list(map(_without_ratings, resource["past_tours"]))
        record = {**resource, **_without_ratings(resource), "past_tours": past_tours}
        if racks is not None:
            record["whereabouts"] = _whereabouts(teams, resource, racks)
        records.append(record)
    return json.dumps(records, ensure_ascii=False, indent=2).encode() + b"\n"


def _whereabouts(teams: Teams, resource: Resource, racks: Racks) -> dict[str, str | None] | None:
    now = whereabouts(teams, resource, racks)
    if now is None:
        return None
    return {
        "place": now.place or None,
        "rack": now.rack or None,
        "status": now.status or "available",
        "back_at": now.back_at,
        "since": board.placed_since(teams, resource, racks),
    }


def _without_ratings(tour: Tour) -> Tour:
    """That a rating was made is no secret. What it says goes out only on its ICS 225."""
    steps: list[Step] = [{**step, "data": {}} if step["kind"] == "rated" else step for step in tour["steps"]]
    return {"fields": tour["fields"], "steps": steps}


def _standing(resources: list[Resource]) -> list[Resource]:
    return [resource for resource in resources if resource["stage"] != "struck"]


def _rows(
    incident: Incident, resources: list[Resource], chosen: list[Resource] | None, racks: Racks | None, only: str
) -> Iterator[list[Cell]]:
    timelines = Timelines(resources)
    teams = timelines.teams
    listed = _standing(resources) if chosen is None else chosen
    names, extras = _unmistakable_names(teams), own.extra_headings(resource["fields"] for resource in listed)
    yield [
        *(own.NAME.label, own.CODE, own.STAGE, own.PEOPLE, own.ON_SCENE),
        *(field.label for field in own.DETAILS),
        *extras.values(),
        *(own.TOUR, own.RELEASED),
        *(() if racks is None else own.BOARD.values()),
        *own.STATUS.values(),
        *(own.ZONE, own.INCIDENT),
        *([own.FILTER] if only else []),
    ]
    for resource in listed:
        released = first(resource["steps"], *progress.RELEASES)
        yield [
            name_of(resource),
            short_code(resource["id"]),
            _STAGES[resource["stage"]],
            0 if resource["stage"] == "struck" else teams.unnamed(resource),
            teams.count([resource]).people,
            *(_cell(field, resource, names, incident.zone) for field in own.DETAILS),
            *map(resource["fields"].get("extra", {}).get, extras),
            len(tours_of(resource)),
            _on_the_clock(happened(released), incident.zone) if released else None,
            *(() if racks is None else map(_on_the_board(teams, resource, racks, incident.zone).get, own.BOARD)),
            *map(_how_it_stands(timelines, resource, incident.zone).get, own.STATUS),
            incident.zone,
            f"PRACTICE: {incident.name}" if incident.practice else incident.name,
            *([only] if only else []),
        ]


def _on_the_board(teams: Teams, resource: Resource, racks: Racks, zone: str) -> dict[str, Cell]:
    now = whereabouts(teams, resource, racks)
    if now is None:
        return {}
    rack = racks.get(now.rack)
    return {
        "status": STATUSES[now.status or "available"],
        "rack": rack["name"] if rack else None,
        "rack_kind": RACK_KINDS[rack["kind"]] if rack else None,
        "back_at": _on_the_clock(now.back_at, zone) if now.back_at else None,
        "place": now.place,
        "since": _on_the_clock(board.placed_since(teams, resource, racks), zone),
    }


def _how_it_stands(timelines: Timelines, resource: Resource, zone: str) -> dict[str, Cell]:
    steps = resource["steps"]
    cells: dict[str, Cell] = {
        "presence": PRESENCES[resource["presence"]],
        "at_the_gate": progress.left_at_the_gate(steps) or None,
        "holds": "; ".join(hold_words(code)[0] for code in resource["holds"]),
        "flags": "; ".join(flag_words(code)[0] for code in resource["flags"]),
    }
    if resource["presence"] == "off_site":
        cells |= {"off_site": True, "off_site_since": _on_the_clock(gate.since(resource), zone)}
    if resource["stage"] in PRESENT or cells["at_the_gate"]:
        cells["lent"] = _lent(steps)
    if resource["stage"] not in PRESENT:
        return cells
    started = timelines.on_shift_since(resource)
    ended = _rests_from(timelines, resource)
    return cells | {
        "on_shift_since": _on_the_clock(started, zone) if started else None,
        "last_shift_end": _on_the_clock(ended, zone) if ended else None,
        "units": "; ".join(map(unit_label, sign_offs.ticked_units(steps))) if first(steps, "checkout_opened") else None,
    }


def _rests_from(timelines: Timelines, resource: Resource) -> str:
    """Returns the latest end of a shift that it worked or that was reported for it; empty if there is none."""
    steps = resource["steps"]
    ends = [travel.itinerary(steps).get("last_shift_end", ""), shifts.last_end(steps) or ""]
    # An Out at a poster stops the hours, but starts no rest until it is confirmed.
    if not shifts.may_be_on_shift(steps):
        ends += [shift.end for shift in timelines.shifts(resource, times.NEVER) if not shift.open]
    return max(ends)


def _lent(steps: list[Step]) -> str:
    lent = (
        f"{unit_label(step['data']['unit'])}: {lent_property.item_words(step)}"
        for step in lent_property.property_out(steps)
    )
    return "; ".join(item.replace(";", ",") for item in lent)


def _unmistakable_names(teams: Teams) -> dict[str, str]:
    """By id. Where two share a name, each has its short code too."""
    names = {subject: name_of(resource) for subject, resource in teams.by_id.items()}
    uses = Counter(map(plain, names.values()))
    names = {key: name if uses[plain(name)] == 1 else f"{name} ({short_code(key)})" for key, name in names.items()}
    return names | {duplicate: names[kept] for duplicate, kept in teams.merged.items() if kept in names}


def _cell(field: Field, resource: Resource, names: dict[str, str], zone: str) -> Cell:
    value = untyped(resource["fields"]).get(field.name)
    if value is None:
        return None
    match field.shape:
        case "time":
            return _on_the_clock(value, zone)
        case "date":
            return date.fromisoformat(value)
        case "choice":
            return dict(field.choices)[value]
        case "id":
            return names.get(value)
    return value if isinstance(value, int) else str(value)


def _on_the_clock(at: str, zone: str) -> datetime:
    return times.local(at, zone).replace(tzinfo=None, second=0, microsecond=0)
