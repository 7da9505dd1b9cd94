"""ICS 221 block 6: the units that a resource must clear, and their signatures."""

from app.paper.common.signing import signature, signer
from app.paper.demob.ics221_team import GROUND_SUPPORT, Fleet
from app.paper.kit.marks import Ticks
from app.paper.kit.pages import when
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, beside, title
from app.paper.kit.text import Piece, Text
from app.rules.core.record import Step, first
from app.rules.core.roles import FINANCE, LOGISTICS, OTHER, PLANNING, UNITS, unit_label
from app.rules.demob import clearances, sign_offs, travel
from app.rules.resources import progress
from app.rules.resources.presence import happened

# Each section's title, and the lines that it has on the blank form.
_SECTIONS = {
    LOGISTICS: ("LOGISTICS SECTION", 6),
    FINANCE: ("FINANCE/ADMINISTRATION SECTION", 3),
    OTHER: ("OTHER SECTION/STAFF", 2),
    PLANNING: ("PLANNING SECTION", 3),
}
_WIDTHS = (16, 142, 174, 104, 120)
# Heights of a line. On a blank form a pen may have to sign any of them.
_TO_SIGN, _UNUSED, _ON_BLANK_FORM = 24, 15, 21
_INSTRUCTION = "Get a signature on every line marked X. The Demobilization Leader signs last, and that is your release."


def block_6(steps: list[Step], zone: str, now: str = "", fleet: Fleet | None = None) -> list[Row]:
    """`fleet` is for a team with vehicles, whose line for Ground Support follows from theirs."""
    ticked, answered = sign_offs.ticked_units(steps), sign_offs.answers(steps)
    rows = [_introduction(travel.itinerary(steps).get("management"))]
    for section, (heading, least) in _SECTIONS.items():
        units = _listed(section, [*ticked, *answered])
        lines = []
        for unit in units:
            answer = answered.get(unit)
            lapse = clearances.lapse_of(steps, answer, now) if answer else ""
            line = _line(unit_label(unit), unit in ticked, answer, zone, lapse)
            if fleet and steps and unit == GROUND_SUPPORT:
                line = _for_vehicles(steps, fleet, zone) or line
            lines.append(line)
        closing = [_demobilization(steps, zone, now)] if section == PLANNING else []
        # A form in use keeps only a line for a section that would be empty, which leaves room for its remarks.
        spare = [_line("", False, None, zone) for _ in range((1 if steps else least) - len(lines) - len(closing))]
        for line in [] if steps else [*lines, *spare, *closing]:
            line.least = _ON_BLANK_FORM
        rows.append(_headings(heading))
        rows += [*spare, *lines, *closing] if closing else [*lines, *spare]
    return rows


def _introduction(management: str | None) -> Row:
    boxes = Ticks({name: name == management for name in ("IMT", "IMG")})
    heading = beside(title("6. Resource or Personnel:"), boxes, shares=(24, 76))
    return Row([Stack(heading, Text(_INSTRUCTION, 8), gap=1)], keep_with_next=True)


def _listed(section: str, involved: list[str]) -> list[str]:
    known = [
        name for name, unit in UNITS.items() if unit.section == section and (unit.on_fema_form or name in involved)
    ]
    added = [name for name in dict.fromkeys(involved) if name not in UNITS and name != "demob"]
    return known + added if section == OTHER else known


def _headings(section: str) -> Row:
    cells = [Text(heading, 7.5, bold=True) for heading in (section, "Remarks", "Name", "Signature")]
    return Row(cells, (sum(_WIDTHS[:2]), *_WIDTHS[2:]), padding=(4, 1.5), shade=LIGHT_SHADE, keep_with_next=True)


def _demobilization(steps: list[Step], zone: str, now: str) -> Row:
    step = progress.release_signature(steps) or progress.release(steps)
    lapse = clearances.lapse_of(steps, step, now) if step else ""
    return _line("Demobilization Leader", bool(step or first(steps, "checkout_opened")), step, zone, lapse)


def _line(label: str, ticked: bool, step: Step | None, zone: str, lapse: str = "") -> Row:
    signed: list[Piece] = [Stack(), Stack(), Stack()]
    if step:
        name = Stack(Text(signer(step), 8), Text(when(happened(step), zone), 7))
        signed = [_remarks(step), name, _signature(step)]
        if lapse:
            signed = [Text(lapse, 7.5), name, title("LAPSED")]
    return _row(label, ticked, signed)


def _for_vehicles(steps: list[Step], fleet: Fleet, zone: str) -> Row | None:
    """Makes a team's line for Ground Support from its vehicles. None if the team's own line tells it all."""
    label, is_asked = unit_label(GROUND_SUPPORT), GROUND_SUPPORT in sign_offs.ticked_units(steps)
    answer, own = sign_offs.answers(steps).get(GROUND_SUPPORT), sign_offs.signatures(steps).get(GROUND_SUPPORT)
    is_ticked = is_asked or fleet.is_ticked
    if not (is_ticked or answer or fleet.is_answered) or GROUND_SUPPORT in sign_offs.refusals(steps):
        return None
    notes = []
    if fleet.unsigned:
        notes.append(Text(f"Not signed for: {', '.join(fleet.unsigned)}.", 7.5, bold=True))
    if fleet.signed:
        notes.append(Text(f"Signed for: {', '.join(name for name, _ in fleet.signed)}.", 7.5))
    if own:
        notes.append(Text(f"The team’s own line was signed by {signer(own)}. {own['data'].get('remarks', '')}", 7.5))
    elif is_asked:
        notes.append(Text("The team’s own line is still to be signed.", 7.5, bold=True))
    if fleet.unsigned or (is_asked and not own):
        return _row(label, is_ticked, [Stack(*notes), Stack(), title("NOT SIGNED")])
    signatures = sorted((step for _, step in fleet.signed), key=happened)
    signers = dict.fromkeys(map(signer, signatures))
    names = Stack(Text(", ".join(signers), 8), Text(when(happened(signatures[-1]), zone), 7))
    return _row(label, is_ticked, [Stack(*notes), names, Text("Signed on each vehicle’s own form", 7)])


def _row(label: str, ticked: bool, signed: list[Piece]) -> Row:
    return Row(
        [Ticks({"": ticked}), Text(label, 8), *signed],
        _WIDTHS,
        padding=(4, 1.5),
        least=_TO_SIGN if ticked else _UNUSED,
        middle=True,
    )


def _remarks(step: Step) -> Text:
    return Text(step["data"].get("reason" if step["kind"] == "sign_refused" else "remarks", ""), 7.5)


def _signature(step: Step) -> Piece:
    if step["kind"] == "sign_refused":
        return title("REFUSED TO SIGN")
    if step["kind"] == "signed_on_paper":
        return Text(f"Paper signature, recorded by {step['by']}", 7)
    if step["kind"] in progress.RELEASES and not {"signed_by", "signature"} & step["data"].keys():
        return Text("Not signed: departure recorded only", 7)
    return signature(step)
