"""Starting a shift, and typing one in afterwards."""

from typing import Any

from flask import request

from app.desk.demob.steps.step import Step
from app.rules.core.record import Resource, steps_of
from app.rules.demob import teamwork
from app.rules.resources import gate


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


class TypeInShift(Step):
    def find_members(self) -> list[Resource]:
        """Finance may close a time sheet after the resource has left."""
        return self.convoys()

    def initial(self) -> dict[str, Any]:
        """Starts from the scanned shift that the address names as `start`, to say when that one ended."""
        for step in steps_of(self.chosen[0]["steps"], "shift_started"):
            if step["at"] == request.args.get("start"):
                return {"start": step["at"]}
        return {}
