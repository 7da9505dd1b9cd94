"""The forms, as PDF."""

from flask import Blueprint, Response, abort, render_template, request

from app import exports
from app.access import home_links
from app.desk.common import address, context
from app.desk.common.download import download
from app.desk.common.long_exports import long_export
from app.desk.common.permissions import allow, demobilizers, paperwork_readers
from app.desk.common.preparer import export_source, preparer
from app.desk.demob import release_lists
from app.paper.demob import ics212, ics221, ics225, manifest, release_list
from app.paper.demob import plan as demob_plan
from app.paper.exports import catalogue
from app.paper.exports.usage import Usage
from app.paper.resources import ics211, ics214
from app.rules.core.record import Resource, name_of
from app.rules.engine import withholding
from app.rules.engine.privacy import CONTACTS, COSTS, MESSAGES, RATINGS
from app.rules.iap.forms import FORMS
from app.rules.resources.headcount import Teams
from app.store import photos, records
from app.store.overview_cache import teams_of

blueprint = Blueprint("paperwork", __name__)

# It holds the ratings and the messages, and the log as the account may read it.
_package_readers = allow(*RATINGS.readers("paperwork") & MESSAGES.readers("paperwork"))


@blueprint.get("/paperwork")
@paperwork_readers
def page() -> str:
    usage = Usage(context.incident().id)
    papers = {"PAPERS": catalogue.PAPERS, "OF_A_PERIOD": ["iap", *FORMS]}
    return render_template("exports/paperwork.html", usage=usage, used=catalogue.used(usage), **papers)


@blueprint.get("/sign-in.<any(csv, xlsx, pdf):ending>")
@paperwork_readers
@long_export
def sign_in_sheet(ending: str) -> Response:
    return _exported("sign-in", ending)


@blueprint.get("/summary.<any(json, pdf):ending>")
@paperwork_readers
@long_export
def summary(ending: str) -> Response:
    return _exported("summary", ending)


@blueprint.get("/assignments.<any(csv, xlsx):ending>")
@paperwork_readers
@long_export
def assignments(ending: str) -> Response:
    return _exported("assignments", ending)


@blueprint.get("/ics210.pdf")
@paperwork_readers
@long_export
def status_changes() -> Response:
    return _exported("ics210", "pdf")


@blueprint.get("/ics211.pdf")
@paperwork_readers
@long_export
def check_in_list() -> Response:
    incident, location = context.incident(), request.args.get("location")
    pdf = ics211.render(incident, records.resources(incident.id), preparer(), location)
    return download(pdf, f"ICS 211 {incident.name} {location or ''}", "pdf")


@blueprint.get("/ics221.pdf")
@paperwork_readers
@long_export
def check_outs() -> Response:
    incident, (teams, chosen, name) = context.incident(), _chosen()
    pdf = ics221.render(
        incident, chosen, preparer(), lambda each: home_links.link(address.for_phones(), incident.id, each), teams
    )
    return download(pdf, f"ICS 221 {name}", "pdf")


@blueprint.get("/ics212.pdf")
@demobilizers
@long_export
def inspections() -> Response:
    teams, chosen, name = _chosen()
    return download(ics212.render(context.incident(), chosen, preparer(), teams), f"ICS 212 {name}", "pdf")


@blueprint.get("/ics218.pdf")
@allow("ground_support", "logistics_chief", *CONTACTS.readers("paperwork"))
@long_export
def inventory() -> Response:
    """The operators' phone numbers print only for those who may read them."""
    return _exported("ics218", "pdf")


@blueprint.get("/ics225.pdf")
@allow(*RATINGS.readers("paperwork"))
@long_export
def ratings() -> Response:
    _, chosen, name = _chosen()
    return download(ics225.render(context.incident(), chosen, preparer()), f"ICS 225 {name}", "pdf")


@blueprint.get("/demobilization-plan.pdf")
@demobilizers
def plan() -> Response:
    incident = context.incident()
    pdf = demob_plan.render(incident, records.plan(incident.id), preparer())
    return download(pdf, f"Demobilization Plan {incident.name}", "pdf")


@blueprint.get("/<any(tentative, final):which>-releases.pdf")
@demobilizers
@long_export
def releases(which: str) -> Response:
    lines = getattr(release_lists.current(_teams()), which)
    pdf = release_list.render(context.incident(), "final" if which == "final" else "tentative", lines, preparer())
    return download(pdf, f"{which.capitalize()} releases", "pdf")


