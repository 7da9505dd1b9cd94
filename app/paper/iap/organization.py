"""Blocks 3 to 8 of the ICS 203: two columns of positions, with a line for each that the blank has."""

from collections.abc import Iterator

from app.paper.iap.blocks import heading_row
from app.paper.iap.printing import Line, Printing
from app.paper.kit.nested import Abreast, Column
from app.paper.kit.rows import SHADE, Row, Stack
from app.paper.kit.ruled import Ruled
from app.paper.kit.text import RIGHT, Piece, Text
from app.rules.iap import positions, staffing

# A label with its position, or with None for a shaded heading.
Seats = dict[str, str | None]
_COMMAND: Seats = {
    "IC/UCs": "Incident Commander",
    "Deputy": "Deputy Incident Commander",
    "Safety Officer": "Safety Officer",
    "Public Info. Officer": "Public Information Officer",
    "Liaison Officer": "Liaison Officer",
}


def _chiefs(section: str) -> Seats:
    return {"Chief": f"{section} Section Chief", "Deputy": f"Deputy {section} Section Chief"}


def _units(*names: str) -> Seats:
    return {f"{name} Unit": f"{name} Unit Leader" for name in names}


_PLANNING = _chiefs("Planning") | _units("Resources", "Situation", "Documentation", "Demobilization")
_PLANNING |= {"Technical Specialists": "Technical Specialist"}
_SUPPORT = {"Support Branch": None, "Director": "Support Branch Director"} | _units(
    "Supply", "Facilities", "Ground Support"
)
_SERVICE = {"Service Branch": None, "Director": "Service Branch Director"} | _units("Communications", "Medical", "Food")
_AIR: Seats = {"Air Operations Branch": None, "Air Ops Branch Dir.": "Air Operations Branch Director"}
_FINANCE = _chiefs("Finance/Administration") | _units("Time", "Procurement")
_FINANCE |= {"Comp/Claims Unit": "Compensation/Claims Unit Leader"} | _units("Cost")
_DEPUTY_DIRECTOR = "Deputy Branch Director"
_OF_A_RACK = {
    positions.STAGING: "Staging Area",
    positions.DIRECTOR: "Branch Director",
    _DEPUTY_DIRECTOR: "Deputy",
    positions.SUPERVISOR: "Division/Group",
}
# How many lines the blank has in these blocks.
_REPRESENTATIVE_LINES, _OPERATIONS_LINES = 6, 27
_PITCH, _TWO, _THREE = 13.5, (36, 64), (26, 34, 40)


class _Holders:
    """Hands each holder out once, so that whoever has no line of the blank is still listed."""

    def __init__(self, lines: list[Line]) -> None:
        self.left = lines

    def take(self, position: str, rack: str | None = None) -> str:
        taken = [h for h in self.left if h["position"] == position and rack in (None, h.get("rack", ""))]
        self.left = [holder for holder in self.left if holder not in taken]
        return "\n".join(map(staffing.shown, taken))

    def rows(self, *seats: Seats) -> list[Row]:
        pairs = (pair for each in seats for pair in each.items())
        return [_line(label, self.take(position)) if position else _band(label) for label, position in pairs]

    def of_rack(self, position: str, rack: str) -> Row:
        return _line(_OF_A_RACK[position], rack, self.take(position, rack))


def columns(printing: Printing) -> list[Piece]:
    holders = _Holders(printing.lines("positions"))
    command, planning = holders.rows(_COMMAND), holders.rows(_PLANNING)
    logistics, finance = holders.rows(_chiefs("Logistics"), _SUPPORT, _SERVICE), holders.rows(_FINANCE)
    operations, air = list(_operations(holders, printing.lines("layout"))), holders.rows(_AIR)
    operations += _ruled(_OPERATIONS_LINES - len(operations) - len(holders.left), _THREE)
    others = [_line(" ".join([h["position"], h.get("rack", "")]), staffing.shown(h)) for h in holders.left]
    left = Column(
        *_block("3. Incident Commander(s) and Command Staff", command),
        *_block("4. Agency/Organization Representatives", _representatives(printing)),
        *_block("5. Planning Section", planning),
        *_block("6. Logistics Section", logistics),
    )
    right = Column(
        *_block("7. Operations Section", operations + air),
        *_block("8. Finance/Administration Section", finance),
        *(_block("Other Positions", others) if others else []),
    )
    return [Abreast([left, right], (47, 53), grows=1)]


def trainees(_: Printing) -> list[Piece]:
    return [Row([Text("(T) marks a trainee.", 7)], padding=(4, 1))]


def _operations(holders: _Holders, racks: list[Line]) -> Iterator[Row]:
    def named(*kinds: str, branch: str | None = None) -> list[str]:
        return [rack["name"] for rack in racks if rack["kind"] in kinds and rack.get("branch") == branch]

    yield from holders.rows(_chiefs("Operations"))
    for area in [rack["name"] for rack in racks if rack["kind"] == "staging"] or [""]:
        yield holders.of_rack(positions.STAGING, area)
    for name in named("division", "group"):
        yield holders.of_rack(positions.SUPERVISOR, name)
    for branch in (rack["name"] for rack in racks if rack["kind"] == "branch"):
        yield _band("Branch", branch)
        yield from (_line(_OF_A_RACK[s], holders.take(s, branch)) for s in (positions.DIRECTOR, _DEPUTY_DIRECTOR))
        yield from (holders.of_rack(positions.SUPERVISOR, name) for name in named("division", "group", branch=branch))
    for seat in dict.fromkeys((h["position"], h.get("rack", "")) for h in holders.left if h["position"] in _OF_A_RACK):
        yield holders.of_rack(*seat)


def _representatives(printing: Printing) -> list[Row]:
    lines = [_line(line.get("agency", ""), line.get("name", "")) for line in printing.lines("representatives")]
    return [
        _band("Agency/Organization", "Name"),
        *lines,
        *_ruled(_REPRESENTATIVE_LINES - len(lines), _TWO),
    ]


def _block(heading: str, rows: list[Row]) -> list[Row]:
    again = Stack(heading_row(f"{heading} (continued)"))
    for row in rows:
        row.under = again
    return [heading_row(heading), *rows]


def _line(label: str, *values: str) -> Row:
    cells = [Text(label, 7.5, align=RIGHT), *(Text(value, 8, whole_words_to=6.5) for value in values)]
    shares = _TWO if len(values) == 1 else _THREE
    return Row(cells, shares, padding=(3, 1.5), least=_PITCH, middle=True, grows=1)


def _ruled(lines: int, shares: tuple[int, ...]) -> list[Row]:
    return [Ruled(_PITCH, shares, grows=lines)] if lines > 0 else []


def _band(label: str, name: str = "") -> Row:
    cells = [Text(label, 7.5, bold=True, align=RIGHT), Text(name, 8, bold=True)]
    return Row(cells, _TWO, padding=(3, 1.5), shade=SHADE, middle=True, keep_with_next=True)
