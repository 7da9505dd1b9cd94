"""Trusting the tags of another Muster server."""

from collections.abc import Iterator
from uuid import UUID

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from app.access import issuers
from app.access.tags import read_tag, signer_of
from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.common.permissions import allow
from app.rules.core.entry import Entry
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.names import Flag
from app.rules.core.record import Resource
from app.store import log, records
from app.store.log import Draft

blueprint = Blueprint("issuers", __name__)

_FLAG: Flag = "foreign_tag"
_NAME = Field("name", "Whose server printed it", required=True, maximum=100)
_LEAD = "Every tag from that server will then be taken as good, at every incident. First confirm who holds this one."


@blueprint.route("/resources/<uuid:subject>/trust", methods=["GET", "POST"])
@allow("resources")
def trust(subject: UUID) -> ResponseReturnValue:
    resource = context.resource(subject)
    form, back = (
        form_for([_NAME], {"name": resource["fields"].get("agency")}),
        url_for("resource.page", subject=subject),
    )
    if form.validate_on_submit():
        with form.refusals():
            point = next(filter(None, (signer_of(entry.data["tag"]) for entry in _marked(resource))), None)
            if point is None:
                raise RefusedError("This tag was altered, so it does not show which server printed it.")
            issuers.trust(point, form.values["name"])
            _clear_marks(form.values["name"])
            flash(f"Tags from {form.values['name']} are now trusted.")
            return redirect(back)
    title = "Trust this tag's server"
    return render_template("common/form_page.html", title=title, lead=_LEAD, form=form, button="Trust it", back=back)


@blueprint.post("/issuers/<issuer_id>/distrust")
@allow("resources")
def distrust(issuer_id: str) -> ResponseReturnValue:
    issuers.distrust(issuer_id)
    flash("Its tags will be marked again from now on.")
    return redirect(url_for("roster.page"))


def _marked(resource: Resource) -> Iterator[Entry]:
    causes = resource["causes"].get(_FLAG, [])
    return (
        entry
        for entry in (records.entries_about(context.incident().id, resource["id"]) if causes else [])
        if entry.id in causes
    )


def _clear_marks(name: str) -> None:
    """Only of tags that the new key verifies."""
    drafts = []
    for resource in records.each_resource(context.incident().id):
        if good := [entry.id for entry in _marked(resource) if (tag := read_tag(entry.data["tag"])) and tag.verified]:
            drafts.append(
                Draft("reviewed", resource["id"], {"flag": _FLAG, "causes": good, "remarks": f"Trusted {name}"})
            )
    log.write(context.incident().id, context.account().author, drafts)
