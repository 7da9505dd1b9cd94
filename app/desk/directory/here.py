"""Which directory the address names. `url_for(..., practice=True)` gives the practice one."""

from datetime import date
from typing import Any

from flask import Blueprint, abort, g

from app.desk.common import context
from app.desk.common.permissions import allow
from app.paper.kit.preparer import Preparer
from app.rules.core import times
from app.rules.core.record import Document
from app.rules.core.roles import ORDERERS
from app.rules.ordering.directory.counties import Directory
from app.store import clock, incidents, mobilization
from app.store.incidents import Incident

blueprint = Blueprint("directory", __name__, url_prefix="/<any(directory, 'practice-directory'):which>")
orderers = allow(*ORDERERS)


@blueprint.url_value_preprocessor
def _take_which(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    g.practice_directory = (values or {}).pop("which") != "directory"


@blueprint.url_defaults
def _add_which(_endpoint: str, values: dict[str, Any]) -> None:
    values.setdefault("which", "practice-directory" if values.pop("practice", is_practice()) else "directory")


@blueprint.context_processor
def _for_templates() -> dict[str, Any]:
    return {"practice": is_practice(), "day": _day, "moment": _moment}


def is_practice() -> bool:
    return bool(g.get("practice_directory"))


def directory() -> Directory:
    return mobilization.directory(is_practice())


def county(now: Directory, county_id: object) -> Document:
    return now.counties.get(str(county_id)) or abort(404, "The directory has no such county.")


def department(now: Directory, department_id: object) -> Document:
    found = (each for each in now.of_type("department") if each["id"] == str(department_id))
    return next(found, None) or abort(404, "The directory has no such department.")


def zone() -> str:
    """A directory has none of its own."""
    incident = context.maybe_incident()
    return incident.zone if incident else incidents.local_zone()


def today() -> date:
    return times.local(clock.now(), zone()).date()


def letterhead() -> tuple[Incident, Preparer]:
    """Printing takes its zone and its practice stamp from an incident."""
    now = clock.now()
    return Incident("", "", "", zone(), now, is_practice()), Preparer(context.account().name, "", now)


def _day(iso_date: str) -> str:
    return date.fromisoformat(iso_date).strftime("%b %d, %Y")


def _moment(at: str) -> str:
    return times.show(at, zone(), "%b %d, %Y %H:%M")
