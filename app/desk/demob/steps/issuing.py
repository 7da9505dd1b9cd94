"""The form that issues property."""

from typing import Any

from flask import request
from wtforms import HiddenField

from app.desk.common.declared_form import Boxes, DeclaredForm
from app.desk.demob import loans
from app.desk.demob.steps.step import Alone
from app.rules.core.errors import RefusedError
from app.rules.core.record import Resource, name_of
from app.store.log import Draft


class IssueProperty(Alone):
    """An item that someone else has is saved only by a form that has said so."""

    def find_members(self) -> list[Resource]:
        typed = request.form if request.method == "POST" else request.args
        held = loans.of_item(loans.one_item(self.unit, typed.get("item", ""), typed.get("number", "")))
        self.others = [loan for loan in held if loan.holder["id"] != self.chosen[0]["id"]]
        self.has_it_already = len(self.others) < len(held)
        self.issues = [loan.issue["id"] for loan in self.others]
        return super().find_members()

    def initial(self) -> dict[str, Any]:
        return {name: request.args.get(name) for name in ("item", "number")}

    def warnings(self) -> list[str]:
        if self.others:
            return [*super().warnings(), loans.who_has_it(self.others)]
        return super().warnings()

    def inputs(self) -> dict[str, Any]:
        if not self.others:
            return {}
        choices = {issue["id"]: f"Take it back from {name_of(holder)}" for holder, issue in self.others}
        hint = "Untick it if they still have theirs. Both are then flagged for a second look."
        return {
            "take_back": Boxes(
                "In the same save", choices=choices, default=self.issues, description=hint, validate_choice=False
            ),
            "told": HiddenField(default=" ".join(self.issues)),
        }

    def data(self, form: DeclaredForm, member: Resource) -> dict[str, Any]:
        data = super().data(form, member)
        if data.get("quantity") == 0:
            raise RefusedError("“How many” must be 1 or more.")
        if "number" in data and data.setdefault("quantity", 1) != 1:
            raise RefusedError("An item with a number is one item. Clear “How many”, or clear the number.")
        return data

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        issue = super().drafts(form, members)
        if self.others and request.form.get("told") != " ".join(self.issues):
            form.told.data, form.take_back.data = " ".join(self.issues), self.issues
            raise RefusedError("Someone else has that item. Check the tick below, then press “Issue it” again.")
        returns = loans.returns([loan for loan in self.others if loan.issue["id"] in form.take_back.data])
        if not self.has_it_already:
            return [*returns, *issue]
        if not returns:
            raise RefusedError(f"{name_of(members[0])} has that item already.")
        return returns
