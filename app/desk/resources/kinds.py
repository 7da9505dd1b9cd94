"""The agency's own kinds of resource, and the tiles that its phones offer."""

from typing import Any

from flask import Blueprint, url_for
from flask.typing import ResponseReturnValue

from app.desk.common.edit_form import edit_form
from app.desk.common.form_view import act_on
from app.desk.common.permissions import admins_or
from app.rules.core.field import Field
from app.rules.resources.resource_kinds import class_of_kind
from app.rules.resources.vocabulary import CLASSES
from app.store import agency_kinds
from app.store.agency_kinds import MOST_TILES, AgencyKind

blueprint = Blueprint("kinds", __name__)

_KINDS = Field(
    "kinds",
    "Your kinds",
    "rows",
    maximum=200,
    hint=f"A phone shows up to {MOST_TILES} tiles, in this order. Any kind can still be typed.",
    columns=(
        Field("name", "Kind", required=True, maximum=60),
        Field("resource_class", "What it is", "choice", choices=tuple(CLASSES.items())),
        Field("tile", "Tile on phones", "yes_no"),
    ),
)
_LEAD = "Add the kinds that Muster does not know, and choose which a phone offers with one tap. For every incident."


@blueprint.route("/kinds", methods=["GET", "POST"])
@admins_or("resources")
def page() -> ResponseReturnValue:
    form = edit_form([_KINDS], {"kinds": [kind._asdict() for kind in agency_kinds.listed()]})

    def save() -> tuple[str, str]:
        agency_kinds.save([_kind(row) for row in form.values["kinds"] or []])
        return "Saved. Phones get it at their next sync.", url_for(".page")

    words = {"title": "Kinds and tiles", "lead": _LEAD, "button": "Save the kinds"}
    return act_on(form, save, back=url_for("incidents.home"), **words)


def _kind(row: dict[str, Any]) -> AgencyKind:
    resource_class = row.get("resource_class") or class_of_kind(row["name"]) or ""
    return AgencyKind(row["name"], resource_class, row.get("tile", False))