@blueprint.get("/release-lists.pdf")
@demobilizers
@long_export
def every_release() -> Response:
    return _exported("release-lists", "pdf")


@blueprint.get("/every-manifest.pdf")
@paperwork_readers
@long_export
def every_manifest() -> Response:
    return _exported("manifests", "pdf")


@blueprint.get(f"/present-period/<any({', '.join(exports.OF_A_PERIOD)}):what>.pdf")
@paperwork_readers
@long_export
def of_the_period(what: str) -> Response:
    return _exported(what, "pdf")


@blueprint.get("/manifests.pdf")
@paperwork_readers
@long_export
def manifests() -> Response:
    """For the resources that `r` names; with none, for the final release list."""
    teams = _teams()
    tops = _named(teams) or [line.resource for line in release_lists.current(teams).final]
    return download(
        manifest.render(context.incident(), list(teams.by_id.values()), tops, preparer()), "Manifests", "pdf"
    )


@blueprint.get(
    "/files/<any('ics214.pdf', 'ics219.pdf', 'roll-calls.csv', 'roll-calls.xlsx', 'notice.csv', 'notice.xlsx'):name>"
)
@paperwork_readers
@long_export
def file(name: str) -> Response:
    return _exported(*name.split("."))


@blueprint.get("/<any('release-lists', 'on-the-road'):what>.<any(csv, xlsx):ending>")
@demobilizers
@long_export
def leaving(what: str, ending: str) -> Response:
    return _exported(what, ending)


@blueprint.get("/time.xlsx")
@allow("time", "cost", "finance_chief", "resources", "command", "documentation")
@long_export
def time_report() -> Response:
    return _exported("time", "xlsx")


@blueprint.get("/ics214.pdf")
@paperwork_readers
@long_export
def activity_log() -> Response:
    incident, resources = context.incident(), records.resources(context.incident().id)
    operations, chosen = records.plan(incident.id)["operations"], _named(Teams(resources))
    return download(ics214.render(incident, resources, operations, preparer(), chosen), "ICS 214", "pdf")


@blueprint.get("/package.zip")
@_package_readers
@long_export
def package() -> Response:
    return download(exports.package(export_source()), f"{context.incident().name} documentation", "zip")


@blueprint.get("/hand-over.zip")
@_package_readers
@long_export
def hand_over() -> Response:
    """The package without the forms that the incident has not used."""
    return download(exports.package(export_source(), only_used=True), f"{context.incident().name} hand-over", "zip")


def _exported(what: str, ending: str) -> Response:
    data = exports.FILES[what][f".{ending}"](export_source())
    return download(data, f"{context.incident().name} {what}", ending)


@blueprint.get("/photos/<uuid:photo_id>.jpg")
@demobilizers
def photo(photo_id: object) -> Response:
    """A photo is as private as the entries that name it. One that no entry names yet may be a receipt."""
    incident, wanted, withheld = context.incident().id, str(photo_id), context.withheld("page")
    entries = [entry for entry in records.mentioning(incident, wanted) if wanted in withholding.photos_of(entry)]
    if wanted in withholding.photos_withheld(entries, withheld) or (not entries and COSTS in withheld):
        abort(403, "Your roles do not include the photos of expenses, injuries or losses, and this may be one.")
    jpeg = photos.find(incident, wanted) or abort(404, "That photo is still on the phone.")
    return Response(jpeg, mimetype="image/jpeg")


def _teams() -> Teams:
    return Teams(records.resources(context.incident().id))


def _named(teams: Teams) -> list[Resource]:
    return [teams.by_id.get(subject) or context.resource(subject) for subject in request.args.getlist("r")]


def _chosen() -> tuple[Teams, list[Resource], str]:
    """Returns the teams around those that `r` names; them and their members, or all; and what to call them."""
    named = request.args.getlist("r")
    teams = teams_of(context.incident().id, named) if named else _teams()
    tops = _named(teams) or teams.roots()
    chosen = {member["id"]: member for top in tops for member, _ in teams.walk(top)}
    return teams, list(chosen.values()), name_of(tops[0]) if len(tops) == 1 else context.incident().name
