"""The review of a county's plan."""

from typing import Any
from uuid import UUID

from flask import abort, url_for
from flask.typing import ResponseReturnValue

from app.desk.common.download import download
from app.desk.common.edit_form import edit_form
from app.desk.directory import editing, here
from app.desk.directory.here import blueprint, orderers
from app.paper.ordering import plan_review as paper
from app.rules.core.documents import new_id
from app.rules.core.field import Field
from app.rules.core.record import Document
from app.rules.ordering.directory import plan_review
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.directory.county_checks import check_review
from app.rules.ordering.directory.kinds import REVIEW_FIELDS
from app.store.log import Draft

_ITEMS = tuple(Field(key, words, "yes_no") for key, words in plan_review.ITEMS.items())


@blueprint.route("/counties/<uuid:county_id>/reviews/<uuid:review_id>", methods=["GET", "POST"])
@orderers
def review(county_id: UUID, review_id: UUID) -> ResponseReturnValue:
    county = here.county(opened := here.directory(), county_id)
    found = _find(opened, county["id"], str(review_id))
    removal = [editing.removal("Remove this review")] if found else []
    form = edit_form([*REVIEW_FIELDS, *_ITEMS, *removal], _values(found))

    def save(now: Directory) -> list[Draft]:
        present = _values(_find(now, county["id"], str(review_id)))
        changes = editing.changes(form, present)
        check_review(present | changes, here.today())
        return _drafts(str(review_id), changes if present else changes | {"county": county["id"]})

    back, title = url_for(".county", county_id=county_id), f"Plan review: {county['fields']['name']}"
    shown = {"review": found, "ticks": plan_review.ticks(found) if found else {}, "sections": plan_review.SECTIONS}
    return editing.form_page(form, save, back, title, "review", details=REVIEW_FIELDS, **shown)


@blueprint.get("/counties/<uuid:county_id>/reviews/<uuid:review_id>.pdf")
@orderers
def review_pdf(county_id: UUID, review_id: UUID) -> ResponseReturnValue:
    name = here.county(now := here.directory(), county_id)["fields"]["name"]
    found = _find(now, str(county_id), str(review_id)) or abort(404, "Save the review first.")
    incident, preparer = here.letterhead()
    return download(paper.render(incident, now.office, name, found, preparer), f"Plan review, {name}", "pdf")


def next_review(now: Directory, county: str) -> str:
    """Its id is known ahead, so a double click, or two people who start at once, make one review."""
    count = sum(each["type"] == "plan_review" and each["fields"]["county"] == county for each in now.documents)
    return new_id("plan_review", county, str(count + 1))


def _find(now: Directory, county: str, review_id: str) -> Document | None:
    """None for the one that is yet to be started."""
    found = next((each for each in now.reviews(county) if each["id"] == review_id), None)
    if found is None and review_id != next_review(now, county):
        abort(404, "This county has no such review.")
    return found


def _values(found: Document | None) -> dict[str, Any]:
    return found["fields"] | dict.fromkeys(plan_review.ticks(found), True) if found else {}


def _drafts(review_id: str, changes: dict[str, Any]) -> list[Draft]:
    details = {name: value for name, value in changes.items() if name not in plan_review.ITEMS}
    ticks = [{"item": item, "done": bool(changes[item])} for item in plan_review.ITEMS if item in changes]
    return [Draft("plan_review_set", review_id, details), *(Draft("plan_item_ticked", review_id, t) for t in ticks)]
