"""The desk's gate: finding someone to let in or out, or checking in a walk-up, a team and its members."""

from dataclasses import replace
from typing import Any
from uuid import UUID, uuid4

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import DeclaredForm, typed_fields
from app.desk.common.edit_form import keep_others_work
from app.desk.common.formatting import when
from app.desk.common.permissions import writers_of
from app.desk.ordering import crew_arrival
from app.desk.resources import clicks, finding, gate, gate_answer
from app.desk.resources.finding import Found
from app.desk.resources.gate_answer import Outcome
from app.desk.resources.kind_fields import form_about_a_resource, is_class_told
from app.desk.resources.membership import leadership, membership_field, membership_of
from app.rules.core.field import Field
from app.rules.core.record import PRESENT, Resource, first, name_of
from app.rules.core.search import plain
from app.rules.engine.kinds import KINDS
from app.rules.resources.ics211_blocks import CARRIED_FIELDS, RESOURCE_FIELDS, WHO
from app.store import gate_settings, records
from app.store.log import Draft
from app.store.overview_cache import teams_of

blueprint = Blueprint("check_in", __name__)

# The next arrival is usually at the same place, and often with the same team.
_KEPT = ("location", "location_kind")


@blueprint.route("/check-in", methods=["GET", "POST"], defaults={"subject": None})
@blueprint.route("/check-in/<uuid:subject>", methods=["GET", "POST"])
@writers_of("checked_in")
def page(subject: UUID | None) -> ResponseReturnValue:
    """With `way=out`, a scan on this page is an Out."""
    known, here = _known(subject), teams_of(context.incident().id, [subject]).by_id.get(str(subject))
    if here and here["stage"] in PRESENT and first(here["steps"], "checked_in"):
        return _already(here)
    form = form_about_a_resource(
        _fields("Details" if known else "Someone new"),
        {
            **{name: request.args.get(name) for name in _KEPT},
            **known,
            **(here["fields"] if here and here["stage"] == "expected" else {}),
        },
        member_of=membership_field(default=request.args.get("member_of", "")),
    )
    keep_others_work(form)
    namesakes = None
    if form.validate_on_submit():
        data = _data(form, known)
        about = str(subject or uuid4())
        alike = None if known else finding.namesakes(data["name"])
        if alike and alike.total and request.form.get("someone_else") != _confirmation(data["name"]):
            namesakes = alike
        elif is_class_told(form):
            with form.refusals():
                click = clicks.save([Draft("checked_in", about, data), *leadership(data), *_distinct(about, alike)])
                onward = crew_arrival.address_for(about) or _next_form(form, about, data)
                return gate_answer.show(Outcome(click), onward)
    way = "out" if request.args.get("way") == "out" and request.method == "GET" and not subject else "in"
    query = request.args.get("q", "").strip()
    return render_template(
        "resources/check_in.html",
        form=form,
        known=known,
        way=way,
        query=query,
        found=namesakes or finding.search(query, way),
        namesakes=namesakes,
        confirmation=_confirmation(form.name.data or ""),
    )


def _already(here: Resource) -> ResponseReturnValue:
    """Sending the form of someone who is off site says that they are back."""
    page = url_for("resource.page", subject=here["id"])
    if request.method == "POST" and here["presence"] == "off_site":
        return gate_answer.show(gate.record("in", [here["id"]]), page)
    if here["presence"] == "off_site":
        flash(f"{name_of(here)} has checked in before, and is out. If they are back, choose In.", "warn")
    else:
        flash(f"{name_of(here)} is already checked in at {when(here['fields'].get('checked_in_at'))}.")
    return redirect(page)


def _fields(heading: str) -> list[Field]:
    """The name, what this incident asks for and the kind under the first heading, then all the rest."""
    rest = {field.name: field for field in typed_fields(RESOURCE_FIELDS)}
    asked = ("name", *gate_settings.of(context.incident().id).asks, "kind", "personnel")
    fields = [replace(rest.pop(name), group=heading) for name in asked if name in rest]
    for field in rest.values():
        fields.append(replace(field, group="Class and type") if field.group == WHO else field)
    return fields


def _known(subject: UUID | None) -> dict[str, Any]:
    if subject is None:
        return {}
    record = records.holder(str(subject)) or records.resource(context.incident().id, str(subject))
    if record is None and "blank" in request.args:
        return {}
    if record is None:
        abort(404, "Neither the roster nor this incident has that resource.")
    return {name: value for name, value in record["fields"].items() if name in CARRIED_FIELDS}


def _data(form: DeclaredForm, known: dict[str, Any]) -> dict[str, Any]:
    data = form.given() | {name: link for name, link in membership_of(form.member_of.data).items() if link}
    if known.get("vehicle") and data.get("kind") == known.get("kind"):
        # An older roster may say only this of what it is.
        data["vehicle"] = True
    return data


def _confirmation(name: str) -> str:
    """What "This is someone else" sends. It holds for that name alone."""
    return f"not {plain(name)}"


def _distinct(about: str, alike: Found | None) -> list[Draft]:
    """Notes that the newcomer is none of those namesakes, so that nobody is asked again."""
    others = [each["id"] for each in alike.shown if each["type"] == "resource"] if alike else []
    if others and KINDS["distinct"].may_write(context.account().roles, {}):
        return [Draft("distinct", about, {"others": others})]
    return []


def _next_form(form: DeclaredForm, about: str, data: dict[str, Any]) -> str:
    team = about if data.get("formation") else form.member_of.data
    if team == about:
        flash("Now add its leader and members.")
    kept: dict[str, Any] = {name: data.get(name) for name in _KEPT}
    return url_for(".page", member_of=team or None, **kept)
