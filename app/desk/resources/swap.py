"""Swap crew: tick who leaves, scan who arrives, and save once."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import SelectField

from app.access.tags import mark_doubtful_tag
from app.actions import swapping
from app.desk.common import context
from app.desk.common.declared_form import Boxes, DeclaredForm, form_for, typed_fields
from app.desk.common.edit_form import keep_others_work
from app.desk.common.formatting import plural
from app.desk.common.permissions import allow
from app.desk.resources import gate, newcomers
from app.desk.resources.board import active_racks
from app.desk.resources.newcomers import Newcomer
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.record import AT_THE_INCIDENT, Resource, name_of
from app.rules.engine.fold import blank_resource
from app.rules.engine.kinds import KINDS
from app.rules.resources.changes import came_at
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.progress import marked_name
from app.store import log
from app.store.overview_cache import teams_of

blueprint = Blueprint("swap", __name__)

_swappers = allow("recorder", "staging", "resources")
_MOST_ARRIVING = 100
_TYPED = Field("typed", "Arriving with no tag", "paragraph", "Swap", hint="One name or short code on each line.")
_UNNAMED = Field("unnamed", "People not listed by name, afterwards", "count", "Swap", required=True, maximum=9999)


@blueprint.route("/resources/<uuid:subject>/swap", methods=["GET", "POST"])
@_swappers
def page(subject: UUID) -> ResponseReturnValue:
    teams = teams_of(context.incident().id, [subject])
    top = teams.by_id.get(str(subject)) or context.resource(subject)
    back = url_for("resource.page", subject=subject)
    if top["presence"] not in AT_THE_INCIDENT or is_one_person(top["fields"]):
        flash(f"Nothing was saved: {name_of(top)} is not a vehicle or team that is here.", "warn")
        return redirect(back)
    form = _form(teams, top)
    if form.validate_on_submit():
        with form.refusals():
            flash(_save(top, form))
            return redirect(back)
    return render_template(
        "resources/swap.html",
        title=f"Swap crew: {name_of(top)}",
        lead=f"It has {plural(teams.crew_size(top), 'person', 'people')} now. Hours already worked stay as they are.",
        form=form,
        scans=_scans_so_far(),
        button="Save the swap",
        back=back,
    )


@blueprint.post("/swap/scan")
@_swappers
def scan() -> ResponseReturnValue:
    """Tells the page's script whose tag was scanned. It saves nothing."""
    try:
        return {"name": newcomers.scanned(request.form.get("scanned", "").strip()[:2000]).words}
    except RefusedError as refusal:
        return {"refusal": str(refusal)}


def _form(teams: Teams, top: Resource) -> DeclaredForm:
    choices = {}
    for member, depth in teams.walk(top):
        if depth and member["presence"] in AT_THE_INCIDENT:
            parent = teams.parent(member) or top
            choices[member["id"]] = marked_name(member) + (f" ({name_of(parent)})" if parent is not top else "")
    more: dict[str, Any] = {}
    if choices:
        more["leaving"] = Boxes("Who leaves", choices=choices, validate_choice=False)
        more["going"] = SelectField("Those who leave", choices=_ways_to_leave(), validate_choice=False)
    happened = [field for field in typed_fields(KINDS["crew_changed"].fields) if field.name == "happened_at"]
    unnamed = teams.unnamed(top)
    hint = f"It has {unnamed} now. Lower it for any of them who leave."
    form = form_for([_TYPED, replace(_UNNAMED, hint=hint), *happened], {"unnamed": unnamed}, **more)
    keep_others_work(form, but=["leaving", "going"])
    return form


def _ways_to_leave() -> dict[str, str]:
    if context.leaves_by_ics221():
        return {"stay": "Stay until Demobilization checks them out"}
    if not KINDS["checked_out"].may_write(context.account().roles, {}):
        return {"stay": "Stay until a recorder checks them out"}
    return {"home": "Go home: check them out", "stay": "Stay at the incident"}


def _scans_so_far() -> list[tuple[str, str]]:
    """Lists the scans of a form that has come back, each with its words."""
    found = []
    for text in request.form.getlist("scans")[:_MOST_ARRIVING]:
        try:
            found.append((text, newcomers.scanned(text).words))
        except RefusedError as refusal:
            found.append((text, str(refusal)))
    return found


def _arriving(top: Resource, form: DeclaredForm) -> list[Newcomer]:
    scans = request.form.getlist("scans")
    lines = list(dict.fromkeys(filter(None, map(str.strip, (form.values["typed"] or "").splitlines()))))
    if len(scans) + len(lines) > _MOST_ARRIVING:
        raise RefusedError(f"At most {_MOST_ARRIVING} can arrive in one swap.")
    found = [*map(newcomers.scanned, scans), *(newcomers.typed(line, top) for line in lines)]
    return list({each.subject: each for each in found}.values())


def _save(top: Resource, form: DeclaredForm) -> str:
    """Writes the swap, and returns what to say of it."""
    incident, me = context.incident().id, context.account().author
    at = form.values["happened_at"]
    if at and at < came_at(top):
        raise RefusedError(f"That time is before {name_of(top)} came. If its crew was always so, use Correct.")
    with log.exclusive(context.incident().id):
        arriving, racks = _arriving(top, form), active_racks()
        teams = teams_of(incident, [top["id"], *(each.subject for each in arriving)])
        swap = swapping.Swap(teams.by_id[top["id"]], happened_at=at)
        swap.going_home = request.form.get("going") == "home" and "home" in _ways_to_leave()
        swap.unnamed_gained = form.values["unnamed"] - teams.unnamed(swap.top)
        ticked = set(request.form.getlist("leaving"))
        here = [each for each, depth in teams.walk(swap.top) if depth and each["presence"] in AT_THE_INCIDENT]
        swap.leaving = [each for each in here if each["id"] in ticked]
        if len(swap.leaving) < len(ticked):
            raise RefusedError("Someone whom you ticked is no longer with it. Check the list and save again.")
        for each in arriving:
            resource = teams.every.get(each.subject) or blank_resource(each.subject)
            coming_in = gate.coming_in(teams, resource, racks, each.scan)
            swap.arriving.append(swapping.Arrival(resource, coming_in))
        log.write(incident, me, swapping.drafts(teams, racks, swap, me.roles), mark_doubtful_tag)
    return _said(swap)


def _said(swap: swapping.Swap) -> str:
    teams = teams_of(context.incident().id, [swap.top["id"]])
    people = plural(teams.crew_size(teams.by_id[swap.top["id"]]), "person", "people")
    words = f"{name_of(swap.top)} now has {people}."
    if swap.leaving:
        where = "Checked out" if swap.going_home else "Still at the incident, on their own"
        words += f" {where}: {', '.join(map(name_of, swap.leaving))}."
    return words
