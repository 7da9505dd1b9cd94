"""Checking in from the desk: someone on the roster, a walk-up, or a team and its members."""

from typing import Any
from uuid import UUID, uuid4, uuid5

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import HiddenField

from app.desk import where
from app.desk.declared_form import DeclaredForm, form_for, typed_fields
from app.desk.jinja import when
from app.desk.membership import membership_field, membership_of
from app.desk.permissions import writers_of
from app.rules.ics211_blocks import RESOURCE_FIELDS, STANDING
from app.rules.record import PRESENT, first, name_of
from app.rules.search import matches
from app.store import log, records
from app.store.log import Draft
from app.store.survey import teams_of

blueprint = Blueprint("check_in", __name__)

_FOUND = 12
# The next arrival is usually at the same place, and often with the same team.
_KEPT = ("location", "location_kind")


@blueprint.route("/check-in", methods=["GET", "POST"], defaults={"subject": None})
@blueprint.route("/check-in/<uuid:subject>", methods=["GET", "POST"])
@writers_of("checked_in")
def page(subject: UUID | None) -> ResponseReturnValue:
    known, here = _known(subject), teams_of(where.incident().id, [subject]).by_id.get(str(subject))
    if here and here["stage"] in PRESENT and first(here["steps"], "checked_in"):
        flash(f"{name_of(here)} is already checked in at {when(here['fields'].get('checked_in_at'))}.")
        return redirect(url_for("resource.page", subject=subject))
    form = form_for(
        typed_fields(RESOURCE_FIELDS),
        {
            **{name: request.args.get(name) for name in _KEPT},
            **known,
            **(here["fields"] if here and here["stage"] == "expected" else {}),
        },
        member_of=membership_field(default=request.args.get("member_of", "")),
        opened=HiddenField(default=uuid4().hex),
    )
    if form.validate_on_submit():
        with form.refusals():
            return _check_in(form, subject)
    query = request.args.get("q", "").strip()
    found = [h for h in records.holders() if h["stage"] != "retired" and matches(query, h["id"], h["fields"])]
    teams = teams_of(where.incident().id, (holder["id"] for holder in found[:_FOUND]))
    return render_template("check_in.html", form=form, known=known, found=found[:_FOUND], query=query, teams=teams)


def _known(subject: UUID | None) -> dict[str, Any]:
    if subject is None:
        return {}
    record = records.holder(str(subject)) or records.resource(where.incident().id, str(subject))
    if record is None and "blank" in request.args:
        return {}
    if record is None:
        abort(404, "Neither the roster nor this incident has that resource.")
    return {name: value for name, value in record["fields"].items() if name in STANDING}


def _check_in(form: DeclaredForm, subject: UUID | None) -> ResponseReturnValue:
    data = form.given() | {name: link for name, link in membership_of(form.member_of.data).items() if link}
    # The same form sent twice names the same walk-up.
    about = str(subject or uuid5(UUID(where.incident().id), f"{form.opened.data}{data}"))
    if subject or about not in teams_of(where.incident().id, [about]).by_id:
        log.write(where.incident().id, where.account().author, [Draft("checked_in", about, data)])
    team = about if data.get("formation") else form.member_of.data
    flash(f"Checked in {data['name']}." + (" Now add its leader and members." if team == about else ""))
    kept: dict[str, Any] = {name: data.get(name) for name in _KEPT}
    return redirect(url_for(".page", member_of=team or None, **kept))
