"""The daily sheets at the desk: the list of them, one with the code that its supervisor scans, and their files."""

from uuid import UUID

from flask import Blueprint, Response, abort, render_template, request

from app import exports
from app.access import sheet_links
from app.desk.common import address, context, listing
from app.desk.common.download import download
from app.desk.common.long_exports import long_export
from app.desk.common.preparer import export_source
from app.desk.hours.readers import hours_readers
from app.paper.hours import daily_sheet
from app.store import hours

blueprint = Blueprint("daily_sheets", __name__)

_NO_SUCH_SHEET = "That agency has no hours on that day. They may have been mended, or its name corrected."


@blueprint.get("/hours/sheets")
@hours_readers
def page() -> str:
    book = hours.timebook(context.incident())
    latest_first = sorted(book.sheets, key=lambda sheet: sheet.day, reverse=True)
    return render_template("hours/sheets.html", book=book, page=listing.page_of(latest_first))


@blueprint.get("/hours/sheets/<uuid:sheet_id>")
@hours_readers
def one(sheet_id: UUID) -> str:
    incident = context.incident()
    book = hours.timebook(incident)
    sheet = book.sheet(str(sheet_id)) or abort(404, _NO_SUCH_SHEET)
    links = {
        "link": sheet_links.link(address.for_posters(), incident.id, sheet.id),
        "link_here": sheet_links.link("", incident.id, sheet.id),
    }
    return render_template("hours/sheet.html", book=book, sheet=sheet, link_hours=sheet_links.HOURS, **links)


@blueprint.get("/daily-sheets.<any(csv, xlsx, pdf):ending>")
@hours_readers
@long_export
def file(ending: str) -> Response:
    """For the PDF, `sheet` names one sheet, and `day` those of one day."""
    source, sheet_id, day = export_source(), request.args.get("sheet"), request.args.get("day")
    name = f"{source.incident.name} daily sheets"
    if ending != "pdf" or not (sheet_id or day):
        return download(exports.FILES["daily-sheets"][f".{ending}"](source), name, ending)
    chosen = [sheet for sheet in source.timebook.sheets if sheet.id == sheet_id or sheet.day.isoformat() == day]
    if not chosen:
        abort(404, _NO_SUCH_SHEET)
    pdf = daily_sheet.render(source.incident, source.timebook, source.preparer, chosen)
    return download(pdf, f"{name} {chosen[0].day} {chosen[0].agency if sheet_id else ''}", "pdf")
