"""ICS 214, the Activity Log: one form for each tour and operational period."""

from itertools import accumulate

from reportlab.lib.pagesizes import letter

from app.paper.common.subject import NOBODY, Subject, each_tour
from app.paper.kit.pages import Side, Stationery, print_forms
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack
from app.paper.kit.ruled import Ruled
from app.paper.kit.text import Piece
from app.paper.resources.ics214_blocks import (
    LOG_COLUMNS,
    PITCH,
    block_6,
    block_7_heading,
    block_8,
    blocks_1_to_5,
    log_line,
)
from app.paper.resources.ics214_crews import Crews
from app.paper.resources.ics214_logs import Log, logs
from app.rules.core.record import Operations, Resource, first, tours_of
from app.rules.core.times import NEVER
from app.rules.engine.activity_log import tour_activities
from app.rules.resources.families import Families
from app.rules.resources.operations import periods
from app.rules.resources.presence import left_at
from app.rules.resources.stays import Stay, stays
from app.rules.resources.timeline import Timelines
from app.store.incidents import Incident

# A resource, which of its tours, and that tour.
_OneTour = tuple[Resource, int, Subject]


def render(
    incident: Incident,
    resources: list[Resource],
    operations: Operations,
    preparer: Preparer,
    chosen: list[Resource] | None = None,
) -> bytes:
    """With none chosen, it prints each tour that has a note or a signature.

    If nobody has written one, it prints what was recorded of each team and single resource that has come.
    """
    stationery = Stationery("ACTIVITY LOG (ICS 214)", letter, incident, preparer)
    by_tour = {(stay.resource["id"], stay.number): stay for stay in stays(resources)}
    wanted = [r for r in resources if r["stage"] != "struck"] if chosen is None else chosen
    # A phone's clock may run a little ahead, into a period that has not begun.
    stamps = (s["data"].get("happened_at", s["at"]) for r in wanted for tour in tours_of(r) for s in tour["steps"])
    begun = periods(operations, max([preparer.at, *stamps]))
    periods_from = begun[0].start if begun else None
    printed = []
    for resource in wanted:
        printed += [(resource, number, subject) for number, subject in enumerate(each_tour([resource]), 1)]
    if chosen is None:
        printed = _worth_printing(printed, by_tour)
    families = _families_of({resource["id"] for resource, _, _ in printed}, resources)
    crews, timelines = Crews(families), Timelines(families, operations["racks"])
    forms = []
    for resource, number, subject in printed:
        for log in logs(subject.tour, begun, tour_activities(timelines, resource, number, operations["racks"])):
            span = _span(subject, log, periods_from, preparer.at)
            members = block_6(by_tour.get((resource["id"], number)), span, crews)
            forms.append(_form(stationery, subject, log, span, members))
    if not forms:
        forms.append(_form(stationery, NOBODY, Log(None, [], None), ("", ""), block_6(None, ("", ""))))
    return print_forms(stationery, forms)


def _worth_printing(tours: list[_OneTour], by_tour: dict[tuple[str, int], Stay]) -> list[_OneTour]:
    """Lists the tours that were written in or signed; failing those, each that has begun and is in no other's."""
    written, outermost = [], []
    for resource, number, subject in tours:
        stay = by_tour[resource["id"], number]
        if first(subject.tour["steps"], "activity_noted", "ics214_signed"):
            written.append((resource, number, subject))
        if stay.spans and not (stay.parent and stay.parent.spans):
            outermost.append((resource, number, subject))
    return written or outermost


def _families_of(subjects: set[str], resources: list[Resource]) -> list[Resource]:
    families = Families()
    for resource in resources:
        families.note(resource)
    related: set[str] = set().union(*families.of(subjects))
    return [resource for resource in resources if resource["id"] in related]


def _form(
    stationery: Stationery, subject: Subject, log: Log, span: tuple[str, str], members: list[Piece]
) -> list[Side]:
    """The front takes the lines that fit. The rest go on pages that repeat block 7's headings."""
    incident = stationery.incident
    head, foot = blocks_1_to_5(incident, subject, log, span), block_8(log, incident.zone)
    heading = block_7_heading("7. Activity Log:")
    rows = [log_line(line, log, incident.zone) for line in log.lines]
    room = stationery.height - Stack(head, *members, heading, foot).fit(stationery.width)
    count = _fitting(rows, room, stationery.width)
    opened = count or (not rows and room > PITCH)
    front = Side(head, [*members, heading, *rows[:count], Ruled(PITCH, LOG_COLUMNS)] if opened else members, foot)
    if opened and count == len(rows):
        return [front]
    again = block_7_heading("7. Activity Log (continuation):") if opened else heading
    return [front, Side(Stack(head, again), [*rows[count:], Ruled(PITCH, LOG_COLUMNS)], foot)]


def _fitting(rows: list[Row], room: float, width: float) -> int:
    return sum(used < room for used in accumulate(row.fit(width) for row in rows))


def _span(subject: Subject, log: Log, periods_from: str | None, now: str) -> tuple[str, str]:
    """Block 2. Outside any period, it runs from the first line to the first period, the release or now."""
    if log.period:
        return log.period.start, log.period.end
    if not log.lines:
        return "", ""
    end = min(periods_from or NEVER, left_at(subject.tour["steps"]) or now)
    return log.lines[0].activity.at, max(end, log.lines[-1].activity.at)
