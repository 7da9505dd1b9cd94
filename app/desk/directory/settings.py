"""The office's names, and the items of its checklists."""

from flask import abort, render_template, url_for
from flask.typing import ResponseReturnValue

from app.desk.common.edit_form import edit_form
from app.desk.directory import editing, here
from app.desk.directory.here import blueprint, orderers
from app.rules.core.documents import new_id
from app.rules.core.errors import RefusedError
from app.rules.core.field import LIST_LIMIT, TEXT_LIMIT, Field
from app.rules.ordering.checklists import USUAL
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.directory.kinds import OFFICE_FIELDS
from app.store.log import Draft

_ITEMS = Field("items", "Items, one on each line", "paragraph", maximum=10_000)
_USUAL_AGAIN = Field("usual", "Go back to the usual items", "yes_no")


@blueprint.route("/office", methods=["GET", "POST"])
@orderers
def office() -> ResponseReturnValue:
    form = edit_form(OFFICE_FIELDS, here.directory().office)

    def save(now: Directory) -> list[Draft]:
        return [Draft("office_set", new_id("office", "names"), editing.changes(form, now.office))]

    return editing.form_page(form, save, url_for(".office"), "Directory", "office")


@blueprint.get("/checklists")
@orderers
def checklists() -> str:
    return render_template("directory/checklists.html", checklists=here.directory().checklists, usual=USUAL)


@blueprint.route("/checklists/<key>", methods=["GET", "POST"])
@orderers
def checklist(key: str) -> ResponseReturnValue:
    opened = here.directory().checklists.get(key) or abort(404, "There is no such checklist.")
    form = edit_form([_ITEMS, _USUAL_AGAIN], {"items": "\n".join(opened.items)})
    form["items"].render_kw = {"rows": len(opened.items) + 3}

    def save(now: Directory) -> list[Draft]:
        changes, subject = editing.changes(form, {"items": "\n".join(now.checklists[key].items)}), _id_of(key)
        if changes.get("usual"):
            return [Draft("checklist_set", subject, {"removed": True})]
        data = {"checklist": key, "items": _items(changes["items"] or ""), "removed": None} if changes else {}
        return [Draft("checklist_set", subject, data)]

    lead = "An item that you reword is a new item: on a deployment under way, it must be ticked again."
    return editing.form_page(form, save, url_for(".checklists"), opened.title, "checklist", lead=lead, usual=USUAL[key])


def _id_of(key: str) -> str:
    return new_id("checklist", key)


def _items(typed: str) -> list[str]:
    items = [line.strip() for line in typed.splitlines() if line.strip()]
    if not items:
        raise RefusedError("Give at least one item, or go back to the usual ones.")
    if len(items) > LIST_LIMIT:
        raise RefusedError(f"That is {len(items)} items. A checklist holds at most {LIST_LIMIT}.")
    if long := next((item for item in items if len(item) > TEXT_LIMIT), None):
        raise RefusedError(f"“{long[:30]}…” is over {TEXT_LIMIT} characters.")
    return items
