"""The kinds of entry that say where a resource is and how long it has worked, and how the incident is laid out."""

from dataclasses import replace

from app.rules.core.field import Field, Timing, tiles
from app.rules.core.kind import REMARKS, SIGNED, SIGNING, Allowance, Kind, by
from app.rules.core.roles import CHIEFS, DESK
from app.rules.resources.ics211_blocks import BY_NAME

# ICS 219
STATUSES = {
    "assigned": "Assigned",
    "available": "Available",
    "rest": "Out: rest",
    "mechanical": "Out: mechanical",
    "personnel": "Out: personnel",
}
RACK_KINDS = {"staging": "Staging area", "branch": "Branch", "division": "Division", "group": "Group"}
RACK_KINDS |= {"facility": "Command post, base or camp"}

_PLACERS = by("resources", "operations_chief", "operations", "recorder", "staging")
_TIMEKEEPERS = by("recorder", "kiosk", "leader", "member", "time", "resources", "operations")
_LOGGERS = by("leader", "member", "operations", "recorder", "resources", "demob", "command", *CHIEFS)
_LAYOUT = by("resources", "planning_chief")
_OPERATIONS = by("operations", "operations_chief")
# Those in the field add a rack on the spot, and change none.
_ADDING_A_RACK = Allowance(
    _OPERATIONS | by("staging"), frozenset({"rack", "name", "kind", "if_new"}), needs=frozenset({"if_new"})
)
# The name goes with the id, so that a history reads the same after a rack is renamed.
RACK_FIELDS = (Field("rack", "Rack", "id"), Field("rack_name", "To"))
_SHIFT_START = Timing(before="end", other="the end", outside_visit_hours=4)
_SHIFT_END = Timing(after="start", other="the start", longest_hours=16, outside_visit_hours=4, lifts_holds=True)
# On a member's copy of what was recorded for its vehicle or team.
WITH_TEAM = Field("with_team", "With its vehicle or team", "yes_no")
# A team's shift is that of its members too, except for these.
_WITHOUT = Field("without", "Members who did not work it", "ids")

BOARD_KINDS = (
    Kind(
        "status_changed",
        "Status changed",
        _PLACERS | by("leader"),
        (
            Field("status", "Status", "choice", "Status", required=True, choices=tuple(STATUSES.items())),
            *RACK_FIELDS,
            Field("back_at", "Expected back, if out of service", "time", "Status", direction="ahead"),
            Field("saw", "The change before it, as its author knew it", "ids"),
            WITH_TEAM,
        ),
    ),
    Kind(
        "assignment_planned",
        "Assignment planned",
        _PLACERS | by("planning_chief"),
        (*RACK_FIELDS, Field("starts", "Starting", "time", "Plan", True, direction="ahead")),
    ),
)

CREW_KINDS = (
    Kind(
        "crew_changed",
        "Crew changed",
        by("recorder", "staging", "resources", "leader"),
        (
            Field("personnel", "People from now on", "count", "Crew", required=True, maximum=9999),
            Field("happened_at", "When, if not now", "time", "Crew", timing=Timing(usual_days=2)),
            Field("people_before", "People before it", "count", maximum=9999),
            Field("counted", "The members whom that number includes", "ids"),
            Field("left", "Left it", "ids"),
            Field("joined", "Joined it", "ids"),
            Field("unlisted", "People who are in none of its members", "count", maximum=9999),
        ),
    ),
)

TIME_KINDS = (
    Kind("shift_started", "Shift started", _TIMEKEEPERS, (_WITHOUT, WITH_TEAM)),
    Kind("shift_ended", "Shift ended", _TIMEKEEPERS),
    Kind(
        "shift_worked",
        "Shift typed in",
        _TIMEKEEPERS - {"kiosk"},
        (
            Field("start", "From", "time", "Shift", required=True, timing=_SHIFT_START),
            Field("end", "To", "time", "Shift", required=True, timing=_SHIFT_END),
            _WITHOUT,
        ),
    ),
    Kind(
        "activity_noted",
        "Activity logged",
        _LOGGERS,
        (
            Field("activity", "What happened", "paragraph", "Activity", required=True),
            Field("happened_at", "When, if not now", "time", "Activity", timing=Timing(outside_visit_hours=24)),
        ),
    ),
    Kind(
        "ics214_signed",
        "ICS 214 signed and handed in",
        _LOGGERS,
        (Field("position", "ICS position", group=SIGNING), *SIGNED),
    ),
)

DUPLICATE_KINDS = (
    # Only the desk merges, where it can see that neither side has been merged already.
    Kind("merged", "Merged as a duplicate", by(DESK), (Field("into", "Into", "id", required=True),)),
    Kind("duplicate_left", "Its duplicate had left before the merge", by(DESK)),
    Kind("distinct", "Not a duplicate", by("resources"), (Field("others", "Others", "ids", required=True),)),
)

# The subject of these, and of the closing kinds, is the incident itself.
LAYOUT_KINDS = (
    Kind(
        "rack_set",
        "Rack set",
        _LAYOUT,
        (
            Field("rack", "Rack", "id", required=True),
            Field("name", "Name", group="Rack", required=True, maximum=60),
            Field("kind", "It is a", "choice", "Rack", required=True, choices=tuple(RACK_KINDS.items())),
            Field("branch", "Branch", "id"),
            Field("removed", "Removed", "yes_no"),
            Field("if_new", "Only if it is not there already", "yes_no"),
        ),
        "plan",
        also_by=_ADDING_A_RACK,
    ),
    Kind(
        "minimum_set",
        "Least to keep in staging set",
        _OPERATIONS,
        (
            Field("rack", "Staging area", "id", required=True),
            Field("least", "Keep at least", "count", "Minimum", required=True, maximum=999, hint="0 ends it."),
            replace(BY_NAME["kind"], group="Minimum", required=True),
            replace(BY_NAME["type"], label="Type, if it matters", group="Minimum"),
        ),
        "plan",
    ),
    Kind(
        "periods_set",
        "Operational periods set",
        _LAYOUT,
        (
            Field("start", "A period starts at", "time", "Periods", required=True, direction="either"),
            Field(
                "hours",
                "Each lasts this many hours",
                "choice",
                "Periods",
                True,
                choices=tiles("4", "6", "8", "12", "24", "48"),
            ),
        ),
        "plan",
    ),
    Kind(
        "limits_set",
        "Work limits set",
        _LAYOUT,
        (
            Field("work_per_rest", "Hours of work for each hour of rest", "hours", "Limits", required=True, maximum=24),
            Field("most_days", "Days in a row before a day off", "count", "Limits", required=True, maximum=365),
        ),
        "plan",
    ),
)

CLOSING_KINDS = (
    Kind(
        "incident_closed", "Incident closed", by("resources", "command"), (replace(REMARKS, group="Closing"),), "plan"
    ),
    Kind("incident_reopened", "Incident reopened", by("resources", "command"), (), "plan"),
    Kind(
        "clock_went_back",
        "The server's clock went back",
        by(),
        (Field("was", "It had read", "time", required=True), Field("entries", "Entries until then", "count")),
        "plan",
    ),
    Kind(
        "clock_went_forward",
        "The server's clock went forward",
        by(),
        (Field("became", "It then read", "time", required=True), Field("set_backs", "Set-backs until then", "count")),
        "plan",
    ),
)
