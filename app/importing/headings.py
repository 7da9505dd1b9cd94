"""What a column can become, and the headings that people give each."""

import re
from functools import lru_cache

from rapidfuzz import fuzz, process

from app.rules.core.search import plain
from app.rules.resources.ics211_blocks import CARRIED_FIELDS
from app.sheets import own_columns as own

EXTRA, SKIP = "extra", "skip"
# The one time of a row that is either a signing in or a signing out.
HAPPENED = "happened_at"
_FIELDS = {field.name: field.label for field in (own.NAME, *own.DETAILS)}
# Those that are no field, and go to make one.
_OF_ANY_LIST = {"first_name": "First name", "last_name": "Last name", "item": "Position or item", "code": own.CODE}
_OF_AN_INCIDENT = {
    "stage": own.STAGE,
    "released_at": own.RELEASED,
    HAPPENED: "Time of signing in or out",
    "first_work_day": "First work day",
    "days": "Length of assignment",
    "zone": own.ZONE,
}
# Taken only from Muster's own list, or when a person says so: elsewhere “Rack” or “Flags” may mean anything.
STATUS_COLUMNS = own.BOARD | own.STATUS
LABELS = {
    **_FIELDS,
    **_OF_ANY_LIST,
    **_OF_AN_INCIDENT,
    **STATUS_COLUMNS,
    EXTRA: "An extra field",
    SKIP: "Leave it out",
}
ON_THE_ROSTER = frozenset({*CARRIED_FIELDS, *_OF_ANY_LIST, EXTRA, SKIP})
TIMES = (
    "checked_in_at",
    "expected_at",
    "departed_at",
    "released_at",
    HAPPENED,
    "back_at",
    "on_shift_since",
    "last_shift_end",
    "off_site_since",
    "since",
)
DAYS = ("last_work_day", "first_work_day")

