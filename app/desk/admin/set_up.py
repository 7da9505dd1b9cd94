"""The one page in the menu behind which all the setting-up is."""

from typing import NamedTuple

from flask import Blueprint, g, render_template, request, url_for

from app.desk.common import context
from app.desk.common.permissions import any_job, may_open
from app.desk.ordering.current import uses_ordering

blueprint = Blueprint("set_up", __name__)

# Pages under Set-up that are reached from another of its pages.
_FURTHER_IN = ("set_up", "runner", "gate_lists", "recovery")


class Part(NamedTuple):
    endpoint: str
    symbol: str
    title: str
    words: str


_OF_AN_INCIDENT = (
    Part("phones.page", "smartphone", "Phones", "Invite a phone, and see when each was last heard from."),
    Part("posters.page", "qr-code", "Posters", "Print a code at which people check themselves in."),
)
_DIRECTORY = Part("directory.page", "table", "Directory", "Counties, their coordinators, and resource typing.")
_OF_THE_SERVER = (
    Part("roster.page", "id-card", "Roster and tags", "Your own people and vehicles, and the tags that they carry."),
    Part("kinds.page", "wrench", "Kinds and tiles", "Your own kinds of resource, and which ones phones offer."),
    Part("incidents.choose", "flag", "Incidents", "Start or change an incident, or go to another."),
    Part("accounts.everyone", "users", "Accounts", "Who may sign in at the desk, and with which roles."),
    Part("backups.page", "package", "Backups", "When the last one was made, and where it is."),
    Part("readiness.page", "clipboard-check", "Readiness", "Check this computer before you rely on it."),
)


@blueprint.app_template_global()
def is_in_set_up() -> bool:
    """Whether the present page is under Set-up in the menu."""
    name = (request.blueprint or "").partition(".")[0]
    if name == "importing":
        # With no incident, it is the roster that is being added to.
        return not g.incident_id
    parts = (*_OF_AN_INCIDENT, *_OF_THE_SERVER, _DIRECTORY)
    return name in _FURTHER_IN or any(part.endpoint.startswith(f"{name}.") for part in parts)


@blueprint.get("/set-up")
@any_job
def page() -> str:
    incident = context.maybe_incident()
    parts = [*_OF_AN_INCIDENT, *_OF_THE_SERVER] if incident else list(_OF_THE_SERVER)
    links = [(part, url_for(part.endpoint)) for part in parts if may_open(part.endpoint)]
    if incident and uses_ordering() and may_open(_DIRECTORY.endpoint):
        links.append((_DIRECTORY, url_for(_DIRECTORY.endpoint, practice=incident.practice)))
    return render_template("admin/set_up.html", links=links)
