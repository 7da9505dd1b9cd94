"""A Demobilization Plan's settings as plain sentences, each in the section where it belongs."""

from collections.abc import Iterator
from typing import Any

from app.paper.common.phrases import counted
from app.rules.core.roles import unit_label
from app.rules.demob.plan_blocks import PRIORITIES
from app.rules.resources.resource_kinds import RESOURCE_KINDS

_RATINGS = {
    "none": "An ICS 225 rating is required only when someone asks for one.",
    "asked": "An ICS 225 rating is required for each trainee, and for anyone whose rating is asked for.",
    "everyone": "An ICS 225 rating is required for every person, and for the leader of every vehicle.",
}


def settings(section: str, fields: dict[str, Any]) -> dict[str, list[str]]:
    """Lists of items under their subheadings."""
    match section:
        case "general":
            return {"Rules for every release": _items(*_rest_and_arrival(fields), _notice(fields))}
        case "priorities_text":
            return {"Order of release": _priorities(fields), "Local agencies": _local_agencies(fields)}
        case "procedures":
            return {"Before leaving": _items(*_paperwork(fields)), "Who signs the ICS 221": _items(*_units(fields))}
        case "travel":
            return {"On the road": _items(_check_ins(fields))}
    return {}


def _items(*sentences: str) -> list[str]:
    return [f"- {sentence}" for sentence in sentences]


def _rest_and_arrival(fields: dict[str, Any]) -> Iterator[str]:
    if hours := fields["rest_hours"]:
        yield f"Everyone rests for at least {counted(hours, 'hour')} between their last shift and leaving."
    else:
        yield "No minimum rest is set."
    yield (
        f"Everyone reaches home between {fields['day_starts']} and {fields['latest_arrival']}, by the clock there. "
        "Anyone who would be later stops overnight on the way, or waits for the morning."
    )


def _notice(fields: dict[str, Any]) -> str:
    if hours := fields["notice_hours"]:
        return f"A release is posted at least {counted(hours, 'hour')} ahead. A later one is marked as short notice."
    return "No minimum notice of a release is set."


def _priorities(fields: dict[str, Any]) -> list[str]:
    ranked = [f"{rank}. {PRIORITIES[name]}" for rank, name in enumerate(fields["priorities"], 1)]
    return ranked or ["No priorities are set."]


def _local_agencies(fields: dict[str, Any]) -> list[str]:
    if names := [name.strip() for name in fields["local_agencies"].splitlines() if name.strip()]:
        return [f"These agencies are local: {'; '.join(names)}. All others are from outside the area."]
    return ["None is named, so every resource counts as from outside the area."]


def _paperwork(fields: dict[str, Any]) -> Iterator[str]:
    yield (
        "Each resource hands in its ICS 214 activity log." if fields["needs_ics214"] else "An ICS 214 is not required."
    )
    yield _RATINGS[fields["ratings"]]
    yield "Each resource gets a departure briefing." if fields["needs_briefing"] else "A briefing is not required."


def _units(fields: dict[str, Any]) -> Iterator[str]:
    kinds_by_units: dict[str, list[str]] = {}
    for kind in RESOURCE_KINDS:
        units = ", ".join(map(unit_label, fields[f"units_{kind.lower()}"]))
        kinds_by_units.setdefault(units or "Demobilization alone", []).append(kind)
    yield from (f"{', '.join(kinds)}: {units}." for units, kinds in kinds_by_units.items())
    yield "Demobilization may change the units on any one form, and always signs last."


def _check_ins(fields: dict[str, Any]) -> str:
    if hours := fields["check_in_hours"]:
        return f"Those who travel by road check in every {'hour' if hours == 1 else counted(hours, 'hour')} until home."
    return "Check-ins on the road are not required."
