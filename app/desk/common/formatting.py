"""Times, numbers, kinds and values in the words that the desk shows."""

from datetime import date
from typing import Any

from app.desk.common import context
from app.rules.core import money, times
from app.rules.core.field import Field
from app.rules.core.record import Step
from app.rules.core.resource_fields import ResourceFields
from app.rules.core.roles import JOBS
from app.rules.demob import travel
from app.rules.resources.resource_kinds import FORMATIONS
from app.store import clock


def when(at: str | None) -> str:
    incident = context.maybe_incident()
    return times.show(at, incident.zone if incident else "UTC")


def short_day(day: str) -> str:
    return f"{date.fromisoformat(day):%b %d}"


def at_home(at: str | None, steps: list[Step]) -> str:
    """With the home's clock too, where that differs."""
    there = times.show(at, travel.itinerary(steps).get("home_zone", context.incident().zone), "%H:%M")
    return when(at) if when(at).endswith(there) else f"{when(at)} ({there} there)"


def ago(at: str) -> str:
    minutes = int((times.instant(clock.now()) - times.instant(at)).total_seconds() // 60)
    if minutes < 1:
        return "just now"
    if minutes < 120:
        return f"{minutes} min ago"
    return f"{minutes // 60} hours ago" if minutes < 48 * 60 else f"{minutes // 1440} days ago"


def plural(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def few_names(names: list[str], most: int = 3) -> str:
    """Joins the first few names, and counts the rest."""
    if len(names) <= most:
        return ", ".join(names)
    return f"{', '.join(names[:most])} and {len(names) - most} more"


def kind_words(fields: ResourceFields) -> str:
    kind, type_ = FORMATIONS.get(fields.get("formation", "")) or fields.get("kind"), fields.get("type", "")
    return ", ".join(filter(None, [kind, f"Type\N{NO-BREAK SPACE}{type_}" if type_.isdigit() else type_]))


def job_of(roles: frozenset[str]) -> str:
    """The name of the job that has exactly these roles; empty if none has."""
    for name, (_, its_roles) in JOBS.items():
        if its_roles == roles:
            return name
    return ""


def shown_value(field: Field, value: Any) -> str:
    if value is None:
        return "(blank)"
    if field.shape == "time":
        return when(value)
    if field.shape == "date":
        return f"{date.fromisoformat(value):%b %d, %Y}"
    if field.shape in money.PLACES:
        return money.show(value)
    if field.shape == "rows":
        shown = [column for column in field.columns if column.shape not in ("id", "yes_no")]
        return "; ".join(", ".join(shown_value(c, row[c.name]) for c in shown if c.name in row) for row in value)
    if field.shape == "extras":
        return "; ".join(f"{name}: {text}" for name, text in value.items())
    if field.shape == "yes_no":
        return "Yes" if value else "No"
    return dict(field.choices).get(value, str(value)) if isinstance(value, str) else str(value)
