"""Reads the forms of an operational period: the drafts as they stand, and the versions that were approved."""

from functools import cached_property
from typing import Any

from app.rules.core.documents import new_id
from app.rules.core.record import Document, Resource, Step
from app.rules.iap.assigning import Assignments
from app.rules.iap.filling import FILLERS
from app.rules.iap.form import SIGNED
from app.rules.iap.forms import FORMS
from app.rules.iap.known import Known
from app.rules.iap.sheet import Sheet, sheet_id, thawed, without_blanks
from app.rules.resources import operations
from app.rules.resources.headcount import Teams
from app.store import clock, records

_UNREAD = {"shift_started", "shift_ended", "shift_worked", "activity_noted", "accounted_for"}
_UNREAD |= {"release_approved", "checkout_opened", "signed_off", "inspected", "rated"}


def approvals_id(period: int) -> str:
    return new_id("approvals", str(period))


def approvals(incident: str, period: int) -> list[Step]:
    """Oldest first. Each names its `form`, its `sheet` and the `version` that was frozen."""
    listed = records.find(incident, approvals_id(period))
    return listed["steps"] if listed else []


def version(incident: str, version_id: str) -> Sheet:
    stored = records.find(incident, version_id)
    assert stored, "a version is written with its approval"
    return thawed([step["data"]["part"] for step in stored["steps"]])


def _lightened(resource: Resource) -> Resource:
    """Without its days' work and its check-out, which no form of the plan reads."""
    return {**resource, "earlier": [], "steps": [step for step in resource["steps"] if step["kind"] not in _UNREAD]}


class ActionPlan:
    """With no period given, the present one."""

    def __init__(self, incident: str, period: int | None = None) -> None:
        self.incident, self.operations = incident, records.plan(incident)["operations"]
        self.period = operations.period_numbered(
            self.operations, period or operations.period_at(self.operations, clock.now())
        )
        self._documents = {each["id"]: each for each in records.documents(incident, "form")}

    @cached_property
    def assigned(self) -> Assignments:
        teams = Teams(records.gather(map(_lightened, records.each_resource(self.incident))))
        return Assignments(teams, self.operations["racks"], self.period)

    @cached_property
    def _known(self) -> Known:
        return Known(self.assigned, self.typed, self._included)

    @cached_property
    def _approvals(self) -> list[Step]:
        return approvals(self.incident, self.period.number)

    def document(self, name: str, rack: str = "") -> Document | None:
        """None until somebody types on this period's form."""
        return self._documents.get(sheet_id(name, self.period.number, rack))

    def typed(self, name: str, rack: str = "") -> dict[str, Any]:
        """A form that nobody has typed on starts from that of the last period that has one."""
        for number in range(self.period.number, 0, -1):
            if found := self._documents.get(sheet_id(name, number, rack)):
                dropped = [field.name for field in SIGNED] if number < self.period.number else []
                return {n: v for n, v in found["fields"].items() if n in FORMS[name].typed and n not in dropped}
        return {}

    def draft(self, name: str, rack: str = "") -> Sheet:
        own, document = self.typed(name, rack), self.document(name, rack)
        filled = FILLERS[name](self._known, own, rack) if name in FILLERS else {}
        editor = {"prepared_by": document["steps"][-1]["by"]} if document else {}
        rack_name = self.operations["racks"][rack]["name"] if rack else ""
        values = without_blanks(editor | own | filled)
        return Sheet(name, self.period, rack, rack_name, values, document["last_at"] if document else "")

    def versions(self, name: str, rack: str = "") -> list[str]:
        """The ids of its approved versions, oldest first."""
        ours = sheet_id(name, self.period.number, rack)
        return [step["data"]["version"] for step in self._approvals if step["data"]["sheet"] == ours]

    def approved(self, name: str, rack: str = "") -> Sheet | None:
        return version(self.incident, ids[-1]) if (ids := self.versions(name, rack)) else None

    def issued(self, name: str, rack: str = "") -> Sheet:
        """As it goes into the plan: its latest approved version, or else its draft."""
        return self.approved(name, rack) or self.draft(name, rack)

    def racks(self, name: str) -> list[str]:
        """Those that have a sheet of this form: an ICS 204 that was approved stays, even if its rack is removed."""
        if not FORMS[name].per_rack:
            return [""]
        standing = {key: rack for key, rack in self.assigned.racks.items() if rack["kind"] != "facility"}
        cards = self.assigned.cards
        wanted = [key for key, rack in standing.items() if key in cards or rack["kind"] in ("division", "group")]
        return [*wanted, *(key for key in self.operations["racks"] if key not in wanted and self.versions(name, key))]

    def contents(self) -> list[tuple[str, str]]:
        """The form and rack of each sheet of the Incident Action Plan, in order, less forms with nothing on them."""
        return [
            (name, rack)
            for name, form in FORMS.items()
            if form.in_plan
            for rack in self.racks(name)
            if self._has_content(name, rack)
        ]

    def _has_content(self, name: str, rack: str) -> bool:
        return name in FILLERS or bool(self.typed(name, rack) or self.versions(name, rack))

    def _included(self) -> list[str]:
        labels = dict.fromkeys(FORMS[name].label for name, _ in self.contents() if name != "ics202")
        return [*labels, *(["Map/Chart"] if self.typed("ics201").get("map") else [])]
