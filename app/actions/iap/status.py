"""How far each form of a period has come: empty, a draft, approved, or changed since."""

from dataclasses import dataclass
from typing import Literal

from app.rules.iap.form import SIGNED, Block
from app.rules.iap.forms import FORMS
from app.rules.iap.sheet import Sheet
from app.store import clock
from app.store.action_plans import ActionPlan

# These are on a form before anyone has begun it.
_NO_CONTENT = {"included", *(field.name for field in SIGNED)}


@dataclass(frozen=True)
class FormStatus:
    draft: Sheet
    approved: Sheet | None

    @property
    def state(self) -> Literal["empty", "draft", "approved", "changed"]:
        if self.approved is None:
            return "empty" if self.draft.values.keys() <= _NO_CONTENT else "draft"
        return "approved" if self.approved.says_the_same_as(self.draft) or self._is_history else "changed"

    @property
    def _is_history(self) -> bool:
        """Once a period is over, the board moves on. Only typing on its form makes a new draft."""
        approval = self.approved and self.approved.approval
        return bool(approval and "" < self.draft.period.end <= clock.now() and self.draft.prepared_at <= approval.at)

    @property
    def has_a_new_map(self) -> bool:
        return self.draft.values.get("map") != (self.approved.values.get("map") if self.approved else None)

    @property
    def changed_blocks(self) -> list[Block]:
        was, now = self.approved.values if self.approved else self.draft.values, self.draft.values
        return [
            block
            for block in self.draft.form.blocks
            if any(was.get(field.name) != now.get(field.name) for field in (*block.typed, *block.filled))
        ]


def form_status(plan: ActionPlan, name: str, rack: str = "") -> FormStatus:
    return FormStatus(plan.draft(name, rack), plan.approved(name, rack))


def every_sheet(plan: ActionPlan) -> list[FormStatus]:
    return [form_status(plan, name, rack) for name in FORMS for rack in plan.racks(name)]


def awaiting_approval(plan: ActionPlan, sheets: list[FormStatus]) -> list[FormStatus]:
    """What approving the plan would freeze. The plan prints the map of the ICS 201, so a new map brings that along."""
    contents = plan.contents()
    return [
        each
        for each in sheets
        if each.state != "approved" and ((each.draft.name, each.draft.rack) in contents or each.has_a_new_map)
    ]
