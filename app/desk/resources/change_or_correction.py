"""Asks whether a new head count or team is a change, which leaves the past alone, or a correction, which does not."""

from typing import Any

from flask import request
from wtforms import SelectField

from app.desk.common.declared_form import DeclaredForm
from app.desk.common.formatting import when
from app.desk.common.stamp import sending
from app.rules.core.record import AT_THE_INCIDENT, Resource
from app.rules.core.resource_fields import as_fields
from app.rules.core.times import NEVER
from app.rules.resources import changes
from app.rules.resources.headcount import Teams
from app.rules.resources.recounting import Recount
from app.store.log import Draft


def question_field(resource: Resource) -> Any:
    """Makes the field for the answer, which the page shows once it has been asked."""
    recounted = changes.recounted_at(resource)
    since = f" since the crew changed at {when(recounted)}" if recounted else " all along"
    choices = {
        "": "Choose",
        "changed": "It has changed now. Hours already worked stay as they are",
        "wrong": f"It was wrong{since}. Work out the hours again",
    }
    return SelectField("Has it changed, or was it wrong?", choices=choices, default="", validate_choice=False)


def is_answered(form: DeclaredForm, resource: Resource, edits: dict[str, Any]) -> bool:
    """Whether the edits can be saved. If not, the form now asks. A program, which sends no stamp, is not asked."""
    is_recounted = edits.get("personnel") is not None and "personnel" in resource["fields"]
    is_moved = "team" in edits or "aboard" in edits
    needs_an_answer = resource["presence"] in AT_THE_INCIDENT and (is_recounted or is_moved)
    if not needs_an_answer or sending().stamp is None or request.form.get("since") in ("changed", "wrong"):
        return True
    form.since.errors = ["Say whether it has changed or was wrong, since that decides the hours."]
    return False


def drafts(teams: Teams, resource: Resource, edits: dict[str, Any]) -> list[Draft]:
    """Lists the entries that save the edits, as the answer has it."""
    edits, answer = dict(edits), request.form.get("since")
    is_moved = "team" in edits or "aboard" in edits
    recounts: list[tuple[str, dict[str, Any]]] = []
    more: dict[str, Any] = {}
    if answer == "changed" and resource["presence"] in AT_THE_INCIDENT:
        if edits.get("personnel") is not None:
            recounts.append((resource["id"], {"personnel": edits.pop("personnel")}))
        if is_moved:
            recount = Recount(teams)
            recount.leaves(resource)
            if parent := teams.linked(as_fields({name: link for name, link in edits.items() if link})):
                recount.joins(parent, resource["id"], resource["fields"], teams.here(resource))
            recounts += recount.changes()
    elif is_moved and (answer == "wrong" or resource["presence"] == "gone"):
        since = changes.linked_since(resource)
        more = {} if since == NEVER else {"happened_at": since}
    was = {name: resource["fields"].get(name) for name in edits}
    correction = [Draft("corrected", resource["id"], {**edits, **more, "was": was})] if edits else []
    return correction + [Draft("crew_changed", subject, data) for subject, data in recounts]
