"""What is known of a resource: the blocks of ICS 211, in its FEMA and its older edition."""

from app.rules.core.field import Field, Timing, tiles
from app.rules.core.roles import CONTACT_READERS, EMERGENCY_READERS
from app.rules.resources.resource_kinds import FORMATIONS, PLACE_KINDS, USUAL_TILES
from app.rules.resources.vocabulary import CLASSES

WHO, ORDER, ARRIVAL, TRAVEL, MORE = "Who or what", "Order and contact", "Arrival", "Travel", "More"
TRAVEL_METHODS = tiles("Agency vehicle", "Own vehicle", "Rental", "Bus", "Air")

RESOURCE_FIELDS = (
    # Block 5
    Field("name", "Name or identifier", group=WHO, required=True),
    Field("kind", "Kind", group=WHO, choices=tiles(*USUAL_TILES)),
    Field("type", "Type", group=WHO, choices=tiles("1", "2", "3", "4", "5", "6")),
    Field("agency", "Agency", group=WHO),
    Field(
        "resource_class",
        "What it is",
        "choice",
        WHO,
        choices=tuple(CLASSES.items()),
        hint="Needed only if its kind does not tell.",
    ),
    # Tags, lists and the API give it. People are asked for the class instead.
    Field("vehicle", "Is a vehicle", "yes_no"),
    # Block 9
    Field(
        "personnel",
        "Number of people",
        "count",
        WHO,
        maximum=9999,
        hint="All who came, with the leader and any who have left.",
    ),
    # Blocks 6, 8, 10 and 14
    Field("order_number", "Order request number", group=ORDER, keyboard="code"),
    Field("leader", "Leader's name", group=ORDER),
    Field("contact", "Phone or radio", group=ORDER, keyboard="tel", readers=CONTACT_READERS),
    Field("assignment", "Incident assignment", group=ORDER),
    # Blocks 7 and 3
    Field("checked_in_at", "Check-in time", "time", ARRIVAL),
    Field("expected_at", "Expected at", "time", ARRIVAL, direction="either"),
    Field("by_radio", "Taken by radio or phone", "yes_no", ARRIVAL),
    Field("remote", "Working remotely", "yes_no", ARRIVAL, hint="Not counted as on scene."),
    Field("location", "Check-in location", group=ARRIVAL),
    Field("location_kind", "Kind of location", "choice", ARRIVAL, choices=tuple(PLACE_KINDS.items())),
    # Blocks 11, 12 and 13, then the older edition's manifest and weight
    Field("home_unit", "Home unit", group=TRAVEL),
    Field("departure_point", "Departure point", group=TRAVEL),
    Field(
        "departed_at",
        "Departure time",
        "time",
        TRAVEL,
        timing=Timing(before="checked_in_at", other="the check-in"),
        hint="When they left home to come here. An Out's time is changed in the history.",
    ),
    Field("travel_method", "Method of travel", group=TRAVEL, choices=TRAVEL_METHODS),
    Field("manifest", "Has a manifest", "yes_no", TRAVEL),
    Field("weight", "Crew or individual weight (lb)", "count", TRAVEL, maximum=99_999),
    # The rest of block 5, block 15, and the reverse of the form
    Field("state", "State", group=MORE, keyboard="code"),
    Field("member_id", "Member or unit ID", group=MORE, keyboard="code"),
    Field("call_sign", "Call sign", group=MORE, keyboard="code"),
    Field("plate", "Plate number", group=MORE, keyboard="code"),
    Field("category", "Category", group=MORE),
    Field("formation", "Team", "choice", MORE, choices=tuple(FORMATIONS.items())),
    Field("qualifications", "Other qualifications", "paragraph", MORE),
    Field("remarks", "Remarks", "paragraph", MORE),
    # For demobilization, and ICS 238-CG block 10
    Field("last_work_day", "Last work day", "date", MORE),
    Field("lodging", "Lodging and its phone", group=MORE, readers=CONTACT_READERS),
    Field("emergency_contact", "Emergency contact", group=MORE, readers=EMERGENCY_READERS),
    Field("trainee", "Is a trainee", "yes_no", MORE),
    # A list's own columns, which may hold anything, so they are kept as close as phone numbers.
    Field("extra", "Other details", "extras", readers=CONTACT_READERS),
    # Membership, by id because names change
    Field("team", "Member of", "id"),
    Field("aboard", "Aboard", "id"),
    # What the id of a walk-up made on a phone is a digest of. A tag on screen carries it.
    Field("seed", "Tag on screen", "id", readers=frozenset({"recorder"})),
)

BY_NAME = {field.name: field for field in RESOURCE_FIELDS}

# What an incident may ask a walk-up for on its one screen, beside the name, in the order shown there.
ASKABLE = (
    *("agency", "contact", "emergency_contact", "member_id", "call_sign", "plate", "type", "order_number"),
    *("leader", "assignment", "home_unit", "qualifications", "travel_method", "last_work_day", "lodging", "remarks"),
)
USUALLY_ASKED = ("agency", "contact", "emergency_contact")

# True of a resource wherever it goes: the standing roster holds these, and a new tour starts with them.
CARRIED_FIELDS = (
    "name",
    "kind",
    "type",
    "agency",
    "resource_class",
    "vehicle",
    "contact",
    "home_unit",
    "state",
    "qualifications",
    "member_id",
    "call_sign",
    "plate",
    "extra",
    "emergency_contact",
)
