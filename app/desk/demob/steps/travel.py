"""The way home: planning it, a reassignment, and word from the road."""

from dataclasses import replace
from typing import Any

from wtforms import SelectField

from app.desk.common import context
from app.desk.common.declared_form import DeclaredForm
from app.desk.demob.steps.step import Alone, Step
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.record import GONE, Resource
from app.rules.demob.teamwork import reporting
from app.rules.demob.tracking_table import added_values
from app.rules.demob.travel import itinerary
from app.rules.resources.progress import is_on_the_road, missing_report
from app.store import incidents, records
from app.store.log import Draft


class PlanTravel(Step):
    edits = True

    def find_members(self) -> list[Resource]:
        gone = {resource["stage"] in GONE for resource in self.chosen}
        self.seen = itinerary(self.chosen[0]["steps"]) if len(self.chosen) == 1 else {}
        return [member for member in self.convoys() if (member["stage"] in GONE) in gone]

    def initial(self) -> dict[str, Any]:
        known = {"destination": "home_unit", "method": "travel_method", "contact": "contact", "dispatch": "agency"}
        fields = self.chosen[0]["fields"] if len(self.chosen) == 1 else {}
        return self.seen or {"home_zone": context.incident().zone, **{to: fields.get(of) for to, of in known.items()}}

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        """A member keeps an answer of its own unless this form changed it, and a later shift of its own even then."""
        changes = form.changes_from(self.seen)
        lacking = {m["id"]: {n: v for n, v in self.seen.items() if n not in itinerary(m["steps"])} for m in members}
        data = {member["id"]: lacking[member["id"]] | self._for(member, changes) for member in members}
        return [Draft(self.kind, subject, given) for subject, given in data.items() if given]

    def _for(self, member: Resource, changes: dict[str, Any]) -> dict[str, Any]:
        own = itinerary(member["steps"]).get("last_shift_end")
        worked_later = own and own != self.seen.get("last_shift_end") and own > (changes.get("last_shift_end") or "")
        return {name: value for name, value in changes.items() if name != "last_shift_end" or not worked_later}


class Reassign(Step):
    def find_members(self) -> list[Resource]:
        self.others = {other.id: other for other in incidents.others(context.incident())}
        return self.convoys()

    def fields(self) -> list[Field]:
        return [replace(field, required=False) for field in super().fields()]

    def inputs(self) -> dict[str, Any]:
        choices = {"": "Another, named below", **{other.id: other.name for other in self.others.values()}}
        hint = "An incident on this server will expect it."
        return {"incident": SelectField("To", choices=choices, default="", description=hint)} if self.others else {}

    def data(self, form: DeclaredForm, member: Resource) -> dict[str, Any]:
        if other := self.others.get(form.incident.data if self.others else ""):
            return form.given() | {"incident": other.id, "incident_name": other.name, "incident_number": other.number}
        if "incident_name" not in form.given():
            raise RefusedError("Incident name is needed.")
        return form.given()


class Notify(Step):
    def find_members(self) -> list[Resource]:
        return self.convoys()

    def initial(self) -> dict[str, Any]:
        return {"who": itinerary(self.chosen[0]["steps"]).get("dispatch")}


class OnTheRoad(Step):
    def ticked(self) -> list[Resource]:
        return [member for member in self.members if not missing_report(member["steps"])]

    def find_members(self) -> list[Resource]:
        return [member for member in self.convoys() if is_on_the_road(member)]

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        return super().drafts(form, reporting(self.kind, form.given(), self.members, members))


class Track(Alone):
    """The columns added to the ICS 238-CG table."""

    edits = True

    def fields(self) -> list[Field]:
        self.columns = {f"column{n}": name for n, name in enumerate(records.plan(context.incident().id)["columns"])}
        return [Field(key, name, group="Added") for key, name in self.columns.items()]

    def initial(self) -> dict[str, Any]:
        return {key: added_values(self.members[0]).get(name) for key, name in self.columns.items()}

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        changes = form.changes_from(self.initial()).items()
        return [Draft(self.kind, members[0]["id"], {"column": self.columns[key], "value": v}) for key, v in changes]
