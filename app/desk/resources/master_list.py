"""The live master list."""

from flask import Blueprint, Response, render_template, request

from app.desk.common import context, listing
from app.desk.common.download import download
from app.desk.common.long_exports import long_export
from app.desk.common.permissions import any_account, paperwork_readers
from app.desk.resources.board import active_racks
from app.rules.core.field import tiles
from app.rules.core.record import Resource
from app.rules.engine import withholding
from app.rules.overview.lists import filter_values
from app.rules.resources.headcount import Count, Teams
from app.rules.resources.whereabouts import Whereabouts, has_racks, since, whereabouts
from app.sheets import resource_list
from app.store import overview_cache, records

blueprint = Blueprint("master_list", __name__)


@blueprint.app_template_global("whereabouts")
def _whereabouts(teams: Teams, resource: Resource) -> Whereabouts | None:
    return whereabouts(teams, resource, listing.racks())


@blueprint.app_template_global("there_since")
def _there_since(teams: Teams, resource: Resource) -> str:
    return since(teams, resource, listing.racks())


@blueprint.get("/resources")
@any_account
def page() -> str:
    incident = context.incident().id
    shown, count = _whole(incident) if listing.is_whole(request.args) else _as_asked(incident)
    with overview_cache.up_to_date(incident) as cache:
        values = {name: cache.lists.sums_under(name) for name in listing.BY_FIELD}
    return render_template(
        "resources/master_list.html",
        page=shown,
        teams=overview_cache.teams_of(incident, (line.subject for line in shown.items)),
        count=count,
        filters=listing.filter_words(request.args),
        listing=listing,
        places=_places(),
        statuses=_statuses(),
        offered={name: tiles(*filter_values(seen)) for name, seen in values.items()},
    )


def _whole(incident: str) -> tuple[listing.Page[listing.ListLine], Count]:
    """Returns a page of the whole list and its count, from the cache. The latest arrival is first."""
    with overview_cache.up_to_date(incident) as cache:
        total = cache.lists.count("line")
        shown = listing.page_of(range(total))
        from_the_end = slice(max(0, total - shown.part.stop), total - shown.part.start)
        keys = cache.lists.under("line", part=from_the_end)
        count = Count(**cache.sums("count"))
    lines = [listing.ListLine((), subject, int(depth)) for *_, depth, subject in reversed(keys)]
    return listing.Page(lines, shown.number, shown.pages, total), count


def _as_asked(incident: str) -> tuple[listing.Page[listing.ListLine], Count]:
    """Returns a page of a filtered or sorted list and its count, by going through the whole incident."""
    found: list[listing.ListLine] = []
    count = Count()
    # Namesakes are the one thing that a family cannot tell by itself.
    doubled = overview_cache.namesakes(incident) if request.args.get("show") == "namesakes" else set()
    for part in overview_cache.in_parts(incident):
        part.doubled = doubled
        listed = listing.lines(part, request.args)
        found += listed
        count += part.count(part.every[line.subject] for line in listed)
    return listing.page_of(listing.in_order(found, request.args)), count


def _places() -> list[tuple[str, str]]:
    """Lists the choices of the Place filter. An incident with no racks has none."""
    offered = list(active_racks())
    if offered:
        offered.append(listing.IN_NO_RACK)
    chosen = request.args.get("rack")
    if chosen and chosen not in offered:
        offered.append(chosen)
    return [(rack, listing.rack_label(rack)) for rack in offered]


def _statuses() -> list[tuple[str, str]]:
    if not has_racks(listing.racks()) and request.args.get("status") not in listing.BY_STATUS:
        return []
    return [(status, label) for status, (label, _) in listing.BY_STATUS.items()]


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
    return download(write(context.incident(), resources, chosen, listing.racks(), only), name, ending)
