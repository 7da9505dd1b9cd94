"""The live master list."""

from flask import Blueprint, Response, render_template, request

from app.desk.common import context, listing
from app.desk.common.download import download
from app.desk.common.long_exports import long_export
from app.desk.common.permissions import any_account, paperwork_readers
from app.rules.core.field import tiles
from app.rules.core.resource_fields import untyped
from app.rules.core.search import natural
from app.rules.engine import withholding
from app.rules.resources.headcount import Count, Teams
from app.sheets import resource_list
from app.store import overview_cache, records

blueprint = Blueprint("master_list", __name__)


@blueprint.get("/resources")
@any_account
def page() -> str:
    incident, count = context.incident().id, Count()
    found: list[listing.ListLine] = []
    values: dict[str, set[str]] = {name: set() for name in listing.BY_FIELD}
    # Namesakes are the one thing that a family cannot tell by itself.
    doubled = overview_cache.namesakes(incident) if request.args.get("show") == "namesakes" else set()
    for part in overview_cache.in_parts(incident):
        part.doubled = doubled
        found += (listed := listing.lines(part, request.args))
        count += part.count(part.every[line.subject] for line in listed)
        for name, seen in values.items():
            seen.update(untyped(each["fields"]).get(name, listing.NONE) for each in part.by_id.values())
    shown = listing.page_of(listing.in_order(found, request.args))
    return render_template(
        "resources/master_list.html",
        page=shown,
        teams=overview_cache.teams_of(incident, (line.subject for line in shown.items)),
        count=count,
        filters=listing.filter_words(request.args),
        listing=listing,
        offered={name: tiles(*sorted(seen, key=natural)) for name, seen in values.items()},
    )


@blueprint.get("/resources.<any(csv, xlsx):ending>")
@paperwork_readers
@long_export
def export(ending: str) -> Response:
    resources = records.resources(context.incident().id)
    chosen = [resource for resource, _ in listing.rows(resources, Teams(resources), request.args)]
    withheld = context.withheld("paperwork")
    chosen = [withholding.from_resource(resource, withheld) for resource in chosen]
    only = ", ".join(listing.filter_words(request.args))
    name = f"Resources, only {only}" if only else "Resources"
    write = resource_list.as_csv if ending == "csv" else resource_list.as_xlsx
    racks = records.plan(context.incident().id)["operations"]["racks"]
    return download(write(context.incident(), resources, chosen, racks), name, ending)
