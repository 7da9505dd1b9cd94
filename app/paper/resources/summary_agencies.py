"""The summary's table of who came, with a line for each agency."""

from app.paper.common.phrases import clipped, counted, first_few
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, band, column_headings
from app.paper.kit.text import CENTRE, RIGHT, Piece, Text
from app.rules.core import times
from app.rules.resources.summary import CameFrom, Summary, added_up

_COLUMNS = {
    "Agency, and who": 224,
    "People": 42,
    "First in": 64,
    "Last out": 64,
    "On site now": 42,
    "Person-hours on site": 60,
    "Person-hours on shift": 60,
}


def agency_table(summary: Summary, shown: int, zone: str) -> list[Piece]:
    """Returns the table, the largest agency first. Those past the first `shown` share a line."""
    heading = band("Who came, from where and for how long", 9)
    if not summary.came_from:
        return [heading, Row([Text("Nobody has checked in.", 9, align=CENTRE)], padding=(4, 6))]
    columns = dict(_COLUMNS)
    if not summary.person_hours:
        del columns["Person-hours on shift"]
    widths = list(columns.values())
    largest = sorted(summary.came_from, key=lambda line: -line.people)
    rows = [_row(_who(line), line, zone, widths) for line in largest[:shown]]
    if others := largest[shown:]:
        label = counted(len(others), "other agency", "other agencies")
        agencies = Text(first_few([line.agency for line in others], 48), 7, tallest=9)
        rows.append(_row(Stack(Text(label, bold=True), agencies), added_up(label, others), zone, widths))
    rows.append(_row(Text(summary.came.agency, bold=True), summary.came, zone, widths, is_total=True))
    return [heading, column_headings(list(columns), widths, 7.5), *rows]


def _who(line: CameFrom) -> Stack:
    title = line.agency
    if len(line.home_units) > 2:
        title += f" ({len(line.home_units):,} home units)"
    elif line.home_units:
        title += f" ({'; '.join(line.home_units)})"
    return Stack(Text(clipped(title, 56), bold=True, tallest=11), Text(first_few(line.names, 100), 7, tallest=18))


def _row(who: Piece, line: CameFrom, zone: str, widths: list[int], is_total: bool = False) -> Row:
    last_out = times.show(line.last_out, zone)
    if line.first_in and not line.last_out:
        last_out = "Not yet"
    figures = [
        f"{line.people:,}",
        times.show(line.first_in, zone),
        last_out,
        f"{line.people_on_site:,}",
        f"{line.person_hours_on_site:,.2f}",
        f"{line.person_hours:,.2f}",
    ]
    cells = [Text(figure, 8, bold=is_total, align=RIGHT, tallest=11) for figure in figures]
    return Row([who, *cells][: len(widths)], widths, middle=True, shade=LIGHT_SHADE if is_total else 1)
