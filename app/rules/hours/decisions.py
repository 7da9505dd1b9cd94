"""What people have decided about an incident's hours: signatures, checks, volunteers, an hour's value, the work."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from app.rules.core.documents import new_id
from app.rules.core.record import Document, Step
from app.rules.resources.agency_names import agency_key

VALUE_SUBJECT = new_id("hours", "hourly value")
VOLUNTEERS_SUBJECT = new_id("hours", "volunteers")
WORK_SUBJECT = new_id("hours", "work")


def agency_id(agency: str) -> str:
    """Returns the id that stands for an agency, however its name is spaced or capitalized."""
    return new_id("hours", "agency", agency_key(agency))


def checks_subject(resource_id: str) -> str:
    """Returns the subject of the checks of one resource's hours."""
    return new_id("hours", "checks", resource_id)


class Decisions:
    """The entries of `kinds.py`, read from their documents. The latest word on each thing stands."""

    def __init__(self, documents: Iterable[Document] = ()) -> None:
        self.hourly_value: Decimal | None = None
        # The work of those who have no assignment.
        self.work = ""
        # By a sheet's id, oldest first.
        self.signatures: dict[str, list[Step]] = defaultdict(list)
        # By a doubt's key.
        self.checks: dict[str, Step] = {}
        # By the id of a resource or of an agency.
        self.choices: dict[str, Step] = {}
        for document in documents:
            for step in document["steps"]:
                self._take(document["id"], step)

    def _take(self, subject: str, step: Step) -> None:
        data = step["data"]
        if step["kind"] == "daily_sheet_signed":
            self.signatures[subject].append(step)
        elif step["kind"] == "hourly_value_set":
            self.hourly_value = Decimal(data["value"])
        elif step["kind"] == "work_described":
            self.work = data.get("work") or ""
        elif step["kind"] == "volunteers_chosen":
            self.choices[data["who"]] = step
        elif data.get("undone"):
            self.checks.pop(data["doubt"], None)
        else:
            self.checks[data["doubt"]] = step
