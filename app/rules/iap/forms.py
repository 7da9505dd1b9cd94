"""The ICS forms of an operational period, block by block. Incident name and period head each, and are not listed."""

from app.rules.core.field import Field, tiles
from app.rules.core.kind import Kind, by
from app.rules.core.roles import DESK
from app.rules.iap.form import REVIEWED, Block, Form, prepared, prose, table
from app.rules.iap.positions import POSITIONS

_NAME, _WHERE = Field("name", "Name"), Field("location", "Location")
_CONTACT = Field("contact", "Contact")
_RACK = Field("rack", "Division, group or branch")
_POSITION = Field("position", "Position", choices=tiles(*POSITIONS))
_TRAINEE = Field("trainee", "Trainee", "yes_no")
_HELD = table("positions", "Positions", _POSITION, _RACK, _NAME, _TRAINEE)
_FROM_POSITIONS = "From each person's incident assignment, and the ICS 203."
_SITE_PLAN = (
    Field("site_plan", "Site safety plan required", "choice", choices=tiles("Yes", "No")),
    Field("site_plan_at", "Approved site safety plans are at"),
)
_CHANNEL = (
    Field("zone", "Zone", maximum=20),
    Field("number", "Ch #", maximum=20),
    Field("function", "Function", choices=tiles("Command", "Tactical", "Support", "Air to ground", "Dispatch")),
    Field("name", "Channel or talkgroup"),
    Field("assignment", "Assignment"),
    Field("rx", "RX freq, N or W", maximum=20),
    Field("rx_tone", "RX tone", maximum=20),
    Field("tx", "TX freq, N or W", maximum=20),
    Field("tx_tone", "TX tone", maximum=20),
    Field("mode", "Mode", maximum=20, choices=tiles("A", "D", "M")),
    Field("remarks", "Remarks"),
)
_COUNTS = tuple(Field(name, name.capitalize(), "count") for name in ("required", "have", "need"))
_KIND = Field("kind", "Kind", maximum=60)

