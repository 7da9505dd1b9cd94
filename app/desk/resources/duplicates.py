"""Merging two records of one resource, and parting them again."""

from dataclasses import replace
from uuid import UUID, uuid4

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import form_for, typed_fields
from app.desk.common.permissions import allow
from app.desk.common.return_address import way_back
from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.errors import RefusedError
from app.rules.core.record import Resource, first, name_of
from app.rules.core.roles import DESK
from app.rules.engine import merging
from app.rules.resources.ics211_blocks import RESOURCE_FIELDS
from app.store import clock, log, records
from app.store.log import Draft
from app.store.overview_cache import teams_of

blueprint = Blueprint("duplicates", __name__)


@blueprint.get("/duplicates")
@allow("resources")
def choose() -> ResponseReturnValue:
    """For two that are ticked in the list, whatever their names."""
    if len(chosen := request.args.getlist("r")) != 2:
        flash("Tick exactly two resources to merge.", "warn")
        return redirect(url_for("master_list.page"))
    return redirect(url_for(".compare", one=context.resource(chosen[0])["id"], other=context.resource(chosen[1])["id"]))


@blueprint.route("/duplicates/<uuid:one>/<uuid:other>", methods=["GET", "POST"])
@allow("resources")
def compare(one: UUID, other: UUID) -> ResponseReturnValue:
    """`keep` names the one that stays; with none, they are different."""
    pair, form, me = [context.resource(one), context.resource(other)], form_for([]), context.account().author
    if one == other or any(resource["stage"] == "struck" for resource in pair):
        flash("One of those has been merged or voided already.", "warn")
        return redirect(url_for("attention.page"))
    if form.validate_on_submit():
        with form.refusals():
            kept, duplicate = sorted(pair, key=lambda resource: resource["id"] != request.form.get("keep"))
            if "keep" not in request.form:
                log.write(context.incident().id, me, [Draft("distinct", str(one), {"others": [str(other)]})])
                flash("Both stay. They will not be pointed out again.")
                return redirect(way_back(url_for("attention.page")))
            if duplicate["id"] in teams_of(context.incident().id, [duplicate["id"]]).merged.values():
                raise RefusedError("Another record was merged into that one. Keep it, or unmerge first.")
            if obstacle := _obstacle(kept, duplicate):
                raise RefusedError(obstacle)
            log.write(
                context.incident().id,
                replace(me, roles=me.roles | {DESK}),
                [Draft("merged", duplicate["id"], {"into": kept["id"]})],
            )
            flash(f"Merged. {name_of(kept)} now has the entries of both, and either tag finds it.")
            _warn_of_fewer_people(duplicate, context.resource(kept["id"]))
            return redirect(way_back(url_for("resource.page", subject=kept["id"])))
    fields = [field for field in typed_fields(RESOURCE_FIELDS) if any(field.name in r["fields"] for r in pair)]
    obstacle = _obstacle(pair[0], pair[1]) and _obstacle(pair[1], pair[0])
    return render_template("resources/compare.html", pair=pair, fields=fields, form=form, obstacle=obstacle)


def _warn_of_fewer_people(duplicate: Resource, merged: Resource) -> None:
    had, has = duplicate["fields"].get("personnel", 0), merged["fields"].get("personnel")
    if has is not None and has < had:
        flash(f"Its number of people is {has}, and the other record's was {had}. Check which is right.", "warn")


def _obstacle(kept: Resource, duplicate: Resource) -> str | None:
    now, me = clock.now(), context.account().author
    at = times.later(max(now, duplicate["last_at"]), microseconds=1)
    merge = Entry(str(uuid4()), "merged", duplicate["id"], at, {"into": kept["id"]}, me, now, at)
    ours, theirs = (records.entries_about(context.incident().id, each["id"]) for each in (kept, duplicate))
    return merging.reason_not_to_merge(ours, theirs, merge)


@blueprint.post("/resources/<uuid:subject>/unmerge")
@allow("resources")
def unmerge(subject: UUID) -> ResponseReturnValue:
    merge = first(context.resource(subject)["steps"], "merged") or abort(404, "That resource is not merged.")
    log.write(context.incident().id, context.account().author, [Draft("struck", str(subject), {"entry": merge["id"]})])
    flash("Unmerged. What was recorded since the merge stays with the other one.")
    return redirect(url_for("resource.page", subject=subject))
