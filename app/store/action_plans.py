"""Reads the forms of an operational period: the drafts as they stand, and the versions that were approved."""

from functools import cached_property
from typing import Any

from app.rules.core.documents import new_id
from app.rules.core.names import KindName
from app.rules.core.record import Document, Resource, Step
from app.rules.iap.assigning import Assignments
from app.rules.iap.filling import FILLERS
from app.rules.iap.form import SIGNED, edit_kind
from app.rules.iap.forms import FORMS
from app.rules.iap.known import Known
from app.rules.iap.sheet import Sheet, sheet_id, thawed, without_blanks
from app.rules.resources import operations
from app.rules.resources.headcount import Teams
from app.store import clock, records

_UNREAD: set[KindName] = {"shift_started", "shift_ended", "shift_worked", "activity_noted", "accounted_for"}
_UNREAD |= {"release_approved", "checkout_opened", "signed_off", "inspected", "rated"}


def approvals_id(period: int) -> str:
    return new_id("approvals", str(period))


def approvals(incident: str, period: int) -> list[Step]:
    """Lists a period's approvals, oldest first. Each names its `form`, its `sheet` and the frozen `version`."""
    listed = records.find(incident, approvals_id(period))
    return listed["steps"] if listed else []


def version(incident: str, version_id: str) -> Sheet:
    """Reads a sheet as it was frozen when it was approved."""
    stored = records.find(incident, version_id)
    assert stored, "a version is written with its approval"
    return thawed([step["data"]["part"] for step in stored["steps"]])


def forms_in_use(incident: str) -> set[str]:
    """Returns the names of the forms that were typed on or approved, in any period."""
    edited = {step["kind"] for document in records.documents(incident, "form") for step in document["steps"]}
    approved = {step["data"]["form"] for listed in records.documents(incident, "approvals") for step in listed["steps"]}
    return {name for name in FORMS if name in approved or edit_kind(name) in edited}


def _lightened(resource: Resource) -> Resource:
    """Returns the resource without its days' work and its check-out, which no form of the plan reads."""
    return {**resource, "earlier": [], "steps": [step for step in resource["steps"] if step["kind"] not in _UNREAD]}


class ActionPlan:
    """The forms of one operational period. With no period given, it is the present one."""

    def __init__(self, incident: str, period: int | None = None) -> None:
        self.incident = incident
        self.operations = records.plan(incident)["operations"]
        number = period or operations.period_at(self.operations, clock.now())
        self.period = operations.period_numbered(self.operations, number)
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
        """Returns the record of this period's form; None until somebody types on it."""
        return self._documents.get(sheet_id(name, self.period.number, rack))

    def typed(self, name: str, rack: str = "") -> dict[str, Any]:
        """Returns what people have typed on a form.

        A form that nobody has typed on starts from that of the last period that has one, without its signatures.
        """
        for number in range(self.period.number, 0, -1):
            document = self._documents.get(sheet_id(name, number, rack))
            if not document:
                continue
            values = {key: value for key, value in document["fields"].items() if key in FORMS[name].typed}
            if number < self.period.number:
                for field in SIGNED:
                    values.pop(field.name, None)
            return values
        return {}

    def draft(self, name: str, rack: str = "") -> Sheet:
        """Returns a form as it is now: what was typed, with what Muster fills in."""
        own = self.typed(name, rack)
        document = self.document(name, rack)
        filled = FILLERS[name](self._known, own, rack) if name in FILLERS else {}
        editor = {"prepared_by": document["steps"][-1]["by"]} if document else {}
        rack_name = self.operations["racks"][rack]["name"] if rack else ""
        values = without_blanks(editor | own | filled)
        return Sheet(name, self.period, rack, rack_name, values, document["last_at"] if document else "")

    def versions(self, name: str, rack: str = "") -> list[str]:
        """Lists the ids of a form's approved versions, oldest first."""
        ours = sheet_id(name, self.period.number, rack)
        return [step["data"]["version"] for step in self._approvals if step["data"]["sheet"] == ours]

    def approved(self, name: str, rack: str = "") -> Sheet | None:
        """Returns a form's latest approved version, if it has one."""
        ids = self.versions(name, rack)
        return version(self.incident, ids[-1]) if ids else None

    def issued(self, name: str, rack: str = "") -> Sheet:
        """Returns a form as it goes into the plan: its latest approved version, or else its draft."""
        return self.approved(name, rack) or self.draft(name, rack)

    def racks(self, name: str) -> list[str]:
        """Lists the racks that have a sheet of this form. An ICS 204 that was approved stays if its rack is removed."""
        if not FORMS[name].per_rack:
            return [""]
        wanted = []
        for rack_id, rack in self.assigned.racks.items():
            has_cards = rack_id in self.assigned.cards
            if rack["kind"] in ("division", "group") or (has_cards and rack["kind"] != "facility"):
                wanted.append(rack_id)
        for rack_id in self.operations["racks"]:
            if rack_id not in wanted and self.versions(name, rack_id):
                wanted.append(rack_id)
        return wanted

    def contents(self) -> list[tuple[str, str]]:
        """Lists the form and rack of each sheet of the Incident Action Plan, in order. Empty forms are left out."""
        sheets: list[tuple[str, str]] = []
        for name, form in FORMS.items():
            if form.in_plan:
                sheets += [(name, rack) for rack in self.racks(name) if self._has_content(name, rack)]
        return sheets

    def _has_content(self, name: str, rack: str) -> bool:
        return name in FILLERS or bool(self.typed(name, rack) or self.versions(name, rack))

    def _included(self) -> list[str]:
        """Lists the attachments that the ICS 202 ticks."""
        labels = [FORMS[name].label for name, _ in self.contents() if name != "ics202"]
        included = list(dict.fromkeys(labels))
        if self.typed("ics201").get("map"):
            included.append("Map/Chart")
        return included
