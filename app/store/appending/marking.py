"""Notes on new entries what the incident's settings were, and whose their subjects. `rules/core/marks.py` says why."""

from dataclasses import replace

from app.rules.core import marks
from app.rules.core.entry import Entry
from app.rules.core.names import KindName
from app.rules.core.roles import DESK
from app.rules.core.times import NEVER
from app.rules.resources.resource_kinds import kind_key
from app.store import agency_kinds, gate_settings, incidents, mobilization, records
from app.store.appending import ownership
from app.store.upkeep import losses

_NAMING_A_KIND: tuple[KindName, ...] = ("expected", "checked_in", "corrected")


def marked(log: str, fresh: list[Entry]) -> list[Entry]:
    """Returns the new entries, each with any marks that the present settings add."""
    found = [
        *_unordered(log, fresh),
        *_by_ics221(log, fresh),
        *_of_agency_kinds(fresh),
        *_named_before_a_restore(fresh),
        *ownership.marks_for(log, fresh),
    ]
    added: dict[str, list[str]] = {}
    for entry, mark in found:
        added.setdefault(entry.id, []).append(mark)
    return [replace(entry, marks=(*entry.marks, *added[entry.id])) if entry.id in added else entry for entry in fresh]


def _unordered(log: str, fresh: list[Entry]) -> list[tuple[Entry, str]]:
    """Marks each check-in made while the plan was active. A list that is imported tells of no arrival at a gate."""
    arrivals = [entry for entry in fresh if entry.kind == "checked_in" and DESK not in entry.author.roles]
    if not arrivals:
        return []
    activations = mobilization.activations(log)
    if not activations:
        return []
    incident = incidents.find(log)
    if incident and incident.practice:
        # A newcomer's first scan is of a practice tag, which no order sends. `ordering/warning.ts` agrees.
        arrivals = [entry for entry in arrivals if not records.holder(entry.subject)]
    found = []
    for entry in arrivals:
        arrived = entry.data.get("checked_in_at", entry.at)
        if any(activation.covers(arrived) for activation in activations):
            found.append((entry, marks.ORDER_WANTED))
    return found


def _by_ics221(log: str, fresh: list[Entry]) -> list[tuple[Entry, str]]:
    """Marks each check-out with what was then asked of those who leave. An import brings only what its list says."""
    check_outs = [entry for entry in fresh if entry.kind == "checked_out" and DESK not in entry.author.roles]
    if not check_outs:
        return []
    since = gate_settings.ics221_since(log)
    must_pass_since = gate_settings.of(log).release_inspections_since or NEVER
    found = [(entry, marks.BY_ICS221) for entry in check_outs if entry.at >= since]
    return found + [(entry, marks.MUST_PASS) for entry in check_outs if must_pass_since <= entry.at < since]


def _named_before_a_restore(fresh: list[Entry]) -> list[tuple[Entry, str]]:
    """Marks entries with the name that their subject had in the database which a restore set aside."""
    nameless = [entry for entry in fresh if entry.kind != "checked_in" and not marks.value_of(entry.marks, marks.NAME)]
    if not nameless:
        return []
    lost = losses.of_latest_restore()
    if lost is None:
        return []
    named = [entry for entry in nameless if entry.subject in lost.names]
    return [(entry, marks.NAME + lost.names[entry.subject]) for entry in named]


def _of_agency_kinds(fresh: list[Entry]) -> list[tuple[Entry, str]]:
    """Marks each entry that names one of the agency's own kinds with that kind's class."""
    naming = [entry for entry in fresh if entry.kind in _NAMING_A_KIND and entry.data.get("kind")]
    if not naming:
        return []
    classes = agency_kinds.own_classes(agency_kinds.listed())
    found = []
    for entry in naming:
        resource_class = classes.get(kind_key(entry.data["kind"]))
        if resource_class:
            found.append((entry, marks.CLASS + resource_class))
    return found
