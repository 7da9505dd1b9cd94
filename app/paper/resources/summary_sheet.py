"""The incident summary on paper: who is here, the hours, and both by agency and by kind."""

from collections.abc import Sequence

from reportlab.lib.pagesizes import letter

from app.paper.common.on_site_now import left_out
from app.paper.kit.pages import Side, Stationery, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, band, block, column_headings
from app.paper.kit.text import CENTRE, RIGHT, Piece, Text
from app.rules.resources.summary import Summary
from app.store.incidents import Incident

_AGENCY_COLUMNS = {
    "Agency": 216,
    "Resources on site": 68,
    "People on site": 68,
    "People off site": 68,
    "Person-hours on site": 68,
    "Person-hours on shift": 68,
}
_KIND_COLUMNS = {"Kind": 420, "Resources on site": 68, "People on site": 68}
_NAMED = 12


def render(incident: Incident, summary: Summary, preparer: Preparer, left_open: Sequence[str] = ()) -> bytes:
    """`left_open` names those with a shift that was left open overnight."""
    stationery = Stationery("INCIDENT SUMMARY", letter, incident, preparer)
    about = [block("Incident:", incident.name, incident.number), block("As of:", when(preparer.at, incident.zone))]
    body = [
        *_missing(summary),
        *_people(summary),
        *_hours(summary, left_open),
        *_by_agency(summary),
        *_by_kind(summary),
    ]
    return print_forms(stationery, [[Side(Row(about, (3, 1), least=30), body, Stack())]])


def _missing(summary: Summary) -> list[Row]:
    if not summary.reported_missing:
        return []
    words = f"REPORTED MISSING, and not found: {'; '.join(summary.reported_missing)}"
    return [Row([Text(words, 11, bold=True)], padding=(4, 6))]


def _people(summary: Summary) -> list[Row]:
    tiles = [
        _tile(f"{summary.people_on_site:,}", "On site"),
        _tile(f"{summary.people_off_site:,}", "Off site", "May come back"),
        _tile(f"{summary.people_remote:,}", "Remote"),
        _tile(f"{summary.people_expected:,}", "Expected"),
        _tile(f"{summary.people_gone:,}", "Gone", "Not coming back"),
    ]
    rows = [band("People", 9), Row(tiles, padding=(4, 6))]
    if summary.resources_with_no_head_count:
        rows.append(Row([Text(left_out(summary.resources_with_no_head_count), 9, bold=True)], padding=(4, 4)))
    return rows


def _hours(summary: Summary, left_open: Sequence[str]) -> list[Row]:
    tiles = [
        _tile(f"{summary.person_hours_on_site:,.2f}", "On site", "From each time in to its time out, or to now"),
        _tile(f"{summary.person_hours:,.2f}", "On shift", "Recorded shifts only, as in the time report"),
    ]
    rows = [band("Person-hours", 9), Row(tiles, padding=(4, 6))]
    if left_open:
        rows.append(_warning("Hours on shift may be too many. A shift was left open overnight for", left_open))
    if summary.clock_jumped_for:
        rows.append(_warning("The server's clock jumped. Check the hours of", summary.clock_jumped_for))
    return rows


def _warning(words: str, names: Sequence[str]) -> Row:
    listed = "; ".join(names[:_NAMED])
    if len(names) > _NAMED:
        listed += f"; and {len(names) - _NAMED:,} more, whom the time report marks"
    return Row([Text(f"{words}: {listed}.", 9, bold=True)], padding=(4, 4))


def _tile(figure: str, label: str, hint: str = "") -> Stack:
    return Stack(
        Text(figure, 22, bold=True, align=CENTRE, whole_words_to=10),
        Text(label, 9, bold=True, align=CENTRE),
        Text(hint, 7.5, align=CENTRE),
    )


def _by_agency(summary: Summary) -> list[Piece]:
    lines = []
    for line in summary.by_agency:
        counts = _counts(line.resources_on_site, line.people_on_site, line.people_off_site)
        lines.append([line.agency, *counts, f"{line.person_hours_on_site:,.2f}", f"{line.person_hours:,.2f}"])
    counts = _counts(summary.resources_on_site, summary.people_on_site, summary.people_off_site)
    total = ["All agencies", *counts, f"{summary.person_hours_on_site:,.2f}", f"{summary.person_hours:,.2f}"]
    return _table("By agency", _AGENCY_COLUMNS, lines, total, "Nobody has checked in.")


def _by_kind(summary: Summary) -> list[Piece]:
    lines = [[line.kind, *_counts(line.resources_on_site, line.people_on_site)] for line in summary.by_kind]
    total = ["All kinds", *_counts(summary.resources_on_site, summary.people_on_site)]
    return _table("By kind", _KIND_COLUMNS, lines, total, "Nothing is on site.")


def _counts(*numbers: int) -> list[str]:
    return [f"{number:,}" for number in numbers]


def _table(heading: str, columns: dict[str, int], lines: list[list[str]], total: list[str], empty: str) -> list[Piece]:
    if not lines:
        return [band(heading, 9), Row([Text(empty, 9, align=CENTRE)], padding=(4, 6))]
    widths = list(columns.values())
    rows = [_line(line, widths) for line in lines]
    rows[-1].keep_with_next = True
    rows.append(_line(total, widths, is_total=True))
    again = Stack(band(f"{heading}, continued", 9), column_headings(list(columns), widths))
    for row in rows:
        row.under = again
    return [band(heading, 9), column_headings(list(columns), widths), *rows]


def _line(texts: list[str], widths: list[int], is_total: bool = False) -> Row:
    label, *figures = texts
    cells = [Text(label, bold=is_total)]
    for figure in figures:
        cells.append(Text(figure, bold=is_total, align=RIGHT, whole_words_to=6))
    return Row(cells, widths, middle=True, shade=LIGHT_SHADE if is_total else 1)
