"""ICS 221 blocks 8 and 9, in the FEMA and FDA editions, with what the rest and arrival rules need."""

from app.rules.core.field import Field, Timing, tiles
from app.rules.core.roles import CONTACT_READERS
from app.rules.resources.ics211_blocks import TRAVEL_METHODS

REST, WAY, DISPATCH = "Rest and travel time", "The way home", "Home dispatch"
ZONES = (
    ("America/New_York", "Eastern"),
    ("America/Chicago", "Central"),
    ("America/Denver", "Mountain"),
    ("America/Phoenix", "Arizona"),
    ("America/Los_Angeles", "Pacific"),
)

TRAVEL_FIELDS = (
    Field(
        "last_shift_end",
        "End of the last shift",
        "time",
        REST,
        direction="either",
        hint="If it is still to come, give the date.",
        undated_hours=1,
        timing=Timing(outside_visit_hours=24, lifts_holds=True),
    ),
    Field(
        "travel_hours",
        "Hours of travel",
        "hours",
        REST,
        maximum=240,
        hint="Such as 3 or 2.5, without the night's stop.",
    ),
    Field("overnight", "Stops overnight on the way", "yes_no", REST),
    Field("home_zone", "Time zone at home", "zone", REST, choices=ZONES),
    Field("departure", "Estimated departure", "time", WAY, direction="ahead"),
    Field(
        "eta",
        "Estimated arrival",
        "time",
        WAY,
        direction="ahead",
        hint="Only if later than departure plus travel.",
        timing=Timing(after="departure", other="the departure", overnight_hours=12, lifts_holds=True),
    ),
    Field("destination", "Destination", group=WAY),
    Field("method", "Travel method", group=WAY, choices=TRAVEL_METHODS),
    Field("contact", "Phone while traveling", group=WAY, keyboard="tel", readers=CONTACT_READERS),
    Field("departure_location", "Departure location", group=WAY),
    Field("reservation", "Reservation, flight or train number", group=WAY, keyboard="code"),
    Field("manifest", "Has a manifest", "yes_no", WAY),
    Field("manifest_number", "Manifest number", group=WAY, keyboard="code"),
    Field("dispatch", "Home dispatch", group=DISPATCH),
    Field("dispatch_address", "Its email or phone", group=DISPATCH, readers=CONTACT_READERS),
    Field("management", "Part of a management team or group", "choice", DISPATCH, choices=tiles("IMT", "IMG")),
)

REASSIGNMENT_FIELDS = (
    Field("incident", "Incident on this server", "id"),
    Field("incident_name", "Incident name", group="Reassignment", required=True),
    Field("incident_number", "Incident number", group="Reassignment", keyboard="code"),
    Field("location", "Location", group="Reassignment"),
    Field("order_number", "New order request number", group="Reassignment", keyboard="code"),
)