# Where two columns mean one thing, the one whose heading comes first here is taken.
_SPELLINGS = {
    "name": "resource name or identifier, resource name, res name, name, full name, member name, employee name, "
    "responder name, volunteer name, unit name, name last first, resource, identifier, resource identifier, "
    "licensee, licensee name, operator name, print name, printed name, name print, name please print, your name, "
    "first and last name, first last name, last first, last name first name, staff name, participant name, "
    "participant, attendee, worker name, worker, names, who, responder, volunteer, member, employee, person, "
    "apparatus, radio name, designator, nombre, nom",
    "first_name": "first, given name, given names, forename, name first, fname",
    "last_name": "last, surname, family name, name last, lname",
    "kind": "resource kind, kind of resource, apparatus type, vehicle type, unit type, equipment type",
    "type": "resource type, nims type, ics type, typing",
    "item": "item name, filled catalog item name, catalog item name, position, ics position, item, role",
    "agency": "res prov agency abbrev, agency name, department, dept, fire department, organization, organisation, "
    "org, providing agency, provider, employer, company, affiliation",
    "vehicle": "vehicle, is vehicle",
    "personnel": "personnel, total number of personnel, number of personnel, number personnel, total personnel, "
    "personnel count, people, number people, persons, head count, crew size, staffing, pax, crew, staff, "
    "pers, number pers, number of pers, total pers, pers count, manpower, manning, number crew, number of crew, "
    "number in crew, crew count, number staff, number of staff, staff count, number persons, number of persons, "
    "ppl, number ppl, pob, strength, crew strength, team size, group size, party size, number in party, "
    "number in group, number of members, number of firefighters, number ff",
    "order_number": "request number, req number, order number, resource order number, resource order, ro number, "
    "order request, request, order, resource number",
    "leader": "leader, leader name, crew leader, team leader, crew boss, officer, supervisor",
    "contact": "cell phone, cell, mobile, mobile phone, cell number, mobile number, cell phone number, phone, "
    "phone number, telephone, tel, incident contact information, contact, contact information, contact info, "
    "contact number, contact phone, phone cell, phone mobile, work phone, home phone, phone home, radio",
    "assignment": "assignment, assigned to, division, task, activity, work done, work performed",
    "checked_in_at": "date time check in, check in date time, check in date, check in, checked in, checked in at, "
    "date in, time in, arrived, arrival, arrival date, arrival time, sign in, signed in, clock in",
    "expected_at": "eta, mob eta, expected, expected arrival, estimated arrival, eta date, eta time, date needed",
    "departed_at": "mob etd, etd, departure date, departure date time, departed, departure",
    "released_at": "release date, released, actual release date, demob date, check out time, time out, date out, "
    "check out, checked out, sign out, signed out",
    "location": "check in place, checked in location",
    "home_unit": "res prov unit code, home unit or agency, home base, home station, station, home, unit code, unit",
    "departure_point": "point of departure, departed from",
    "travel_method": "travel method, travel, mode of travel, transportation",
    "manifest": "manifest",
    "weight": "weight, crew weight, crew or individual weight",
    "state": "st, province, home state",
    "member_id": "member id, id, id number, member number, badge, badge number, employee id, employee number, "
    "personnel id, unit id, unit number, vehicle id, apparatus id",
    "call_sign": "radio call sign, amateur call sign, ham call sign, fcc call sign",
    "plate": "plate, license plate, licence plate, license plate number, licence plate number, "
    "plate no, number plate, tag plate, license tag, vehicle plate, registration plate, rego",
    "category": "req catalog name, catalog",
    "formation": "st or tf, formation, single st tf",
    "qualifications": "qualifications, quals, qualification, certifications, certs, skills, training",
    "remarks": "notes, note, comments, comment",
    "last_work_day": "lwd, last day, last work date, last working day",
    "first_work_day": "fwd, first day, first work date",
    "days": "assignment length, length, days, number of days",
    "lodging": "lodging, hotel",
    "emergency_contact": "next of kin, ice, emergency contact name, emergency contact phone, emergency phone, "
    "emergency contact number",
    "trainee": "trainee",
    "team": "parent, belongs to, team name, crew name",
    "stage": "status, resource status, check in status",
    # Nothing that an incident needs, or should be trusted with.
    SKIP: "ssn, ss number, social security number, social security, password, root req flag, req number prefix, inc id",
}
_BLOCK_NUMBER = re.compile(r"^\s*\d{1,2}[a-z]?[.)]\s+")
_NUMBER = re.compile(r"#|№|\b(?:no|num|nbr|nr)\b\.?")
# As in `Name 2`. `Crew 2` is no heading.
_REPEAT = re.compile(r"(?:(?<=name)|(?<=phone)) ?#?\d$")
_SURE = 88
# Words in their own right, though they are a slip of the finger away from a heading.
_NO_SLIPS = re.compile("contract|content|border|^planned")


def _key(heading: str) -> str:
    unnumbered = _REPEAT.sub("", _BLOCK_NUMBER.sub("", heading.lower().replace("_", " ")))
    return plain(_NUMBER.sub("number", unnumbered))


_KNOWN = {
    _key(spelling): (target, rank)
    for target, label in LABELS.items()
    for rank, spelling in enumerate([label, *_SPELLINGS.get(target, label).split(", ")])
    if target != EXTRA and target not in STATUS_COLUMNS
}


def exactly(heading: str) -> tuple[str, int] | None:
    """What the heading means, and its rank among the headings that mean that."""
    return _KNOWN.get(_key(heading)) or _KNOWN.get(_key(re.sub(r"\(.*?\)|\[.*?\]", "", heading)))


@lru_cache(maxsize=4096)
def recognise(heading: str) -> tuple[str, int] | None:
    """Forgives a plural and a slip of the finger."""
    key = _key(heading)
    if found := exactly(heading) or _KNOWN.get(key.removesuffix("s")):
        return found
    if _NO_SLIPS.search(key):
        return None
    near = process.extractOne(key, list(_KNOWN), scorer=fuzz.ratio, score_cutoff=_SURE) if len(key) > 5 else None
    return (_KNOWN[near[0]][0], 99) if near and near[0][:2] == key[:2] and len(near[0]) > 5 else None
