"""ICS 221 block 6: ticking the boxes, signing the lines, and taking back property."""

from typing import Any

from flask import request
from wtforms import StringField
from wtforms.validators import Length

from app.desk.common import context
from app.desk.common.declared_form import Boxes, DeclaredForm
from app.desk.common.formatting import few_names
from app.desk.demob.steps.step import Step
from app.rules.core.errors import RefusedError
from app.rules.core.kind import UNIT
from app.rules.core.record import Resource, first, name_of
from app.rules.core.roles import UNITS, unit_label, unit_named
from app.rules.demob import lent_property, plan, sign_offs, travel
from app.store import records
from app.store.log import Draft


class OpenCheckOut(Step):
    edits = True

    def find_members(self) -> list[Resource]:
        self.plan = records.plan(context.incident().id)
        members = self.party()
        self.starting = list(dict.fromkeys(unit for member in members for unit in self._starting(member)))
        return members

    def _starting(self, member: Resource) -> list[str]:
        """Its present boxes, or the plan's for its kind."""
        usual = [] if first(member["steps"], "checkout_opened") else plan.usual_units(self.plan, member["fields"])
        return [*usual, *sign_offs.ticked_units(member["steps"])]

    def initial(self) -> dict[str, Any]:
        planned = {travel.planned_release(member["steps"]) for member in self.members}
        return {"planned_release": planned.pop() if len(planned) == 1 else None}

    def inputs(self) -> dict[str, Any]:
        choices = {unit: unit_label(unit) for unit in [*UNITS, *self.starting]}
        mixed = any(set(self._starting(member)) != set(self.starting) for member in self.members)
        hint = "A box that starts ticked applies only to the kinds that it is usual for. One that you tick is for all."
        return {
            "units": Boxes("Units that must sign", choices=choices, default=self.starting, description=hint * mixed),
            "another": StringField("Another unit, by name", [Length(max=UNIT.limit)]),
        }

    def data(self, form: DeclaredForm, member: Resource) -> dict[str, Any]:
        ticked = [*form.units.data, *filter(None, [unit_named(form.another.data or "")])]
        return form.given() | {
            "units": [unit for unit in ticked if unit not in self.starting or unit in self._starting(member)],
            "unticked": [unit for unit in sign_offs.ticked_units(member["steps"]) if unit not in ticked],
        }

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        return [*super().drafts(form, members), *apply_rules(plan.rules_of(self.plan), members)]


def apply_rules(rules: dict[str, Any] | None, members: list[Resource]) -> list[Draft]:
    """An entry for each member that is not already under these rules."""
    return [Draft("rules_applied", m["id"], rules) for m in members if rules and travel.rules(m["steps"]) != rules]


class Sign(Step):
    def find_members(self) -> list[Resource]:
        """Those whose box is ticked; failing that, any who are unsigned. A refusal may withdraw a signature."""
        unsigned = [member for member in self.party() if self.unit not in sign_offs.signatures(member["steps"])]
        ticked = [member for member in unsigned if self.unit in sign_offs.ticked_units(member["steps"])]
        return ticked or unsigned or (self.party() if self.kind == "sign_refused" else [])

    def ticked(self) -> list[Resource]:
        """A signature for a team must not answer one member's refusal unnoticed."""
        return [
            member for member in self.members if self.unit not in sign_offs.refusals(member["steps"])
        ] or self.members

    def warnings(self) -> list[str]:
        refused: dict[tuple[str, str], list[str]] = {}
        for member in self.members:
            if refusal := sign_offs.refusals(member["steps"]).get(self.unit):
                refused.setdefault((refusal["by"], refusal["data"]["reason"]), []).append(name_of(member))
        said = [f"{by} refused for {few_names(names)}: {reason}" for (by, reason), names in refused.items()]
        return [*super().warnings(), *said]

    def initial(self) -> dict[str, Any]:
        return {} if self.kind == "signed_on_paper" else super().initial()


class SettleProperty(Step):
    allows_exceptions = False

    def find_members(self) -> list[Resource]:
        out = lent_property.loans(self.convoys())
        self.out = {issue["id"]: (member, issue) for member, issue in out if issue["data"]["unit"] == self.unit}
        return list({member["id"]: member for member, _ in self.out.values()}.values())

    def initial(self) -> dict[str, Any]:
        return {"outcome": "Returned"}

    def inputs(self) -> dict[str, Any]:
        choices = {key: f"{lent_property.item_words(issue)}, with {name_of(m)}" for key, (m, issue) in self.out.items()}
        ticked = list(choices) if len(choices) == 1 else request.args.getlist("issue")
        return {"issues": Boxes("Items", choices=choices, default=ticked)}

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        if not form.issues.data:
            raise RefusedError("Tick at least one item.")
        return [Draft(self.kind, self.out[key][0]["id"], form.given() | {"issue": key}) for key in form.issues.data]
