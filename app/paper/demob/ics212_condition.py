"""A vehicle's odometer, damage and photos on ICS 212. A release inspection has the arrival's beside its own."""

from itertools import zip_longest

from app.paper.kit.pages import when
from app.paper.kit.pictures import Photo
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, column_headings, title
from app.paper.kit.text import Piece, Text
from app.rules.core.record import Step, Tour, steps_of
from app.rules.core.search import plain
from app.rules.demob.inspection import damage_of, on_arrival, purpose_of
from app.store import photos
from app.store.incidents import Incident

_WIDTHS = (62, 247, 247)
_PHOTO_HEIGHT = 235
_NOT_ARRIVED = "This photo has not arrived from the inspector’s phone. Print again once that phone has synced."


def condition(tour: Tour, step: Step, zone: str) -> list[Row]:
    arrivals = _arrivals_before(tour, step)
    came = on_arrival({"fields": tour["fields"], "steps": arrivals})
    if came is None:
        return [_alone(step)]
    headings = ("", f"On arrival, {when(came.at, zone)}", f"At this inspection, {when(step['at'], zone)}")
    reading = "Not recorded" if came.odometer is None else f"{came.odometer:,}"
    odometers = [title("Odometer"), Text(reading), Text(_distance(came.odometer, step["data"].get("odometer")))]
    known = {plain(words) for words in came.damage}
    new = [words for words in damage_of(step) if plain(words) not in known]
    today = []
    for words in damage_of(step):
        today.append(Text(f"NEW OR CHANGED: {words}", bold=True) if words in new else Text(words))
    damage = [title("Damage"), _or_none(_damage_before(arrivals, zone)), _or_none(today)]
    return [
        column_headings(headings, _WIDTHS),
        Row(odometers, _WIDTHS, keep_with_next=True),
        Row(damage, _WIDTHS, shade=LIGHT_SHADE if new else 1),
    ]


def _arrivals_before(tour: Tour, step: Step) -> list[Step]:
    """Lists the arrival inspections that a release inspection is compared with. Any other has none."""
    if purpose_of(step) != "release":
        return []
    before = tour["steps"][: tour["steps"].index(step)]
    return [each for each in steps_of(before, "inspected") if purpose_of(each) == "arrival"]


def _alone(step: Step) -> Row:
    lines = [title("Damage Seen:"), Text(step["data"].get("damage") or _nothing_more(step))]
    if purpose_of(step) == "release":
        lines.append(Text("There is no arrival inspection to compare this with.", 7.5))
    return Row([Stack(*lines, gap=1)])


def _nothing_more(step: Step) -> str:
    return "See item 16." if damage_of(step) else "None noted"


def _distance(then: int | None, now: int | None) -> str:
    if now is None:
        return "Not recorded"
    if then is None:
        return f"{now:,}"
    if now < then:
        return f"{now:,} (CHECK: lower than on arrival)"
    return f"{now:,} ({now - then:,} more)"


def _damage_before(arrivals: list[Step], zone: str) -> list[Text]:
    """Lists what was noted, with the date of anything that the first inspection did not find."""
    lines: dict[str, str] = {}
    for step in arrivals:
        for words in damage_of(step):
            lines.setdefault(words, words if step is arrivals[0] else f"First noted {when(step['at'], zone)}: {words}")
    return [Text(line) for line in lines.values()]


def _or_none(lines: list[Text]) -> Piece:
    return Stack(*lines, gap=2) if lines else Text("None noted")


def photo_rows(incident: Incident, tour: Tour, step: Step) -> list[Row]:
    """Lays out its photos two to a row, or on the right of the arrival's if there are any."""
    earlier = []
    for arrival in _arrivals_before(tour, step):
        earlier += _photos(incident, arrival, f"Arrival inspection, {when(arrival['at'], incident.zone)}. ")
    if earlier:
        today = _photos(incident, step, f"This inspection, {when(step['at'], incident.zone)}. ")
        pairs = zip_longest(earlier, today or [Stack(title("This inspection has no photos."))])
    else:
        today = _photos(incident, step, "")
        pairs = zip_longest(today[::2], today[1::2])
    return [Row([left or Stack(), right or Stack()], padding=(6, 5)) for left, right in pairs]


def _photos(incident: Incident, step: Step, whose: str) -> list[Stack]:
    taken = step["data"].get("photos", [])
    cells = []
    for number, photo in enumerate(taken, 1):
        jpeg = photos.find(incident.id, photo)
        picture = Photo(jpeg, _PHOTO_HEIGHT) if jpeg else Text(_NOT_ARRIVED)
        cells.append(Stack(title(f"{whose}Photo {number} of {len(taken)}"), picture, gap=3))
    return cells
