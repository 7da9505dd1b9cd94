"""What outlasts an incident's ordering: the office's names, its checklists, and each county with what it has."""

from app.rules.field import Field
from app.rules.kind import Kind
from app.rules.request_kinds import KIND, SETTING, TYPE
from app.rules.roles import ORDERERS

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
_COORDINATOR = (
    Field("name", "Name", required=True),
    Field("title", "Title"),
    Field("phone", "Phone", keyboard="tel"),
    Field("email", "Email"),
)
_UNIT = (Field("name", "Unit", required=True), KIND, TYPE, SETTING, Field("personnel", "People", "count", most=999))

DIRECTORY_KINDS = (
    Kind("office_set", "Names set", ORDERERS, OFFICE_FIELDS, "office", amends=True),
    Kind(
        "checklist_set",
        "Checklist set",
        ORDERERS,
        (Field("checklist", "Checklist", required=True, most=40), Field("items", "Items", "names", required=True)),
        "checklist",
        amends=True,
    ),
    Kind(
        "county_set",
        "County saved",
        ORDERERS,
        (
            Field("name", "County", group=_COUNTY, required=True, most=80),
            Field("coordinators", "Coordinators, in line of authority", "rows", _COUNTY, most=20, columns=_COORDINATOR),
            REMOVED,
        ),
        "county",
        amends=True,
    ),
    Kind(
        "department_set",
        "Department saved",
        ORDERERS,
        (
            Field("county", "County", "id", required=True),
            Field("name", "Department", group=_DEPARTMENT, required=True),
            Field("units", "Resources", "rows", _DEPARTMENT, most=100, columns=_UNIT),
            REMOVED,
        ),
        "department",
        amends=True,
    ),
)
