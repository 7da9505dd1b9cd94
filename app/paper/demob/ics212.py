"""ICS 212, the vehicle safety inspection: one form for each inspection, followed by its photos."""

from collections.abc import Iterator

from reportlab.lib.pagesizes import letter

from app.paper.common.phrases import dotted
from app.paper.common.signing import drawn, signature, signer
from app.paper.common.subject import Subject, blank_for, each_tour
from app.paper.demob.ics212_findings import findings, headings
from app.paper.kit.marks import Ticks
from app.paper.kit.pages import CLOCK, DATE, Side, Stationery, print_forms
from app.paper.kit.pictures import Photo
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, band, block, title
from app.paper.kit.text import RIGHT, Piece, Text
from app.rules.core import times
from app.rules.core.record import Resource, Step, steps_of
from app.rules.resources.defects import failed_safety_items, open_failures
from app.store import photos
from app.store.incidents import Incident

_COPIES = "The inspector keeps the original. The operator and the Documentation Unit each get a copy."
_NOT_ARRIVED = "This photo has not arrived from the inspector’s phone. Print again once that phone has synced."
_PHOTO_HEIGHT, _SIGNATURE_HEIGHT = 235, 30


def render(incident: Incident, resources: list[Resource], preparer: Preparer) -> bytes:
    """If there is no inspection, a blank form. Photos are read from the store, so this needs an app context."""
    stationery = Stationery("DEMOBILIZATION VEHICLE SAFETY INSPECTION (ICS 212)", letter, incident, preparer)
    made = list(_inspections(resources)) or [(blank_for(resources), None, "")]
    return print_forms(stationery, (_form(incident, *inspection) for inspection in made))


def _inspections(resources: list[Resource]) -> Iterator[tuple[Subject, Step | None, str]]:
    """Each with its place among its tour's, so that a failed one is not taken for the last word."""
    for subject in each_tour(resources):
        steps = steps_of(subject.tour["steps"], "inspected")
        for number, step in enumerate(steps, 1):
            answered = number < len(steps) and step not in open_failures(steps)
            later = ", since inspected again" if answered else ""
            yield subject, step, f"Inspection {number} of {len(steps)}{later}" if len(steps) > 1 else ""


def _form(incident: Incident, subject: Subject, step: Step | None, place: str) -> list[Side]:
    head = _vehicle(incident, subject, step)
    foot = Row([title(dotted("ICS 212", place)), Text(_COPIES, 7, align=RIGHT)], (41, 59), rules="box", middle=True)
    steps = subject.tour["steps"]
    unsafe = failed_safety_items(steps[: steps.index(step) + 1]) if step else []
    front = Side(Stack(head, headings()), [*findings(step, unsafe), _decision(step, bool(unsafe), incident.zone)], foot)
    taken = step["data"].get("photos", []) if step else []
    return [front, Side(Stack(head, band("Photos")), _photos(incident, taken), foot)]


def _vehicle(incident: Incident, subject: Subject, step: Step | None) -> Stack:
    fields, data = subject.tour["fields"], step["data"] if step else {}
    # A second inspection seldom gives the plate and the number again.
    given = {
        name: value for each in steps_of(subject.tour["steps"], "inspected") for name, value in each["data"].items()
    }
    identity = given | data
    size = fields.get("type", "")
    rows = (
        [
            block("Incident Name", incident.name, incident.number),
            block("Vehicle", fields.get("name", ""), subject.described),
            block("Order No.", fields.get("order_number", "")),
        ],
        [
            block("Vehicle License No.", identity.get("license", "")),
            block("Agency", fields.get("agency", "")),
            block("Reg/Unit", fields.get("home_unit", "")),
        ],
        [
            block("Type (Eng., Bus., Sedan)", dotted(fields.get("kind"), f"Type {size}" if size.isdigit() else size)),
            block("Odometer Reading", f"{data['odometer']:,}" if "odometer" in data else ""),
            block("Veh. ID No.", identity.get("vin", "")),
        ],
    )
    return Stack(*(Row(cells, least=30) for cells in rows))


def _decision(step: Step | None, held: bool, zone: str) -> Stack:
    data = step["data"] if step else {}
    boxes = [Ticks({"HOLD FOR REPAIRS": held}, bold=True), Ticks({"RELEASE": bool(step) and not held}, bold=True)]
    at = step["at"] if step else None
    operator_at = at if "operator" in data or "operator_signature" in data else None
    names = [
        block("Inspector Name", signer(step) if step else ""),
        block("Operator Name", data.get("operator", "")),
    ]
    signatures = [
        Stack(title("Inspector Signature"), signature(step, _SIGNATURE_HEIGHT) if step else Stack(), gap=2),
        Stack(title("Operator Signature"), drawn(data.get("operator_signature"), _SIGNATURE_HEIGHT), gap=2),
    ]
    return Stack(
        Row(boxes, least=22, middle=True, shade=LIGHT_SHADE),
        Row([*_date_and_time(at, zone), *_date_and_time(operator_at, zone)], least=28),
        Row(names, least=28),
        Row(signatures, least=48),
    )


def _date_and_time(at: str | None, zone: str) -> list[Piece]:
    return [block("Date", times.show(at, zone, DATE)), block("Time", times.show(at, zone, CLOCK))]


def _photos(incident: Incident, taken: list[str]) -> list[Row]:
    cells = [_photo(photos.find(incident.id, photo), f"Photo {n} of {len(taken)}") for n, photo in enumerate(taken, 1)]
    return [Row([*cells[start : start + 2], Stack()][:2], padding=(6, 5)) for start in range(0, len(cells), 2)]


def _photo(jpeg: bytes | None, caption: str) -> Stack:
    return Stack(title(caption), Photo(jpeg, _PHOTO_HEIGHT) if jpeg else Text(_NOT_ARRIVED), gap=3)
