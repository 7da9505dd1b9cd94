"""The incident summary, on one page: who came, from where and for how long, and what is still open."""

from collections.abc import Sequence

from reportlab.lib.pagesizes import letter

from app.paper.common.on_site_now import left_out
from app.paper.common.phrases import counted, first_few
from app.paper.kit.pages import Side, Stationery, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack, band, block
from app.paper.kit.text import CENTRE, RIGHT, Piece, Text
from app.paper.resources.people_chart import PeopleChart
from app.paper.resources.summary_agencies import agency_table
from app.rules.core import times
from app.rules.overview.still_open import Matter
from app.rules.resources import attendance
from app.rules.resources.summary import Summary
from app.store.incidents import Incident

_MOST_AGENCIES = 16
_PLURALS = {"person": "people", "entry": "entries"}


def render(
    incident: Incident,
    summary: Summary,
    preparer: Preparer,
    left_open: Sequence[str] = (),
    still_open: Sequence[Matter] | None = None,
    closed: str | None = None,
) -> bytes:
    """`left_open` names those with a shift that was left open overnight. Without `still_open`, that part is left off.

    `closed` is when the incident was closed.
    Every other part has a greatest height, and the agencies get the room that is left.
    """
    stationery = Stationery("INCIDENT SUMMARY", letter, incident, preparer)
    about = [block("Incident:", incident.name, incident.number), block("As of:", when(preparer.at, incident.zone))]
    if closed:
        about.insert(1, block("Incident closed:", when(closed, incident.zone)))
    head = Row(about, (2, 1, 1) if closed else (3, 1), least=30)
    chart = attendance.chart(summary.comings_and_goings, preparer.at, incident.zone)
    above = [*_missing(summary), *_totals(summary, chart), *_chart(chart, incident.zone)]
    below = [
        *_found(summary, incident.zone),
        *_hours_to_check(summary, left_open),
        *_now(summary),
        *_still_open(still_open),
    ]

    room = stationery.height - Stack(head, *above, *below).fit(stationery.width)
    shown = _MOST_AGENCIES
    while shown and Stack(*agency_table(summary, shown, incident.zone)).fit(stationery.width) >= room:
        shown -= 1
    body = [*above, *agency_table(summary, shown, incident.zone), *below]
    return print_forms(stationery, [[Side(head, body, Stack())]])


def _missing(summary: Summary) -> list[Row]:
    if not summary.reported_missing:
        return []
    words = f"REPORTED MISSING, and not found: {first_few(summary.reported_missing, 150)}"
    return [Row([Text(words, 11, bold=True, tallest=28)], padding=(4, 4))]


def _found(summary: Summary, zone: str) -> list[Row]:
    if not summary.missing_and_found:
        return []
    told = []
    for each in summary.missing_and_found:
        told.append(
            f"{each.name} (missing {times.show(each.missing_at, zone)}, found {times.show(each.found_at, zone)})"
        )
    words = f"Reported missing, and later found: {first_few(told, 200)}."
    return [Row([Text(words, 8.5, bold=True, tallest=22)], padding=(4, 3))]


def _totals(summary: Summary, chart: attendance.Chart) -> list[Row]:
    tiles = [
        _tile(f"{summary.came.people:,}", "Person came" if summary.came.people == 1 else "People came"),
        _tile(f"{chart.most_at_once:,}", "Most on site at once"),
        _tile(f"{summary.people_on_site:,}", "On site now"),
        _tile(f"{summary.person_hours_on_site:,.2f}", "Person-hours on site"),
    ]
    if summary.person_hours:
        tiles.append(_tile(f"{summary.person_hours:,.2f}", "Person-hours on shift"))
    rows = [Row(tiles, padding=(4, 4), middle=True)]
    if summary.resources_with_no_head_count:
        rows.append(Row([Text(left_out(summary.resources_with_no_head_count), bold=True)]))
    return rows


def _tile(figure: str, label: str) -> Stack:
    return Stack(Text(figure, 19, bold=True, align=CENTRE, whole_words_to=8), Text(label, 8, bold=True, align=CENTRE))


def _chart(chart: attendance.Chart, zone: str) -> list[Piece]:
    if not chart.bars:
        return []
    heading = band(f"People on site: the most at once in each {chart.bar_length}", 9)
    return [heading, Row([PeopleChart(chart, zone)], padding=(4, 3))]


def _hours_to_check(summary: Summary, left_open: Sequence[str]) -> list[Row]:
    doubts = {
        "Hours on shift may be too many. A shift was left open overnight for": left_open,
        "The server's clock jumped. Check the hours of": summary.clock_jumped_for,
    }
    rows = []
    for words, names in doubts.items():
        if names:
            rows.append(Row([Text(f"{words}: {first_few(names, 120)}.", 8, bold=True, tallest=20)]))
    return rows


def _now(summary: Summary) -> list[Row]:
    people = (
        f"People: {summary.people_on_site:,} on site, {summary.people_off_site:,} off site, "
        f"{summary.people_remote:,} remote, {summary.people_expected:,} expected, {summary.people_gone:,} gone."
    )
    lines = [Text(people, tallest=11)]
    if summary.by_kind:
        commonest = sorted(summary.by_kind, key=lambda line: -line.resources_on_site)
        kinds = first_few([f"{line.kind} ({line.resources_on_site:,})" for line in commonest], 170)
        lines.append(Text(f"{counted(summary.resources_on_site, 'resource')} on site, by kind: {kinds}.", tallest=22))
    return [band("Now", 9), Row([Stack(*lines)], padding=(4, 3))]


def _still_open(matters: Sequence[Matter] | None) -> list[Row]:
    if matters is None:
        return []
    rows = [band("Still open", 9)]
    for matter in matters:
        cells = [
            Text(matter.label, bold=True),
            Text(counted(matter.count, matter.unit, _PLURALS.get(matter.unit, "")), align=RIGHT, tallest=11),
            Text(first_few(matter.names, 72), 8, tallest=11),
        ]
        rows.append(Row(cells, (124, 76, 356), padding=(4, 1), middle=True))
    if not matters:
        rows.append(Row([Text("Nobody is left to account for, and nothing waits to be returned or reviewed.")]))
    return rows
