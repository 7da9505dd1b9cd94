"""The kinds of entry that are said about hours. None changes a time: the timeline alone gives those."""

from app.rules.core.field import Field
from app.rules.core.kind import SIGNING, Kind, by
from app.rules.core.roles import DESK

_TIMEKEEPERS = by("time", "cost", "finance_chief", "recorder", "resources", "command")

HOURLY_VALUE = Field(
    "value",
    "Value of an hour, in dollars",
    "money",
    "Value",
    required=True,
    hint="The rate for such work in your area, or the one that your grant names.",
)

WORK = Field(
    "work",
    "The work",
    maximum=100,
    hint="Such as “Ground search for a missing hiker”. Leave it empty to use the incident's name.",
)

HOURS_KINDS = (
    Kind(
        "hours_checked",
        "Doubtful hours checked",
        _TIMEKEEPERS,
        (Field("doubt", "Doubt", required=True), Field("undone", "Taken back", "yes_no")),
        "hours",
    ),
    Kind(
        "volunteers_chosen",
        "Volunteers chosen",
        _TIMEKEEPERS,
        (
            Field("who", "The id of a resource or of an agency", "id", required=True),
            Field("volunteers", "They are volunteers", "yes_no"),
        ),
        "hours",
    ),
    Kind("hourly_value_set", "Value of a volunteer's hour set", _TIMEKEEPERS, (HOURLY_VALUE,), "hours"),
    Kind("work_described", "The incident's work described", _TIMEKEEPERS, (WORK,), "hours"),
    # The server writes it for a supervisor who has the sheet's link. Its subject is the sheet.
    Kind(
        "daily_sheet_signed",
        "Daily sheet signed",
        by(DESK),
        (
            Field("as_of", "For the hours until", "time", required=True),
            Field("digest", "Digest of those hours", required=True),
            Field("person_hours", "Person-hours signed for", "hours", required=True, maximum=9_999_999),
            Field("signed_by", "Your name", group=SIGNING, required=True, maximum=100),
            Field("position", "Your position", group=SIGNING, maximum=100),
            Field("signature", "Your signature", "signature", SIGNING, required=True),
        ),
        "hours",
    ),
)
