"""The standing roster and its tags."""

from functools import partial
from uuid import UUID, uuid4

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.access import accounts, issuers
from app.access.tags import tag_text
from app.desk.common import context, listing
from app.desk.common.declared_form import form_for, typed_fields
from app.desk.common.download import download
from app.desk.common.edit_form import keep_others_work
from app.desk.common.listing import is_found
from app.desk.common.long_exports import long_export
from app.desk.common.permissions import writers_of
from app.desk.resources import history, kind_fields
from app.paper.resources import tag_sheet
from app.paper.resources.tag_sheet import PrintedTag
from app.rules.core.names import KindName
from app.rules.core.record import Holder, name_of
from app.rules.core.resource_fields import untyped
from app.rules.core.search import natural
from app.rules.engine.kinds import HOLDER_FIELDS, KINDS
from app.rules.engine.validation import ROSTER
from app.rules.resources.roster import blank, unenrolled
from app.sheets import roster_list
from app.store import log, records
from app.store.log import Draft

blueprint = Blueprint("roster", __name__)

_long_export = partial(long_export, log=lambda: ROSTER)
_keepers = writers_of("enrolled")
# The entry, then the page's title, lead and button.
_ENDINGS: dict[str, tuple[KindName, str, str, str]] = {
    "revoke": ("tag_revoked", "Revoke the tag of {}", "Phones will warn of it from their next sync.", "Revoke it"),
    "reissue": ("tag_reissued", "Reissue the tag of {}", "The old tag is revoked. The history stays.", "Reissue it"),
    "retire": ("retired", "Take {} off the roster", "The tag is revoked. Past incidents keep it all.", "Take it off"),
}


@blueprint.get("/roster")
@_keepers
def page() -> str:
    return render_template(
        "resources/roster.html", page=listing.page_of(_listed()), layouts=tag_sheet.LAYOUTS, issuers=issuers.trusted()
    )


@blueprint.route("/roster/new", methods=["GET", "POST"])
@_keepers
def enrol() -> ResponseReturnValue:
    form = kind_fields.form_about_a_resource(typed_fields(HOLDER_FIELDS), {"agency": request.args.get("agency")})
    if form.validate_on_submit() and kind_fields.is_class_told(form):
        _write("enrolled", str(uuid4()), form.given())
        flash(f"Added {form.values['name']}. Add the next, or go back to the roster to print tags.")
        return redirect(url_for(".enrol", agency=form.values["agency"]))
    title, back = "Add a person or vehicle", url_for(".page")
    return render_template(
        "common/form_page.html", title=title, form=form, button="Add to the roster", back=back, flat=True
    )


@blueprint.post("/roster/from/<uuid:incident>/<uuid:subject>")
@_keepers
def enrol_resource(incident: UUID, subject: UUID) -> ResponseReturnValue:
    """A walk-up keeps its id, so the new tag finds the check-in that it already has."""
    if "resources" not in accounts.roles_at(context.account(), str(incident)):
        abort(403, "Your roles at that incident do not include this.")
    resource = records.resource(str(incident), str(subject)) or abort(404, "This incident has no such resource.")
    if not records.holder(resource["id"]):
        _write("enrolled", resource["id"], untyped(unenrolled(resource)["fields"]))
    return redirect(url_for(".holder", subject=subject))


@blueprint.route("/roster/<uuid:subject>", methods=["GET", "POST"])
@_keepers
def holder(subject: UUID) -> ResponseReturnValue:
    found = _holder(subject)
    form = kind_fields.form_about_a_resource(typed_fields(HOLDER_FIELDS), found["fields"])
    keep_others_work(form)
    if form.validate_on_submit() and kind_fields.is_class_told(form):
        if changes := kind_fields.changes_from(form, found["fields"]):
            _write("holder_corrected", found["id"], changes)
        flash("Saved. Print the tag again if its name, agency, kind or type changed.")
        return redirect(url_for(".holder", subject=subject))
    lines = history.lines(records.entries_about(ROSTER, found["id"]), {})
    return render_template("resources/holder.html", holder=found, form=form, history=lines, layouts=tag_sheet.LAYOUTS)


@blueprint.route("/roster/<uuid:subject>/<any(revoke, reissue, retire):ending>", methods=["GET", "POST"])
@_keepers
def end_tag(subject: UUID, ending: str) -> ResponseReturnValue:
    found, (kind, title, lead, button) = _holder(subject), _ENDINGS[ending]
    form, back = form_for(KINDS[kind].fields), url_for(".holder", subject=subject)
    if form.validate_on_submit():
        _write(kind, found["id"], form.given())
        flash(f"{KINDS[kind].label}." + (" Print the new one." if ending == "reissue" else ""))
        return redirect(back)
    title = title.format(name_of(found))
    return render_template("common/form_page.html", title=title, lead=lead, form=form, button=button, back=back)


@blueprint.get("/roster.<any(csv, xlsx):ending>")
@_keepers
@_long_export
def export(ending: str) -> ResponseReturnValue:
    write, query = roster_list.as_csv if ending == "csv" else roster_list.as_xlsx, request.args.get("q")
    return download(write(_listed()), f"Roster, only {query}" if query else "Roster", ending)


@blueprint.get("/roster/tags.pdf")
@_keepers
@_long_export
def tags() -> ResponseReturnValue:
    """The ticked holders' tags; with none ticked, all that the search finds; with `blank`, a sheet of blanks."""
    ticked, layout = set(request.args.getlist("r")), request.args.get("layout", "cards")
    if layout not in tag_sheet.LAYOUTS:
        abort(400, "There is no such tag layout.")
    chosen = [h for h in _listed() if h["stage"] == "active" and (not ticked or h["id"] in ticked)]
    if "blank" in request.args:
        chosen = [blank(str(uuid4())) for _ in range(tag_sheet.LAYOUTS[layout].per_page)]
    skip = min(max(request.args.get("skip", 0, type=int), 0), tag_sheet.LAYOUTS[layout].per_page - 1)
    return download(tag_sheet.render([PrintedTag(h, tag_text(h)) for h in chosen], layout, skip), "Tags", "pdf")


def _listed() -> list[Holder]:
    """Those taken off the roster show only in a search."""
    query = request.args.get("q", "").strip()
    found = [h for h in records.holders() if (is_found(query, h) if query else h["stage"] != "retired")]
    return sorted(found, key=lambda each: natural(name_of(each)))


def _holder(subject: UUID) -> Holder:
    return records.holder(str(subject)) or abort(404, "That person or vehicle is not on the roster.")


def _write(kind: KindName, subject: str, data: dict[str, object]) -> None:
    log.write(ROSTER, context.account().author, [Draft(kind, subject, data)])
