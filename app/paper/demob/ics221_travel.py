"""ICS 221 blocks 8 and 9: the way home, or to the next incident. What is not known prints as a blank line."""

from collections.abc import Sequence

from app.paper.demob import journey
from app.paper.kit.marks import Answer, yes_no
from app.paper.kit.pages import when
from app.paper.kit.pictures import Code
from app.paper.kit.rows import Row, Stack, beside, title
from app.paper.kit.text import Piece, Text
from app.rules.core.record import Step, Tour, first, last, steps_of
from app.rules.demob import travel
from app.rules.resources import progress

_HALVES = (48, 52)
_PADDING = (4, 3.5)
_SCAN = (
    "Leader: scan this to report that you are home, that you are delayed, or to check in from the road. "
    "Keep it private: anyone who has it can report for you."
)


def _departure(steps: list[Step]) -> str | None:
    """A plan that an earlier release overtook would put the departure after the arrival."""
    planned, released = travel.planned_departure(steps), progress.released_at(steps)
    return min(planned, released) if planned and released else planned


def block_8(tour: Tour, zone: str, convoy: Sequence[Tour] = ()) -> Row:
    """`convoy` is the vehicle and teams that it travels with, the nearest first."""
    steps = tour["steps"]
    way, released = travel.itinerary(steps), progress.released_at(steps)
    lines = _pairs(
        title("8. Travel Information:"),
        yes_no(Text("Room Overnight:", 8), journey.stops_overnight([tour, *convoy])),
        Answer("Estimated Time of Departure:", when(_departure(steps), zone)),
        Answer("Actual Release Date/Time:", when(released, zone)),
        Answer("Destination:", journey.destination(tour) if steps else ""),
        Answer("Estimated Time of Arrival:", journey.arrival(steps, zone)),
        Answer("Travel Method:", way.get("method", "")),
        Answer("Contact Information While Traveling:", way.get("contact") or tour["fields"].get("contact", "")),
        Answer("Departure Location:", way.get("departure_location", "")),
        Answer("Reservation, Flight, or Train Number:", way.get("reservation", "")),
    )
    lines += _pairs(
        yes_no(Text("Manifest:", 8), journey.has_manifest(tour)),
        Answer("Manifest Number:", way.get("manifest_number", "")),
    )
    notices = [_notice(step, zone) for step in steps_of(steps, "home_notified")] or [""]
    lines += [Answer("Area/Agency/Region Notified:", notice) for notice in notices]
    return Row([Stack(*lines, gap=3)], padding=_PADDING)


def block_9(steps: list[Step], link: str | None) -> Row:
    """With the link for the road beside it, where both fit in the height of one."""
    onward = last(steps, "reassigned")
    to = onward["data"] if onward else {}
    # Until it has left, it may yet be reassigned.
    heading = yes_no(
        title("9. Reassignment Information:"), bool(onward) if onward or first(steps, *progress.RELEASES) else None
    )
    answers = (
        Answer("Incident Name:", to.get("incident_name", "")),
        Answer("Incident Number:", to.get("incident_number", "")),
        Answer("Location:", to.get("location", "")),
        Answer("Order Request Number:", to.get("order_number", "")),
    )
    if link:
        return Row([Stack(heading, *answers, gap=6), _link(link)], (43, 57), padding=_PADDING)
    return Row([Stack(heading, *_pairs(*answers), gap=3)], padding=_PADDING)


def _pairs(*pieces: Piece) -> list[Piece]:
    return [beside(left, right, shares=_HALVES) for left, right in zip(pieces[::2], pieces[1::2], strict=True)]


def _notice(step: Step, zone: str) -> str:
    how = f"by {step['data']['how'].lower()}" if "how" in step["data"] else ""
    return ", ".join(filter(None, (step["data"]["who"], how, when(step["at"], zone))))


def _link(link: str) -> Row:
    words = Stack(title("On the road and once home"), Text(_SCAN, 7.5), Text(link, 7, bold=True), gap=2)
    return beside(words, Code(link), shares=(73, 27))
