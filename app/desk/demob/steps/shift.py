"""Starting a shift, and typing one in afterwards."""

from typing import Any

from flask import request

from app.actions import copies
from app.desk.common.declared_form import DeclaredForm
from app.desk.demob.steps.step import Step
from app.rules.core.errors import RefusedError
from app.rules.core.record import Resource, name_of, steps_of
from app.rules.demob import teamwork
from app.rules.resources import gate, shared_shift
from app.store.log import Draft


class Together(Step):
    """A step that says where a resource is, and so reaches only the members who are with it."""

    def find_members(self) -> list[Resource]:
        found = {}
        for top in self.chosen:
            for member in teamwork.party(self.teams, [top["id"]]):
                works_from_afar = self.kind == "shift_started" and member["presence"] == "remote"
                if member is top or works_from_afar or gate.is_with(member, top):
                    found[member["id"]] = member
        return list(found.values())

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        drafts = copies.marked(self.teams, super().drafts(form, members))
        return _without_the_unticked(self, drafts, members) if self.kind == "shift_started" else drafts


class TypeInShift(Step):
    def find_members(self) -> list[Resource]:
        """Finance may close a time sheet after the resource has left."""
        return self.convoys()

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        """Each member gets the part of it for which they were with the team."""
        start, end = form.values["start"], form.values["end"]
        parts: dict[str, tuple[str, str] | None] = {}
        for top in self.chosen:
            for member in teamwork.convoy(self.teams, top):
                if member in members and (member in self.chosen or member["id"] not in parts):
                    parts[member["id"]] = shared_shift.part_of(self.teams, top, member, start, end)
        self.cut_short = [name_of(member) for member in members if parts[member["id"]] != (start, end)]
        drafts = [Draft(self.kind, key, {"start": part[0], "end": part[1]}) for key, part in parts.items() if part]
        if not drafts:
            raise RefusedError("None of those ticked was with it at that time. Type the shift on their own page.")
        return _without_the_unticked(self, drafts, members)

    def done(self, drafts: list[Draft]) -> tuple[str, ...]:
        if not self.cut_short:
            return super().done(drafts)
        return (f"{', '.join(self.cut_short)} got only the time that they were with it. Shift typed in",)

    def initial(self) -> dict[str, Any]:
        """Starts from the scanned shift that the address names as `start`, to say when that one ended."""
        for step in steps_of(self.chosen[0]["steps"], "shift_started"):
            if step["at"] == request.args.get("start"):
                return {"start": step["at"]}
        return {}


def _without_the_unticked(step: Step, drafts: list[Draft], ticked: list[Resource]) -> list[Draft]:
    """A team's shift is its members' too, so its entry must name those who did not work it."""
    without = shared_shift.left_out(step.members, ticked)
    carriers = {member["id"] for member in ticked if step.teams.members(member)} if without else set()
    return [
        Draft(draft.kind, draft.subject, draft.data | {"without": without}) if draft.subject in carriers else draft
        for draft in drafts
    ]
