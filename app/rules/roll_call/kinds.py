"""The kinds of entry that call a roll and answer it."""

from app.rules.core.field import Field
from app.rules.core.kind import REMARKS, Kind, by
from app.rules.resources.kinds import RACK_FIELDS

_CALLERS = by("resources", "command", "operations_chief", "operations")

# Their subject is a resource.
ANSWER_KINDS = (
    Kind(
        "accounted_for",
        "Answered a roll call",
        _CALLERS | by("leader", "recorder"),
        (
            Field("people", "People counted", "count", "Count", maximum=9999),
            Field("missing", "Missing", "yes_no"),
            Field("saw", "The report of missing that its author knew of", "ids"),
            Field("away", "They answered from off site", "yes_no"),
            Field("name", "Name"),
            Field("first_by", "Lost in a restore and sent again. First reported by"),
        ),
    ),
    # Lets the roll calls that are open go by the list as it now stands.
    Kind(
        "list_confirmed",
        "Change to the list confirmed",
        _CALLERS,
        (Field("reason", "Why the earlier list was wrong, and who says so", group="Confirmation", required=True),),
    ),
)

# Their subject is the incident itself.
CALL_KINDS = (
    Kind("roll_call_started", "Roll call started", _CALLERS, RACK_FIELDS, "plan"),
    Kind(
        "roll_call_ended",
        "Roll call ended",
        _CALLERS,
        (Field("started", "Started", "time", required=True, direction="either"), REMARKS),
        "plan",
    ),
    Kind(
        "roll_call_timer",
        "Roll call timer set",
        _CALLERS,
        (Field("minutes", "Minutes between roll calls", "count", "Timer", maximum=1440), *RACK_FIELDS),
        "plan",
    ),
)
