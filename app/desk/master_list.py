"""The live master list."""

from flask import Blueprint, Response, render_template, request

from app.desk import listing, where
from app.desk.download import download
from app.desk.long_exports import long_export
from app.desk.permissions import any_account, paperwork_readers
from app.desk.steps.leaving import has_no_plan
from app.rules.field import tiles
from app.rules.headcount import Teams
from app.rules.ics211_blocks import RESOURCE_FIELDS
from app.rules.search import natural
from app.rules.visibility import readable
from app.sheets import resource_list
from app.store import records

blueprint = Blueprint("master_list", __name__)


@blueprint.get("/resources")
@any_account
def page() -> str:
    resources = records.resources(where.incident().id)
    teams = Teams(resources)
    rows = listing.rows(resources, teams, request.args)
    offered = {
        name: tiles(*sorted({r["fields"].get(name, listing.NONE) for r in teams.by_id.values()}, key=natural))
        for name in listing.BY_FIELD
    }
    return render_template(
        "master_list.html",
        page=listing.page_of(rows),
        teams=teams,
        count=teams.count(resource for resource, _ in rows),
        filters=listing.filter_words(request.args),
        listing=listing,
        offered=offered,
        small=has_no_plan(),
    )


@blueprint.get("/resources.<any(csv, xlsx):ending>")
@paperwork_readers
@long_export
def export(ending: str) -> Response:
    resources = records.resources(where.incident().id)
    chosen = [resource for resource, _ in listing.rows(resources, Teams(resources), request.args)]
    # Paperwork carries phone numbers for all who may open it, and emergency contacts only for their own readers.
    roles = where.account().roles | {"demob"}
    chosen = [{**resource, "fields": readable(resource["fields"], RESOURCE_FIELDS, roles)} for resource in chosen]
    only = ", ".join(listing.filter_words(request.args))
    name = f"Resources, only {only}" if only else "Resources"
    write = resource_list.as_csv if ending == "csv" else resource_list.as_xlsx
    racks = records.plan(where.incident().id)["operations"]["racks"]
    return download(write(where.incident(), resources, chosen, racks), name, ending)
