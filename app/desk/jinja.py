"""What templates may call."""

from datetime import date
from typing import Any
from urllib.parse import urlencode

from flask import Flask, request, url_for
from markupsafe import Markup

from app.desk import live, permissions, where
from app.rules import gate, money, progress, teamwork, times, travel, wording
from app.rules.field import Field
from app.rules.headcount import Teams, is_one_person
from app.rules.kinds import label_of
from app.rules.operations_kinds import RACK_KINDS, STATUSES
from app.rules.record import PRESENCES, STAGES, Resource, Step, name_of
from app.rules.resource_kinds import FORMATIONS, look
from app.rules.roles import JOBS, unit_label
from app.rules.short_code import short_code
from app.store import clock, records


def register(app: Flask) -> None:
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(
        signed_in=where.signed_in,
        this_incident=where.maybe_incident,
        may_open=permissions.may_open,
        live_version=live.version,
        as_of=live.as_of,
        icon=icon,
        look=look,
        same_page=same_page,
        shown_value=shown_value,
        hold_words=wording.hold_words,
        label_of=label_of,
        missing_report=progress.missing_report,
        flag_words=wording.flag_words,
        at_home=at_home,
        leader_contact=leader_contact,
        item_words=progress.item_words,
        is_on_the_road=progress.is_on_the_road,
        left_at_the_gate=progress.left_at_the_gate,
        leaves_by_ics221=where.leaves_by_ics221,
        is_one_person=is_one_person,
        since=gate.since,
        now=lambda: clock.now(),
        job_of=job_of,
        is_unconfirmed=progress.is_unconfirmed,
        zones=times.zones,
        STAGES=STAGES,
        STATUSES=STATUSES,
        RACK_KINDS=RACK_KINDS,
        ROAD_ALARMS=wording.ROAD_ALARMS,
        PRESENCES=PRESENCES,
    )
    app.jinja_env.filters["money"] = money.show
    app.jinja_env.filters["after_space"] = lambda cause: cause.partition(" ")[2]
    app.jinja_env.filters.update(
        name=name_of,
        when=when,
        short_day=short_day,
        ago=ago,
        role=unit_label,
        code=short_code,
        kind=kind_words,
        plural=plural,
    )


def icon(name: str) -> Markup:
    sprite = url_for("static", filename="built/desk/icons.svg")
    return Markup('<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>').format(sprite, name)


def same_page(**changes: Any) -> str:
    """This list with other filters, from its first page unless told."""
    kept = {name: values for name, values in request.args.lists() if name != "page"}
    query = {name: value for name, value in (kept | changes).items() if value}
    return request.path + (f"?{urlencode(query, doseq=True)}" if query else "")


def when(at: str | None) -> str:
    incident = where.maybe_incident()
    return times.show(at, incident.zone if incident else "UTC")


def short_day(day: str) -> str:
    return f"{date.fromisoformat(day):%b %d}"


def at_home(at: str | None, steps: list[Step]) -> str:
    """With the home's clock too, where that differs."""
    there = times.show(at, travel.itinerary(steps).get("home_zone", where.incident().zone), "%H:%M")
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


def kind_words(fields: dict[str, Any]) -> str:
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


def leader_contact(teams: Teams, resource: Resource) -> tuple[str, str]:
    """Failing all else, the roster's. A kiosk may not read numbers, so its check-ins have none."""
    name, number = teamwork.leader_contact(teams, resource)
    holder = None if number else records.holder(resource["id"])
    return ("", holder["fields"]["contact"]) if holder and "contact" in holder["fields"] else (name, number)
