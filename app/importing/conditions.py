"""Reads a status that is no stage: that a resource is out of service, or that a member is no longer active."""

import re

from app.importing import words
from app.importing.column import Column
from app.importing.headings import EXTRA
from app.importing.line import ImportLine, brief
from app.importing.shapes import heading_words, word_set
from app.rules.core.resource_fields import as_fields
from app.rules.core.search import plain
from app.rules.resources.headcount import is_one_person
from app.rules.resources.kinds import STATUSES

_OUT_OF_SERVICE = re.compile(
    r"(oos|o/s|o\.o\.s|out[ -]of[ -](service|svc|order)|not in service|unavailable|not available|down|broken|inop\w*"
    r"|mechanical|in (the )?shop|(in |under )?(repair|maintenance)|rest(ing)?$|out: \w+)\b",
    re.IGNORECASE,
)
_DEAD = re.compile(r"\b(sk|silent key|deceased|dead|died)\b", re.IGNORECASE)
_INACTIVE = re.compile(
    r"\b(in-?active|not active|retired|resigned|former|suspended|expired|lapsed|terminated|on leave|loa|moved"
    r"|sold|decommissioned)\b",
    re.IGNORECASE,
)
_READY = word_set("available avail inservice ready")
_ACTIVE = word_set("active current")
_HEADED = word_set("status condition standing availability membership")
# What a No means, under each of these headings.
_IF_NO = {"active": "Inactive", "inservice": "Out of service", "available": "Unavailable"}
_IF_YES = {"inactive": "Inactive", "deceased": "Deceased", "oos": "Out of service", "outofservice": "Out of service"}


def is_of_service(cell: str) -> bool:
    """Whether it says that a resource is in or out of service, and so not whether it is here."""
    return plain(cell) in _READY or _OUT_OF_SERVICE.match(cell) is not None


def columns_in(columns: list[Column]) -> list[Column]:
    """Lists the columns that may give a condition."""
    found = []
    for column in columns:
        is_headed = _HEADED.intersection(heading_words(column.heading)) or plain(column.heading) in _IF_NO | _IF_YES
        if column.target == "stage" or (column.target == EXTRA and is_headed and not column.is_chosen):
            found.append(column)
    return found


def unread(columns: list[Column]) -> list[Column]:
    """Lists the columns headed Status that hold words which mean nothing to Muster."""
    headed = [each for each in columns_in(columns) if each.target == EXTRA and plain(each.heading) == "status"]
    return [column for column in headed if not all(map(_is_known, column.samples))]


def read(line: ImportLine, column: Column, cell: str) -> None:
    """Doubts a row that is no longer active, and notes the status on the board of one that is out of service."""
    answered = {"no": _IF_NO, "yes": _IF_YES}.get(words.yes_or_no(cell) or "", {})
    said = answered.get(plain(column.heading), cell)
    if _DEAD.search(said):
        line.doubt(f"{column.name} “{brief(cell)}” may mean that they have died. If so, delete the row from the list.")
    elif _INACTIVE.search(said):
        line.doubt(f"{column.name} “{brief(cell)}” may mean no longer active. If so, delete the row from the list.")
    elif _OUT_OF_SERVICE.match(said):
        line.out_of_service = _reason(line, said)
    elif plain(said) == "assigned" and line.fields.keys().isdisjoint(("assignment", "location")):
        line.status_cells = {"status": "assigned", **line.status_cells}


def settle(line: ImportLine, is_arriving: bool) -> None:
    """Puts an arriving row out of service if its list does, and says so where that cannot be done."""
    if line.out_of_service and is_arriving:
        line.status_cells = {**line.status_cells, "status": line.out_of_service}
        line.note(f"It is out of service, and goes on the board as “{STATUSES[line.out_of_service]}”.")
    elif line.out_of_service:
        line.doubt("The list has it out of service. An import records that only as it checks in, so use the board.")


def _reason(line: ImportLine, said: str) -> str:
    for reason, word in (("rest", "rest"), ("personnel", "personnel"), ("personnel", "staff"), ("mechanical", "mech")):
        if word in said.lower():
            return reason
    return "personnel" if is_one_person(as_fields(line.fields)) else "mechanical"


def _is_known(cell: str) -> bool:
    return bool(plain(cell) in _ACTIVE or is_of_service(cell) or _DEAD.search(cell) or _INACTIVE.search(cell))
