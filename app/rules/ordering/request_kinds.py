"""What comes before an order: the activation, a county's request, the inquiry and its answers."""

from dataclasses import replace

from app.rules.core.field import Field, Timing, tiles
from app.rules.core.kind import Kind, by
from app.rules.core.roles import COUNTY, ORDERERS

_REQUEST, _SITUATION, _NEEDS, _PLACES = "The request", "The situation", "Needs", "Places and concerns"
ACTIVATION_FIELDS = (
    Field(
        "asked_through",
        "Asked for by",
        "choice",
        _REQUEST,
        required=True,
        choices=(
            ("county", "A county's coordinator"),
            ("local", "A municipality or fire district"),
            ("governor", "The governor"),
        ),
    ),
    Field("asked_by", "Name and title", group=_REQUEST, required=True),
    Field("asked_at", "Time of the request", "time", _REQUEST, required=True),
    Field("phone", "Phone", group=_REQUEST, keyboard="tel"),
    Field(
        "event",
        "Kind of event",
        group=_SITUATION,
        required=True,
        choices=tiles("Wildfire", "Flood", "Winter storm", "Hurricane", "Structure fire"),
    ),
    Field("affected", "Counties affected", group=_SITUATION, required=True),
    Field("anticipated", "It has not happened yet", "yes_no", _SITUATION),
    Field("description", "Description, and the area hit", "paragraph", _SITUATION),
    Field("committed", "Share of the county's own forces assigned (%)", "count", _SITUATION, maximum=100),
    Field("outside", "Departments and people from other counties", group=_SITUATION),
    Field(
        "needs",
        "Needs, now and projected",
        "paragraph",
        _NEEDS,
        hint="Apparatus, equipment, teams and people, by type.",
    ),
    Field("agencies", "Other agencies involved or asked", "paragraph", _NEEDS, hint="Federal, state and local."),
    Field("command_post", "Command post", group=_PLACES),
    Field("operations_center", "Emergency operations center", group=_PLACES),
    Field("staging", "Staging area", group=_PLACES),
    Field(
        "code_word",
        "Code word for staging",
        group=_PLACES,
        hint="Leaders, recorders and security see it on their phones.",
    ),
    Field("concerns", "Special concerns", "paragraph", _PLACES, hint="Such as a bridge that is out."),
)
_DECISION = "Decision"
_DECIDED = (
    Field("decided_by", "Decided by", group=_DECISION, required=True),
    Field("title", "Title", group=_DECISION),
    Field("decided_at", "As of", "time", _DECISION, required=True),
)
_REMARKS = Field("remarks", "Remarks", "paragraph", _DECISION)

KIND = Field("kind", "Kind", required=True, maximum=60)
TYPE = Field("type", "Type", maximum=20, choices=tiles("1", "2", "3", "4"))
SETTING = Field(
    "setting", "Urban, suburban, rural", maximum=20, choices=tiles("U", "S", "R", "U, S", "S, R", "U, S, R")
)
_WANTED = (
    Field("agency", "Requesting agency", required=True),
    KIND,
    TYPE,
    SETTING,
    Field("count", "How many", "count", required=True, maximum=999),
    Field("state_number", "State's number", maximum=40),
)
LINES = Field("lines", "Resources requested", "rows", "Resources", required=True, maximum=60, columns=_WANTED)
_WHO, _WHEN = "Who asks", "When and where"
REQUEST_FIELDS = (
    Field("number", "Request number", required=True),
    Field("county", "County", "id", required=True),
    Field("county_name", "County"),
    Field("asked_by", "Person making the request, and title", group=_WHO, required=True),
    Field("relayed_by", "Person relaying it, if another", group=_WHO),
    Field("phone", "Phone", group=_WHO, keyboard="tel"),
    Field("email", "Email", group=_WHO),
    Field("asked_at", "Time of the request", "time", _WHO, required=True),
    Field("received_by", "Received by", group=_WHO),
    Field("method", "How it came", group=_WHO, choices=tiles("Verbal", "Phone", "Email", "Fax")),
    LINES,
    Field("period", "Expected length of deployment", group=_WHEN, choices=tiles("24 hours", "48 hours", "72 hours")),
    Field("report_at", "Report to staging by", "time", _WHEN, direction="ahead"),
    Field("report_to", "Staging area", group=_WHEN),
    Field("comments", "Comments and special instructions", "paragraph", _WHEN),
)
DECISIONS = {"approved": "Approved as is", "amended": "Approved with amendment", "denied": "Denied"}
OFFER_COLUMNS = (
    Field("agency", "Agency", required=True),
    Field("name", "Unit", required=True),
    KIND,
    TYPE,
    SETTING,
    Field("personnel", "People", "count", maximum=999),
    Field("travel_hours", "Hours away", "hours", maximum=99),
)
_CONTACT = "Contact"

REQUEST_KINDS = (
    Kind("activation_asked", "Activation asked for", ORDERERS, ACTIVATION_FIELDS, "activation", amends=True),
    Kind(
        "activated",
        "Activated",
        by("command"),
        (
            *_DECIDED,
            Field("center_opens", "Operations center opens, if later", "time", _DECISION, direction="ahead"),
            _REMARKS,
        ),
        "activation",
    ),
    Kind("activation_refused", "Not activated", by("command"), (*_DECIDED, _REMARKS), "activation"),
    Kind(
        "deactivated",
        "De-activated",
        by("command"),
        (
            *_DECIDED,
            Field("center_closes", "Operations center closes, if it does", "time", _DECISION, direction="either"),
            Field("desk_until", "State fire desk stays open until", "time", _DECISION, direction="ahead"),
            replace(_REMARKS, label="Actions taken", hint="The notice lists the resources by itself."),
        ),
        "activation",
    ),
    Kind("requested", "Requested", ORDERERS | {COUNTY, "operations_chief"}, REQUEST_FIELDS, "request", amends=True),
    Kind(
        "request_decided",
        "Request decided",
        by("operations_chief", "command"),
        (Field("decision", "Decision", "choice", required=True, choices=tuple(DECISIONS.items())), LINES, _REMARKS),
        "request",
    ),
    Kind(
        "inquired",
        "Availability inquiry",
        ORDERERS,
        (
            Field("request", "Request", "id", required=True),
            Field(
                "counties",
                "Counties",
                "rows",
                required=True,
                columns=(Field("id", "County", "id"), Field("name", "County")),
            ),
            Field("deadline", "Answer by", "time", "Inquiry", required=True, direction="ahead"),
            Field(
                "orders_by",
                "Any orders will be sent by",
                "time",
                "Inquiry",
                direction="ahead",
                timing=Timing(after="deadline", other="the answers are due"),
            ),
            Field("period", "Deployment period", group="Inquiry"),
            replace(LINES, group=""),
        ),
        "inquiry",
        amends=True,
    ),
    Kind(
        "answered",
        "Availability",
        ORDERERS | {COUNTY},
        (
            Field("inquiry", "Inquiry", "id", required=True),
            Field("county", "County", "id", required=True),
            Field("county_name", "County"),
            Field("offers", "Available resources, one to a line", "rows", _CONTACT, maximum=100, columns=OFFER_COLUMNS),
            Field("contact", "Your name", group=_CONTACT, required=True),
            Field("phone", "Phone", group=_CONTACT, keyboard="tel"),
            Field("email", "Email", group=_CONTACT),
        ),
        "answer",
        amends=True,
    ),
)
