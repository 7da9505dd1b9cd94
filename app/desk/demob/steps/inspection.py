"""ICS 212 at the desk, as when it is typed in from paper."""

from typing import Any

from wtforms import BooleanField, StringField
from wtforms.validators import InputRequired, Length

from app.desk.common.declared_form import Boxes, DeclaredForm
from app.desk.demob.steps.step import Alone
from app.rules.core.errors import RefusedError
from app.rules.core.field import TEXT_LIMIT
from app.rules.core.record import Resource
from app.rules.demob import sign_offs
from app.rules.demob.ics212_items import ITEMS
from app.rules.resources.defects import SAFETY_ITEMS, failed_safety_items, open_failures
from app.store.log import Draft

_UNIT = "ground_support"


class Inspect(Alone):
    def initial(self) -> dict[str, Any]:
        return super().initial() | {"operator": self.members[0]["fields"].get("leader")}

    def warnings(self) -> list[str]:
        before = ", ".join(ITEMS[item] for item in failed_safety_items(self.members[0]["steps"]))
        return [f"It failed before: {before}. Untick below what is now mended."] if before else []

    def done(self, drafts: list[Draft]) -> tuple[str, ...]:
        passed = SAFETY_ITEMS.isdisjoint(drafts[0].data["failed"])
        return ("Passed inspection",) if passed else ("Failed inspection, and is held", "warn")

    def inputs(self) -> dict[str, Any]:
        steps = self.members[0]["steps"]
        items = {str(item): f"{item}. {label}{' *' if item in SAFETY_ITEMS else ''}" for item, label in ITEMS.items()}
        hint = "* A safety item: failing it holds the vehicle."
        before = failed_safety_items(steps)
        return {
            "passed": BooleanField(
                "It passed every item that is not ticked below",
                [InputRequired("Confirm that every other item passed.")],
            ),
            "failed": Boxes(
                "Tick only the items that FAILED", choices=items, coerce=int, default=before, description=hint
            ),
            "not_applicable": Boxes("Items that do not apply", choices=items, coerce=int),
            "signs": BooleanField("If it passes, sign Ground Support's line of its ICS 221 too", default=True),
            "comment": StringField("What is wrong", [Length(max=TEXT_LIMIT)]),
        }

    def data(self, form: DeclaredForm, member: Resource) -> dict[str, Any]:
        failed, comment = form.failed.data, (form.comment.data or "").strip()
        if not {"signed_by", "operator"} <= form.given().keys() and not SAFETY_ITEMS.intersection(failed):
            raise RefusedError("To pass a vehicle, give both the inspector's and the operator's name.")
        return form.given() | {
            "failed": failed,
            "not_applicable": [item for item in form.not_applicable.data if item not in failed],
            "comments": {str(item): comment for item in failed[:1] if comment},
            "saw": [step["id"] for step in open_failures(member["steps"])],
        }

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        (inspection,), steps = super().drafts(form, members), members[0]["steps"]
        passed = SAFETY_ITEMS.isdisjoint(inspection.data["failed"])
        if not (passed and form.signs.data) or _UNIT in sign_offs.signatures(steps):
            return [inspection]
        signed = {name: inspection.data.get(name) for name in ("signed_by", "signature")}
        # It answers no refusal, which this form does not show.
        return [inspection, Draft("signed_off", inspection.subject, signed | {"unit": _UNIT, "saw": []})]
