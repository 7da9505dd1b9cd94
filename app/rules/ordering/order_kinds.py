"""An order, what follows it until the gate, and the road logs. Each is a step of the resource ordered."""

from dataclasses import replace

from app.rules.core.field import Field, tiles
from app.rules.core.kind import REASON, REMARKS, Kind
from app.rules.core.names import KindName
from app.rules.core.roles import CONTACT_READERS, COORDINATORS, COUNTY, ORDERERS
from app.rules.ordering.request_kinds import KIND, TYPE

_ORDER, _SHIFTS = "Order", "Shifts"
# What an amended order may change.
TERMS = (
    Field("receiving_agency", "Receiving agency", group=_ORDER, required=True),
    Field("report_at", "Report by", "time", _ORDER, required=True, direction="ahead"),
    Field("report_to", "Report to", group=_ORDER, required=True),
    Field("period", "Deployment period", group=_ORDER, hint="From first check-in to final check-out."),
    Field("state_number", "State's number", group=_ORDER, maximum=40),
    Field("routes", "Travel routes and advisories", "paragraph", _ORDER),
    Field("safety", "Safety issues and messages", "paragraph", _ORDER),
    Field("other", "Other: housing, meals, weather", "paragraph", _ORDER),
)
_SHIFT = (
    Field("day", "Date", "date", required=True),
    Field("start", "Start", "clock", required=True),
    Field("end", "End", "clock"),
    Field("location", "Location", required=True),
    Field("report_to", "Report to"),
    Field("assignment", "Assignment"),
)
LODGING = Field("lodging", "Lodging", "paragraph", _SHIFTS, readers=CONTACT_READERS)
CELL_NUMBERS = Field("cell_numbers", "Cell numbers", "extras", readers=CONTACT_READERS)
STAFF_TERMS = (
    Field("by_order_of", "By the order of", group=_SHIFTS),
    Field("shifts", "Shifts", "rows", _SHIFTS, maximum=40, columns=_SHIFT),
    Field("comments", "Comments and special information", "paragraph", _SHIFTS),
    LODGING,
)
_NUMBER = Field("number", "Order number", required=True)
_WHAT = (
    _NUMBER,
    Field("tracking", "Tracking number", required=True),
    Field("staff", "Staff order", "yes_no"),
    Field("request", "Request", "id"),
    Field("request_number", "Request number"),
    Field("line", "Line of the request", "count", maximum=999),
    Field("county", "Sending county", "id"),
    Field("county_name", "Sending county"),
    Field("assigned_county", "County assignment", "id"),
    Field("assigned_county_name", "County assignment"),
    Field("name", "Resource", required=True),
    Field("agency", "Agency"),
    KIND,
    TYPE,
    Field("personnel", "People", "count", maximum=999),
    Field("least_personnel", "Least staffing of that type", "count", maximum=999),
    Field("travel_hours", "Hours away", "hours", maximum=99),
)
_CREW = (
    Field("id", "Id", "id", required=True),
    Field("name", "Name", required=True),
    Field("vehicle", "Vehicle", "yes_no"),
    Field("kind", "Kind of vehicle"),
    Field("aboard", "Rides in", "id"),
)
_LEADERS = ORDERERS | {"leader", COUNTY}
_LOGGERS = COORDINATORS | {"leader", COUNTY}
_LOG = "Log"
_DAY = Field("day", "Date", "date", _LOG, required=True)
_TRIP_METER = "Enter 0 if you reset a trip meter."
_PHOTOS = Field("photos", "Photos", "ids", readers=COORDINATORS)
LOSSES = {"damage": "Damage", "loss": "Loss", "injury": "Injury or illness"}
_EXPENSES = tiles("Fuel", "Meals", "Lodging", "Tolls", "Supplies", "Repairs")

ORDER_KINDS = (
    Kind("ordered", "Ordered", ORDERERS, (*_WHAT, *TERMS, *STAFF_TERMS)),
    Kind("order_amended", "Order amended", ORDERERS, (*TERMS, *STAFF_TERMS, REASON), amends=True),
    Kind("order_cancelled", "Order cancelled", ORDERERS, (replace(REASON, required=True),)),
    # The Deployed Resource Information. The leader is the first of the crew, and each list replaces the last.
    Kind(
        "crew_listed",
        "Crew listed",
        _LEADERS,
        (
            Field("crew", "Crew", "rows", required=True, maximum=40, columns=_CREW),
            CELL_NUMBERS,
            Field("removed", "Verified, and taken off the crew", "ids"),
        ),
    ),
    # `listed` is the line of the crew list that a scanned tag answers to. Whoever lacks anything is to be replaced.
    Kind(
        "member_verified",
        "Member verified",
        _LEADERS,
        (
            Field("member", "Member", "id", required=True),
            Field("listed", "Listed as", "id"),
            Field("name", "Name", required=True),
            Field("has", "Has", "names"),
            Field("lacks", "Lacks", "names"),
        ),
    ),
    # An item is named by its words, so that a later edit of the checklist changes nothing that was ticked.
    Kind(
        "item_ticked",
        "Checklist",
        _LEADERS,
        (
            Field("checklist", "Checklist", required=True, maximum=40),
            Field("item", "Item", required=True),
            Field("vehicle", "Vehicle"),
            Field("done", "Done", "yes_no", required=True),
            Field("note", "Note"),
        ),
    ),
    Kind("departed", "Left for the incident", _LEADERS, (REMARKS,)),
    Kind("back_at_base", "Back home after a cancelled order", _LEADERS, (REMARKS,)),
    Kind(
        "mileage_logged",
        "Mileage",
        _LOGGERS,
        (
            _DAY,
            Field("vehicle", "Vehicle", group=_LOG),
            Field("start", "Odometer at the start", "count", _LOG, required=True, maximum=9_999_999, hint=_TRIP_METER),
            Field("end", "Odometer at the end", "count", _LOG, maximum=9_999_999),
            Field("route", "From and to", group=_LOG),
            Field("finishes", "Finishes the leg", "id"),
        ),
    ),
    Kind(
        "expense_logged",
        "Expense",
        _LOGGERS,
        (
            _DAY,
            Field("category", "For", group=_LOG, required=True, choices=_EXPENSES, readers=COORDINATORS),
            Field("amount", "Amount", "money", _LOG, required=True, readers=COORDINATORS),
            Field("vendor", "Paid to", group=_LOG, readers=COORDINATORS),
            _PHOTOS,
        ),
    ),
    Kind(
        "loss_reported",
        "Loss, damage or injury",
        _LOGGERS,
        (
            Field("what", "What happened", "choice", _LOG, required=True, choices=tuple(LOSSES.items())),
            _DAY,
            Field("description", "To whom or what, and how", "paragraph", _LOG, required=True, readers=COORDINATORS),
            Field("amount", "Cost, if known", "money", _LOG, readers=COORDINATORS),
            _PHOTOS,
        ),
    ),
)

ROAD_LOGS: tuple[KindName, ...] = ("mileage_logged", "expense_logged", "loss_reported")
ORDER_STEPS = tuple(kind.name for kind in ORDER_KINDS)
