"""A county coordinator's own page, behind a private link. It shows that county's part and nothing else."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from flask import Blueprint, Response, abort, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.access import invites
from app.actions import homecoming
from app.actions.ordering import reporting
from app.desk.common import context
from app.desk.common.permissions import public
from app.desk.ordering import crew_list, papers, shared_forms
from app.desk.ordering.current import order_of, ordering
from app.paper.kit.preparer import Preparer
from app.rules.core.entry import Author
from app.rules.core.names import KindName
from app.rules.core.record import Document, Resource
from app.rules.core.roles import COUNTY
from app.rules.ordering.orders import Order
from app.store import clock, incidents

blueprint = Blueprint("county", __name__, url_prefix="/county/<code>")

_FORM = "ordering/county_form.html"


@blueprint.url_value_preprocessor
def _open_link(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    invite = invites.find((values or {}).pop("code"))
    if invite and COUNTY in invite.roles:
        g.incident, g.code, g.county = incidents.find(invite.incident), invite.shown, invite.place
    if "county" not in g or g.county not in ordering().directory.counties:
        abort(404, "This link has expired or was withdrawn. Ask the operations center for a new one.")


@blueprint.url_defaults
def _keep_link(_endpoint: str, values: dict[str, Any]) -> None:
    values.setdefault("code", g.code)


@blueprint.get("")
@public
def page() -> str:
    everything = ordering()
    return render_template(
        "ordering/county.html",
        name=_name(),
        activation=everything.activation,
        office=everything.directory.office,
        inquiries=_inquiries(),
        sent=[order for order in everything.orders if order.terms.get("county") == g.county],
        requests=[asked for asked in everything.requests if asked.fields["county"] == g.county],
        reports=reporting.offered,
        reported_home=_reported_home,
    )


def _inquiries() -> list[tuple[Document, Document | None]]:
    """Lists the inquiries to the county, each with its answer. One with none is left out if another repeats it."""
    found = []
    for asked in reversed(ordering().requests):
        own = [each for each in asked.inquiries if any(row["id"] == g.county for row in each["fields"]["counties"])]
        own.sort(key=lambda inquiry: inquiry["steps"][0]["at"])
        for position, inquiry in enumerate(own, 1):
            answer = asked.answer(inquiry["id"], g.county)
            is_repeated = any(later["fields"]["lines"] == inquiry["fields"]["lines"] for later in own[position:])
            if answer or not is_repeated:
                found.append((inquiry, answer))
    return found


@blueprint.route("/request", methods=["GET", "POST"])
@public
def ask() -> ResponseReturnValue:
    return shared_forms.request_form(_author(), g.county, back=url_for(".page"), template=_FORM)


@blueprint.route("/inquiries/<uuid:inquiry_id>", methods=["GET", "POST"])
@public
def answer(inquiry_id: UUID) -> ResponseReturnValue:
    return shared_forms.answer_form(_author(), inquiry_id, g.county, back=url_for(".page"), template=_FORM)


@blueprint.route("/orders/<number>/crew", methods=["GET", "POST"])
@public
def crew(number: str) -> ResponseReturnValue:
    return crew_list.crew_form(_author(), _own(number), back=url_for(".page"), template=_FORM)


@blueprint.post("/orders/<number>/<any(departed, back_at_base, arrived_home):kind>")
@public
def report(number: str, kind: KindName) -> ResponseReturnValue:
    flash(reporting.report(context.incident(), _author(), _own(number), kind))
    return redirect(url_for(".page"))


@blueprint.get("/orders/<number>/<any(back_at_base, arrived_home):kind>")
@public
def confirm_home(number: str, kind: KindName) -> ResponseReturnValue:
    """Names those who would be recorded as home. Its form goes to `report`, at the same address."""
    order = _own(number)
    if kind not in reporting.offered(order):
        return redirect(url_for(".page"))
    home = reporting.covered(context.incident(), order, kind)
    return render_template("demob/confirm_home.html", home=home, back=url_for(".page"))


@blueprint.post("/orders/<number>/not-home")
@public
def undo_home(number: str) -> ResponseReturnValue:
    party = reporting.party(context.incident(), _own(number))
    # It made the report as their leader.
    author = replace(_author(), roles=frozenset({COUNTY, "leader"}))
    flash(homecoming.take_back(context.incident().id, author, party, request.form.getlist("entries")))
    return redirect(url_for(".page"))


def _reported_home(order: Order) -> dict[str, Resource]:
    if order.is_open:
        return {}
    return homecoming.reported_by(context.incident().id, _author(), reporting.party(context.incident(), order))


@blueprint.get("/<any(order, crew, summary, inquiry, request, notice):what>/<which>.pdf")
@public
def paper(what: str, which: str) -> Response:
    if what in ("order", "crew"):
        _own(which)
    if what == "request" and not any(r.id == which and r.fields["county"] == g.county for r in ordering().requests):
        abort(404, "This county made no such request.")
    return papers.printed(what, which, g.county, Preparer("", "", clock.now()))


def _name() -> str:
    return str(ordering().directory.counties[g.county]["fields"]["name"])


def _author() -> Author:
    return Author(g.county, f"{_name()}, by its link", frozenset({COUNTY}))


def _own(number: str) -> Order:
    order = order_of(number)
    return order if order.terms.get("county") == g.county else abort(404, "This incident has no such order.")
