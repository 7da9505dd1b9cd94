"""Importing a list at the desk: choose it, check the preview, import it, and undo it if need be."""

from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from flask import Blueprint, abort, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import RequestEntityTooLarge

from app.desk.common import context, listing
from app.desk.common.permissions import allow
from app.desk.imports import choices as import_choices
from app.desk.imports import worker
from app.importing import running
from app.importing.contents import LIST_OF
from app.importing.headings import LABELS
from app.importing.preview import OUTCOMES, prepare
from app.rules.core.errors import RefusedError
from app.rules.engine.validation import ROSTER
from app.sheets.cells import tidy
from app.sheets.decoding import ENCODINGS
from app.sheets.grid import FILE_LIMIT, ROW_LIMIT, check_size
from app.store import imports
from app.store.imports import Import
from app.store.incidents import Incident

blueprint = Blueprint("importing", __name__)

_keepers = allow("resources")
_UPLOADS = ("importing.into_roster", "importing.into_incident")
_FORM_ALLOWANCE = 100_000
_ROWS_SHOWN = 15


@blueprint.url_value_preprocessor
def _allow_a_long_list(endpoint: str | None, _values: dict[str, Any] | None) -> None:
    """The CSRF check reads the form before any view runs, and only this comes sooner."""
    if endpoint in _UPLOADS and context.signed_in():
        request.max_content_length = request.max_form_memory_size = FILE_LIMIT + _FORM_ALLOWANCE


@blueprint.errorhandler(RequestEntityTooLarge)
def _too_large(_error: RequestEntityTooLarge) -> ResponseReturnValue:
    flash(f"The file is larger than the limit of {FILE_LIMIT // 10**6} MB. Split the list.", "warn")
    return redirect(_start())


@blueprint.route("/roster/import", endpoint="into_roster", methods=["GET", "POST"])
@blueprint.route("/incidents/<uuid:incident_id>/import", endpoint="into_incident", methods=["GET", "POST"])
@_keepers
def choose() -> ResponseReturnValue:
    fault = ""
    if request.method == "POST":
        try:
            name, content = _sent()
            return redirect(_address(imports.receive(_log(), name, context.account().name, content)))
        except RefusedError as refusal:
            fault = str(refusal)
    return _page("choose", fault=fault, past=imports.made_in(_log()), megabytes=FILE_LIMIT // 10**6, rows=ROW_LIMIT)


@blueprint.get("/roster/import/<uuid:import_id>", endpoint="of_roster")
@blueprint.get("/incidents/<uuid:incident_id>/import/<uuid:import_id>", endpoint="of_incident")
@_keepers
def page(import_id: UUID) -> ResponseReturnValue:
    job = _job(import_id)
    if job.state == "preview":
        return _preview(job)
    if job.state in imports.BUSY:
        return _page("progress", job=job), {"Refresh": "1"}
    report = imports.report(job)
    return _page("result", job=job, report=report, page=listing.page_of(report.get("rows", [])))


@blueprint.post("/roster/import/<uuid:import_id>", endpoint="act_on_roster")
@blueprint.post("/incidents/<uuid:incident_id>/import/<uuid:import_id>", endpoint="act_on_incident")
@_keepers
def act(import_id: UUID) -> ResponseReturnValue:
    job, previewed = _job(import_id), {name: value for name, value in request.args.items() if name != "page"}
    action, query = request.form.get("action"), import_choices.as_query(request.form, previewed)
    try:
        if action == "undo":
            _undo(job)
        elif action == "import" and query == previewed:
            _import(job, query)
        elif action == "import":
            flash("You changed how the list is read, so nothing is imported yet. Check it once more.", "warn")
    except RefusedError as refusal:
        flash(str(refusal), "warn")
    return redirect(_address(job) + (f"?{urlencode(query)}" if query else ""))


def _sent() -> tuple[str, bytes]:
    file, pasted = request.files.get("file"), request.form.get("pasted", "")
    if file and pasted.strip():
        raise RefusedError("Give a file or pasted cells, not both.")
    if not (file or pasted.strip()):
        raise RefusedError("Choose a file, or paste some cells.")
    content = file.read() if file else pasted.encode()
    check_size(len(content))
    return tidy(file.filename or "")[:100] if file else "pasted cells", content


def _preview(job: Import) -> str:
    choices = import_choices.read(request.args)
    shown: dict[str, Any] = {"job": job, "choices": choices, "encodings": ENCODINGS}
    try:
        preview = prepare(imports.content(job), _incident(), choices)
    except RefusedError as refusal:
        return _page("refused", fault=str(refusal), **shown)
    report, first = preview.report(), [line for line in preview.lines if line.outcome != "left_out"][:_ROWS_SHOWN]
    shown |= {"targets": import_choices.targets(job.log == ROSTER), "labels": LABELS, "first": first}
    shown["lists_of"] = [(noun, noun.capitalize()) for noun in LIST_OF]
    return _page("preview", preview=preview, report=report, page=listing.page_of(report["rows"]), **shown)


def _import(job: Import, query: dict[str, str]) -> None:
    content, incident, choices = imports.content(job), _incident(), import_choices.read(query)
    if claimed := imports.begin(job, "importing"):
        worker.begin(lambda: running.carry_out(claimed, lambda: prepare(content, incident, choices)))


def _undo(job: Import) -> None:
    by = context.account().name
    if claimed := imports.begin(job, "undoing"):
        worker.begin(lambda: running.undo(claimed, by))


def _page(template: str, **shown: Any) -> str:
    shared = {"into": _incident(), "start": _start(), "address_of": _address, "outcomes": OUTCOMES}
    return render_template(f"imports/{template}.html", **shared, **shown)


def _incident() -> Incident | None:
    return context.incident() if g.get("incident_id") else None


def _log() -> str:
    return incident.id if (incident := _incident()) else ROSTER


def _start() -> str:
    return url_for(".into_incident" if _incident() else ".into_roster")


def _address(job: Import) -> str:
    return url_for(".of_roster" if job.log == ROSTER else ".of_incident", import_id=job.id)


def _job(import_id: UUID) -> Import:
    job = imports.find(str(import_id))
    return job if job and job.log == _log() else abort(404, "There is no such import. A preview is kept for a day.")
