"""What outlasts an incident's ordering: the office's names, its checklists, and each county with what it has."""

from app.rules.core.field import LIST_LIMIT, Field
from app.rules.core.kind import Kind
from app.rules.core.roles import ORDERERS
from app.rules.ordering.request_kinds import KIND, SETTING, TYPE

TYPE_NUMBERS = range(1, 9)
REMOVED = Field("removed", "Removed", "yes_no")
_NAMES, _COUNTY, _DEPARTMENT = "Names", "County", "Department"
OFFICE_FIELDS = (
    Field("state", "State", group=_NAMES),
    Field("plan", "Name of the plan", group=_NAMES),
    Field("office", "Office that runs it", group=_NAMES),
    Field("center", "Its operations center", group=_NAMES),
    Field("address", "Address", group=_NAMES),
    Field("phone", "Phone", group=_NAMES, keyboard="tel"),
    Field("planning_phone", "Phone for departures and returns", group=_NAMES, keyboard="tel"),
    Field("email", "Email", group=_NAMES),
    Field("fax", "Fax", group=_NAMES, keyboard="tel"),
    Field("authority", "Who signs its notices", group=_NAMES),
    Field("authority_title", "Their title", group=_NAMES),
    Field("state_system", "Name of the state's own request number", group=_NAMES),
    Field("claim_law", "Law under which claims are made", group=_NAMES),
)
_PERSON, _APPOINTMENT, _DUTY = "Contact", "Appointment as regional administrator", "Duty"
COORDINATOR_FIELDS = (
    Field("name", "Name", group=_PERSON, required=True),
    Field("title", "Title", group=_PERSON),
    Field("phone", "Phone", group=_PERSON, keyboard="tel"),
    Field("email", "Email", group=_PERSON),
    Field("appointed_on", "Appointed on", "date", _APPOINTMENT),
    Field("oath_on", "Oath filed on", "date", _APPOINTMENT),
    Field("card_on", "ID card issued on", "date", _APPOINTMENT),
    Field(
        "ended",
        "Rescinded or vacated",
        "choice",
        _APPOINTMENT,
        choices=(("rescinded", "Rescinded"), ("vacated", "Vacated the post")),
    ),
    Field("ended_on", "Ended on", "date", _APPOINTMENT),
    Field("covers", "Tasked to cover another county", "id", _DUTY),
    Field("away", "Cannot act for now", "yes_no", _DUTY),
)
UNIT_FIELDS = (
    Field("name", "Unit", required=True),
    KIND,
    TYPE,
    SETTING,
    Field("personnel", "People", "count", maximum=999),
)
COUNTY_NAME = Field("name", "County", group=_COUNTY, required=True, maximum=80)
DEPARTMENT_FIELDS = (
    Field("name", "Department", group=_DEPARTMENT, required=True),
    Field("non_municipal", "Not municipal, such as a plant's brigade", "yes_no", _DEPARTMENT),
)
_CAPABILITIES = Field("capabilities", "Capabilities", "extras")
UNITS = Field("units", "Resources", "rows", _DEPARTMENT, maximum=100, columns=(*UNIT_FIELDS, _CAPABILITIES))
_DECISIONS = (("approved", "Approved"), ("corrections", "Corrections needed"))
REVIEW_FIELDS = (
    Field("received_on", "Plan received on", "date"),
    Field("reviewed_on", "Reviewed on", "date"),
    Field("reviewer", "Reviewed by"),
    Field("decision", "Reviewer's decision", "choice", choices=_DECISIONS),
    Field("supervisor_decision", "Supervisor's decision", "choice", choices=_DECISIONS),
    Field("approved_on", "Final approval on", "date"),
    Field("returned_on", "Sent back for adoption on", "date"),
    Field("adopted_on", "Adopted plan received on", "date"),
    Field("revised", "This is a revised submission", "yes_no"),
    Field("remarks", "Corrections and remarks", "paragraph"),
)
_MEASURE = (
    Field("name", "Measure", required=True, maximum=60),
    Field("unit", "Unit", maximum=20),
    *(Field(f"type_{number}", f"Type {number}", maximum=15) for number in TYPE_NUMBERS),
)
TABLE_FIELDS = (
    Field("name", "Kind of resource", required=True, maximum=KIND.limit),
    Field("measures", "Least for each type", "rows", required=True, maximum=LIST_LIMIT, columns=_MEASURE),
    Field("note", "Note", "paragraph", maximum=400),
)
_OF_A_COUNTY = Field("county", "County", "id", required=True)

DIRECTORY_KINDS = (
    Kind("office_set", "Names set", ORDERERS, OFFICE_FIELDS, "office", amends=True),
    Kind(
        "checklist_set",
        "Checklist set",
        ORDERERS,
        (
            Field("checklist", "Checklist", required=True, maximum=40),
            Field("items", "Items", "names", required=True),
            REMOVED,
        ),
        "checklist",
        amends=True,
    ),
    Kind(
        "county_set",
        "County saved",
        ORDERERS,
        (
            COUNTY_NAME,
            Field(
                "coordinators",
                "Coordinators, in line of authority",
                "rows",
                _COUNTY,
                maximum=20,
                columns=COORDINATOR_FIELDS,
            ),
            REMOVED,
        ),
        "county",
        amends=True,
    ),
    Kind(
        "department_set",
        "Department saved",
        ORDERERS,
        (_OF_A_COUNTY, *DEPARTMENT_FIELDS, UNITS, REMOVED),
        "department",
        amends=True,
    ),
    Kind(
        "plan_review_set",
        "Plan review saved",
        ORDERERS,
        (_OF_A_COUNTY, *REVIEW_FIELDS, REMOVED),
        "plan_review",
        amends=True,
    ),
    Kind(
        "plan_item_ticked",
        "Plan review item ticked",
        ORDERERS,
        (Field("item", "Item", required=True, maximum=40), Field("done", "Done", "yes_no")),
        "plan_review",
    ),
    Kind("typing_set", "Typing table saved", ORDERERS, (*TABLE_FIELDS, REMOVED), "typing_table", amends=True),
)
