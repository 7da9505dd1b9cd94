"""What a scanner that types does at the desk. A licence never comes here: the page reads its name."""

from uuid import UUID

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.access import issuers, order_codes
from app.access.tags import Tag, mark_doubtful_tag, read_tag
from app.desk import where
from app.desk.declared_form import form_for
from app.desk.jinja import when
from app.desk.permissions import any_account, may_open, writers_of
from app.ordering import arriving
from app.parcels import pieces
from app.rules import badges
from app.rules.admission import RefusedError
from app.rules.field import Field
from app.rules.record import GONE, first, name_of
from app.store import log, mobilization, records
from app.store.log import Draft

blueprint = Blueprint("scanner", __name__)

_SCANNED = Field("scanned", "Badge", required=True, most=2000, hint="Click here, then scan it.")
_LICENCE = "That is a driver's licence, of which Muster keeps nothing but a name. It cannot be a badge."


@blueprint.post("/scan")
@any_account
def scan() -> ResponseReturnValue:
    if (whole := request.form.get("scanned", "").strip()).upper().startswith(order_codes.PREFIX):
        return _order(whole)
    text = request.form.get("scanned", "")[: _SCANNED.limit]
    if text.strip().upper().startswith(pieces.PREFIX):
        return redirect(url_for("runner.page"), 307)
    linked, tag = _linked(text), read_tag(text)
    subject = linked or (tag.subject if tag else None)
    if subject is None:
        flash("That code is no tag, and no badge that has been linked. Link it from the holder's page.", "warn")
        return redirect(url_for("master_list.page"))
    known = records.resource(where.incident().id, subject)
    if known and (merge := first(known["steps"], "merged")):
        return redirect(url_for("resource.page", subject=merge["data"]["into"]))
    if known and (first(known["steps"], "checked_in") or known["stage"] in GONE):
        if known["stage"] not in GONE:
            flash(f"{name_of(known)} is already checked in at {when(known['fields'].get('checked_in_at'))}.")
        return redirect(url_for("resource.page", subject=subject))
    if not may_open("check_in.page"):
        flash("No check-in with that tag has reached the desk.", "warn")
        return redirect(url_for("master_list.page"))
    return _check_in(subject, None if linked else tag, text)


@blueprint.route("/resources/<uuid:subject>/badge", methods=["GET", "POST"])
@writers_of("badge_linked")
def link(subject: UUID) -> ResponseReturnValue:
    resource, form = where.resource(subject), form_for([_SCANNED])
    back = url_for("resource.page", subject=subject)
    if form.validate_on_submit():
        with form.refusals():
            if badges.is_licence(text := form.values["scanned"]):
                raise RefusedError(_LICENCE)
            if _linked(text) not in (None, resource["id"]):
                raise RefusedError("That badge is linked to someone else. Strike that link in their history first.")
            data = {"badge": badges.digest(issuers.own().point, text)}
            log.write(where.incident().id, where.account().author, [Draft("badge_linked", resource["id"], data)])
            flash("The badge now works as a tag.")
            return redirect(back)
    title, lead = (
        f"Link a badge to {name_of(resource)}",
        "Any barcode will do. Muster will know it again, but does not keep what it says.",
    )
    return render_template("form_page.html", title=title, lead=lead, form=form, button="Link it", back=back)


def _order(text: str) -> ResponseReturnValue:
    """The order as it now stands is checked in, whatever an older print of it says."""
    said, incident = order_codes.read(text), where.incident()
    order = mobilization.of(incident).order(said["number"]) if said and said["incident"] == incident.id else None
    if said is None or order is None or order.subject != said["subject"]:
        why = "is damaged, altered or from another server" if said is None else "is not one of this incident's"
        flash(f"That order {why}. Check the resource in by name.", "warn")
        return redirect(url_for("master_list.page"))
    if may_open("check_in.page"):
        flash(arriving.check_in(incident, where.account().author, order))
    return redirect(url_for("resource.page", subject=order.subject))


def _linked(text: str) -> str | None:
    wanted = badges.digest(issuers.own().point, text)
    return badges.holder_of(wanted, records.each_resource(where.incident().id), records.holders())


def _check_in(subject: str, tag: Tag | None, text: str) -> ResponseReturnValue:
    """At once, unless there is a name to ask for."""
    holder = records.holder(subject)
    fields = holder["fields"] if holder else tag.fields if tag else {}
    if "name" not in fields:
        return redirect(url_for("check_in.page", subject=subject, blank="tag"))
    draft = Draft("checked_in", subject, {**fields, **({"tag": text} if tag else {})})
    log.write(where.incident().id, where.account().author, [draft], inspect=mark_doubtful_tag)
    flash(f"Checked in {fields['name']}.")
    return redirect(url_for("resource.page", subject=subject))