_ICS201 = (
    Block("4", "Map or sketch", (Field("map", "Map or sketch", "id"),)),
    Block("5", "Situation summary, and health and safety briefing", (prose("situation", "Situation and hazards"),)),
    prepared("6"),
    Block(
        "7",
        "Current and planned objectives",
        (prose("own_objectives", "Objectives", "Leave it blank to use those of the ICS 202."),),
        (prose("objectives", "As printed"),),
    ),
    Block(
        "8",
        "Current and planned actions, strategies and tactics",
        (table("actions", "Actions", Field("time", "Time", maximum=20), Field("action", "Action", "paragraph")),),
    ),
    Block("9", "Current organization", (), (_HELD,), _FROM_POSITIONS),
    Block(
        "10",
        "Resource summary",
        (),
        (
            table(
                "resources",
                "Resources",
                Field("kind", "Resource"),
                Field("name", "Identifier"),
                Field("ordered_at", "Ordered", "time"),
                Field("eta", "ETA", "time"),
                Field("arrived", "Arrived", "yes_no"),
                Field("notes", "Notes"),
            ),
        ),
        "From the orders and check-ins.",
    ),
)
_ICS202 = (
    Block(
        "3",
        "Objectives",
        (prose("own_objectives", "Objectives", "Leave it blank to use those of the ICS 201."),),
        (prose("objectives", "As printed"),),
    ),
    Block(
        "4",
        "Command emphasis",
        (prose("emphasis", "Emphasis for this period"), prose("awareness", "General situational awareness")),
    ),
    Block("5", "Site safety plan", (), _SITE_PLAN, "From the ICS 208."),
    Block(
        "6",
        "Incident Action Plan",
        (
            Field("with_207", "An ICS 207 is attached", "yes_no"),
            Field("with_weather", "A forecast of weather, tides or currents is attached", "yes_no"),
            table("attachments", "Other attachments", _NAME, most=20),
        ),
        (Field("included", "Included", "names"),),
        "The forms that this period has.",
    ),
    prepared("7"),
)
_ICS203 = (
    Block(
        "3, 5 to 8",
        "Command, staff and sections",
        (
            table(
                "named",
                "Name someone who is not checked in as such, or who takes over this period",
                _POSITION,
                _RACK,
                _NAME,
                _TRAINEE,
                _CONTACT,
            ),
        ),
        (_HELD, table("layout", "Branches, divisions and groups", _NAME, Field("kind", "Is a"), Field("branch", "In"))),
        "From each person's incident assignment, and the board's racks.",
    ),
    Block(
        "4",
        "Agency and organization representatives",
        (table("representatives", "Representatives", Field("agency", "Agency"), _NAME),),
    ),
    prepared("9"),
)
_ICS204 = (
    Block(
        "3",
        "Branch, division, group or staging area",
        (),
        tuple(Field(name, name.capitalize()) for name in ("branch", "division", "group", "staging")),
        "From the board.",
    ),
    Block(
        "4", "Operations personnel", (), (table("personnel", "Personnel", _POSITION, _NAME, _CONTACT),), _FROM_POSITIONS
    ),
    Block(
        "5",
        "Resources assigned",
        (
            table(
                "notes",
                "Reporting location, equipment and remarks",
                Field("name", "Resource"),
                Field("notes", "Notes", "paragraph"),
            ),
        ),
        (
            table(
                "resources",
                "Resources",
                Field("name", "Resource"),
                Field("leader", "Leader"),
                Field("people", "People", "count"),
                _CONTACT,
                Field("notes", "Notes"),
            ),
        ),
        "From the board, with the assignments that are planned for this period.",
    ),
    Block(
        "6",
        "Work assignments",
        (prose("own_work", "Work", "Leave it blank to use the ICS 215's."),),
        (prose("work", "As printed"),),
    ),
    Block("7", "Special instructions", (prose("instructions", "Instructions"),)),
    Block(
        "8",
        "Communications",
        (table("contacts", "Other contacts", _NAME, Field("function", "Function"), _CONTACT),),
        (table("communications", "As printed", _NAME, Field("function", "Function"), _CONTACT),),
        "The channels of the ICS 205 that are assigned to it, to its branch, or to all.",
    ),
    prepared("9"),
)
_ICS205 = (
    Block(
        "4",
        "Basic radio channel use",
        (table("channels", "Channels", *_CHANNEL),),
        source="A channel goes on the ICS 204 of each division that its assignment names; with “All”, on every one.",
    ),
    Block("5", "Special instructions", (prose("instructions", "Instructions"),)),
    prepared("6"),
)
_LISTED = (Field("position", "Position"), _NAME, _CONTACT)
_ICS205A = (
    Block(
        "3",
        "Basic local communications information",
        (table("others", "Others to list", *_LISTED),),
        (table("contacts", "As printed", *_LISTED),),
        "From the check-ins. It is marked as sensitive.",
    ),
    prepared("4"),
)
_ICS206 = (
    Block(
        "3",
        "Medical aid stations",
        (
            table(
                "stations",
                "Stations",
                _NAME,
                _WHERE,
                _CONTACT,
                Field("paramedics", "Paramedics", "choice", choices=tiles("Yes", "No")),
            ),
        ),
    ),
    Block(
        "4",
        "Transportation",
        (
            table(
                "ambulances",
                "Ambulance services, air or ground",
                _NAME,
                _WHERE,
                _CONTACT,
                Field("level", "Level", "choice", choices=tiles("ALS", "BLS")),
            ),
        ),
    ),
    Block(
        "5",
        "Hospitals",
        (
            table(
                "hospitals",
                "Hospitals",
                _NAME,
                Field("address", "Address; lat and long if a helipad"),
                _CONTACT,
                Field("air", "By air", maximum=20),
                Field("ground", "By ground", maximum=20),
                Field("trauma", "Trauma level", maximum=20, choices=tiles("1", "2", "3", "4")),
                Field("burn", "Burn center", "choice", choices=tiles("Yes", "No")),
                Field("helipad", "Helipad", "choice", choices=tiles("Yes", "No")),
            ),
        ),
    ),
    Block(
        "6",
        "Special medical emergency procedures",
        (prose("procedures", "Procedures"), Field("aviation", "Aviation assets are used for rescue", "yes_no")),
    ),
    prepared("7"),
    Block("8", "Approved by the Safety Officer", REVIEWED),
)
_ICS208 = (
    Block("3", "Safety message or plan", (prose("message", "Message"),)),
    Block("4", "Site safety plan", _SITE_PLAN),
    prepared("5"),
)
_WORK = (
    Field("work", "Work and special instructions", "paragraph"),
    Field("overhead", "Overhead positions"),
    Field("equipment", "Equipment and supplies"),
    Field("location", "Reporting location"),
    Field("arrival", "Arrival time", maximum=20),
)
_ICS215 = (
    Block("3 to 5, 7 to 10", "Work assignments", (table("assignments", "Assignments", _RACK, *_WORK),)),
    Block(
        "6",
        "Resources",
        (table("required", "Required", _RACK, _KIND, Field("count", "How many", "count", maximum=999), most=200),),
        (table("counts", "Required, have and need", Field("branch", "Branch"), _RACK, _KIND, *_COUNTS),),
        "What it has is from the board, without those that are out of service.",
    ),
    Block("11 to 13", "Totals", (), (table("totals", "Totals", _KIND, *_COUNTS),)),
    prepared("14"),
)

_OPERATIONS, _RADIO = by("operations_chief"), by("communications", "logistics_chief")
FORMS = {
    form.name: form
    for form in (
        Form("ics201", "Incident Briefing", _ICS201, by("situation"), in_plan=False),
        Form("ics202", "Incident Objectives", _ICS202),
        Form("ics203", "Organization Assignment List", _ICS203),
        Form("ics204", "Assignment List", _ICS204, _OPERATIONS, per_rack=True),
        Form("ics205", "Incident Radio Communications Plan", _ICS205, _RADIO),
        Form("ics205a", "Communications List", _ICS205A, _RADIO),
        Form("ics206", "Medical Plan", _ICS206, by("medical", "logistics_chief")),
        Form("ics208", "Safety Message/Plan", _ICS208, _OPERATIONS),
        Form("ics215", "Operational Planning Worksheet", _ICS215, _OPERATIONS, in_plan=False),
    )
}

FORM_KINDS = (
    *(form.kind for form in FORMS.values()),
    # An approved form is kept whole, as JSON, in as many parts as the limit on an entry needs.
    Kind("form_frozen", "Form frozen", by(DESK), (Field("part", "Part", required=True, maximum=30_000),), "version"),
    # One document lists a period's approvals, so that a sync can tell cheaply whether the plan has changed.
    Kind(
        "form_approved",
        "Form approved",
        by(DESK),
        (
            Field("sheet", "Sheet", "id", required=True),
            Field("version", "Version", "id", required=True),
            Field("form", "Form", required=True),
        ),
        "approvals",
    ),
)
