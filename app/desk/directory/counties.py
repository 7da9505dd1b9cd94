"""The list of counties, each county's page, and adding, renaming and removing them."""

from uuid import UUID

from flask import flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from app.desk.common.declared_form import form_for
from app.desk.common.edit_form import edit_form
from app.desk.common.formatting import plural
from app.desk.common.return_address import way_back
from app.desk.directory import editing, here
from app.desk.directory.here import blueprint, orderers
from app.desk.directory.reviews import next_review
from app.rules.core.documents import new_id
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.ordering.directory import county_authority, plan_review
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.directory.county_checks import check_names, county_key
from app.rules.ordering.directory.kinds import COUNTY_NAME
from app.store.log import Draft

_MOST_AT_ONCE = 300
_NAMES = Field("names", "Names, one on each line", "paragraph", required=True, maximum=25_000)


@blueprint.get("/")
@orderers
def page() -> str:
    now, today = here.directory(), here.today()
    standings = {county: plan_review.review_status(now.reviews(county), today) for county in now.counties}
    return render_template("directory/counties.html", directory=now, standings=standings)


@blueprint.get("/counties/<uuid:county_id>")
@orderers
def county(county_id: UUID) -> str:
    found = here.county(now := here.directory(), county_id)
    return render_template(
        "directory/county.html",
        directory=now,
        county=found,
        standing=plan_review.review_status(now.reviews(found["id"]), here.today()),
        next_review=next_review(now, found["id"]),
        authority=county_authority,
        plan_review=plan_review,
    )


@blueprint.route("/counties/new", methods=["GET", "POST"])
@orderers
def new_counties() -> ResponseReturnValue:
    form, back = form_for([_NAMES]), way_back(url_for(".page"))
    names = [" ".join(line.split()) for line in (form.names.data or "").splitlines() if line.strip()]
    if editing.saved(form, lambda now: _added(now, names)):
        flash(f"Added {plural(len(names), 'county', 'counties')}.")
        return redirect(back)
    lead = "Type one, or paste a whole list."
    return render_template("directory/form.html", title="Add counties", lead=lead, form=form, button="Add", back=back)


@blueprint.route("/counties/<uuid:county_id>/name", methods=["GET", "POST"])
@orderers
def rename_county(county_id: UUID) -> ResponseReturnValue:
    found = here.county(here.directory(), county_id)
    form = edit_form([COUNTY_NAME, editing.removal("Remove it from the directory")], found["fields"])

    def save(now: Directory) -> list[Draft]:
        changes = editing.changes(form, here.county(now, county_id)["fields"])
        others = [each["fields"]["name"] for each in now.counties.values() if each["id"] != found["id"]]
        check_names([changes["name"]] if "name" in changes else [], others, "in the directory", counties=True)
        return [Draft("county_set", found["id"], changes)]

    back = url_for(".page") if form.removed.data else url_for(".county", county_id=county_id)
    lead = "A county that is removed comes back, with all that it had, when its name is added again."
    return editing.form_page(form, save, back, found["fields"]["name"], lead=lead)


def _added(now: Directory, names: list[str]) -> list[Draft]:
    if len(names) > _MOST_AT_ONCE:
        raise RefusedError(f"That is {len(names):,} names. Add at most {_MOST_AT_ONCE} at a time.")
    if long := next((name for name in names if len(name) > COUNTY_NAME.limit), None):
        raise RefusedError(f"“{long[:30]}…” is over {COUNTY_NAME.limit} characters. Put each name on its own line.")
    check_names(names, [each["fields"]["name"] for each in now.counties.values()], "in the directory", counties=True)
    ever = {each["id"]: county_key(each["fields"]["name"]) for each in now.documents if each["type"] == "county"}
    return [Draft("county_set", _id_for(name, ever), {"name": name, "removed": None}) for name in names]


def _id_for(name: str, ever: dict[str, str]) -> str:
    """A removed county's, if it had this name. A renamed one keeps the id that its first name gave."""
    usual, removed = new_id("county", name), (each for each, key in ever.items() if key == county_key(name))
    return next(removed, new_id("county") if usual in ever else usual)
