"""Where each block of each form goes. The numbers, headings and proportions are those of FEMA's blanks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from app.paper.iap import blocks, chart, feet, heads, organization, worksheet
from app.paper.iap.blocks import Prose, SitePlan, Table, moment, one_of, ticked, words, yes_over_no
from app.paper.iap.feet import Prepared
from app.paper.iap.printing import Part, Printing
from app.paper.kit.text import CENTRE


@dataclass(frozen=True)
class Page:
    """A page of the blank. Its head and foot are repeated on as many pages as its body takes."""

    head: Part
    body: Sequence[Part]
    foot: Sequence[Part]
    # The line with the form's number, its IAP page and its date.
    last_line: bool = True


_ACTIONS = Table(
    "8. Current and Planned Actions, Strategies, and Tactics",
    "actions",
    (("Time", 13, "time"), ("Actions", 87, "action")),
)
_SUMMARY = Table(
    "10. Resource Summary",
    "resources",
    (
        ("Resource", 20, "kind"),
        ("Resource Identifier", 21, "name"),
        ("Date/Time Ordered", 13.5, moment("ordered_at")),
        ("ETA", 13.5, moment("eta")),
        ("Arrived", 6, ticked("arrived")),
        ("Notes (location/assignment/status)", 26, "notes"),
    ),
    pitch=18,
)
_ASSIGNED = Table(
    "5. Resources Assigned",
    "resources",
    (
        ("Resource Identifier", 21, words("name", bold=True)),
        ("Leader", 19, "leader"),
        ("# of Persons", 7, words("people", align=CENTRE)),
        ("Contact (phone, pager, radio frequency)", 26, "contact"),
        ("Reporting Location, Special Equipment and Supplies, Remarks", 27, "notes"),
    ),
    lines=10,
)
_COMMUNICATIONS = Table(
    "8. Communications",
    "communications",
    (
        ("Name/Function", 36, words("name", "function")),
        ("Primary Contact: cell, pager, or radio (frequency/system/channel)", 64, "contact"),
    ),
    lines=4,
)
_CHANNELS = Table(
    "4. Basic Radio Channel Use",
    "channels",
    (
        ("Zone Grp.", 4.5, "zone"),
        ("Ch #", 3.5, "number"),
        ("Function", 10, "function"),
        ("Channel Name/Trunked Radio System Talkgroup", 14, words("name", bold=True)),
        ("Assignment", 12, "assignment"),
        ("RX Freq N or W", 8.5, "rx"),
        ("RX Tone/NAC", 6.5, "rx_tone"),
        ("TX Freq N or W", 8.5, "tx"),
        ("TX Tone/NAC", 6.5, "tx_tone"),
        ("Mode (A, D, or M)", 6.5, words("mode", align=CENTRE)),
        ("Remarks", 19.5, "remarks"),
    ),
    lines=8,
    pitch=32,
)
_CONTACTS = Table(
    "3. Basic Local Communications Information",
    "contacts",
    (
        ("Incident Assigned Position", 38, "position"),
        ("Name (Alphabetized)", 27, "name"),
        ("Method(s) of Contact (phone, pager, cell, etc.)", 35, "contact"),
    ),
)
_REACHED = (("Location", 35, "location"), ("Contact Number(s)/Frequency", 23, "contact"))
_STATIONS = Table(
    "3. Medical Aid Stations",
    "stations",
    (("Name", 26, "name"), *_REACHED, ("Paramedics on Site?", 16, one_of("paramedics", "Yes", "No"))),
    lines=6,
)
_AMBULANCES = Table(
    "4. Transportation (air or ground)",
    "ambulances",
    (("Ambulance Service", 26, "name"), *_REACHED, ("Level of Service", 16, one_of("level", "ALS", "BLS"))),
    lines=4,
)
_HOSPITALS = Table(
    "5. Hospitals",
    "hospitals",
    (
        ("Hospital Name", 18, "name"),
        ("Address, Latitude & Longitude if Helipad", 24, "address"),
        ("Contact Number(s)/ Frequency", 15, "contact"),
        ("Travel Time: Air", 8.5, "air"),
        ("Travel Time: Ground", 9.5, "ground"),
        ("Trauma Center", 10, blocks.trauma),
        ("Burn Center", 7.5, yes_over_no("burn")),
        ("Helipad", 7.5, yes_over_no("helipad")),
    ),
    lines=5,
    pitch=31,
)

_BRIEFING: tuple[list[Part], ...] = (
    [blocks.sketch, Prose("5. Situation Summary and Health and Safety Briefing", "situation", 160)],
    [Prose("7. Current and Planned Objectives", "objectives", 220), _ACTIONS],
    [chart.organization],
    [_SUMMARY],
)
_OBJECTIVES: list[Part] = [
    Prose("3. Objective(s)", "objectives", 260, size=10.5),
    Prose("4. Operational Period Command Emphasis", "emphasis", 115),
    Prose("General Situational Awareness", "awareness", 80),
    SitePlan(5),
    blocks.enclosures,
]
_ASSIGNMENT: list[Part] = [
    heads.more_personnel,
    _ASSIGNED,
    Prose("6. Work Assignments", "work", 130),
    Prose("7. Special Instructions", "instructions", 72),
    _COMMUNICATIONS,
]
_RADIO: list[Part] = [_CHANNELS, Prose("5. Special Instructions", "instructions", 100)]
_PROCEDURES = Prose("6. Special Medical Emergency Procedures", "procedures", 120)
_MEDICAL: list[Part] = [_STATIONS, _AMBULANCES, _HOSPITALS, _PROCEDURES, blocks.aviation]
_MESSAGE = Prose("3. Safety Message/Expanded Safety Message, Safety Plan, Site Safety Plan", "message", 570, size=11)

LANDSCAPE = ("ics205", "ics215")
LAYOUTS: dict[str, Sequence[Page] | Callable[[Printing], Sequence[Page]]] = {
    "ics201": [Page(heads.briefing, body, [Prepared(6)]) for body in _BRIEFING],
    "ics202": [Page(heads.usual, _OBJECTIVES, [Prepared(7), feet.commander])],
    "ics203": [Page(heads.usual, [organization.columns], [organization.trainees, Prepared(9)])],
    "ics204": [Page(heads.assignment, _ASSIGNMENT, [Prepared(9)])],
    "ics205": [Page(heads.radio, _RADIO, [Prepared(6, "Communications Unit Leader")])],
    "ics205a": [Page(heads.sensitive, [_CONTACTS], [Prepared(4)])],
    "ics206": [Page(heads.usual, _MEDICAL, [Prepared(7, "Medical Unit Leader"), feet.safety_officer])],
    "ics208": [Page(heads.usual, [_MESSAGE, SitePlan(4)], [Prepared(5)])],
    "ics215": lambda printing: [Page(g.head, [g.body], [g.foot], last_line=False) for g in worksheet.grids(printing)],
}
