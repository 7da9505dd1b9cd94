"""Saves what is typed on a form. Only the fields that changed are written, so people in different blocks never meet."""

import json
from hashlib import sha256
from typing import Any

from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.iap.form import edit_kind
from app.rules.iap.forms import FORMS
from app.rules.iap.sheet import sheet_id
from app.store import log
from app.store.action_plans import ActionPlan
from app.store.log import Draft


class OvertakenError(RefusedError):
    """Someone else has changed the same field. `theirs` is what it holds now."""

    def __init__(self, label: str, by: str, theirs: Any) -> None:
        super().__init__(f"{by} changed “{label}” while you were typing.")
        self.theirs = theirs


def digest(value: Any) -> str:
    """How an editor says which value it last saw."""
    return sha256(json.dumps(value or None, sort_keys=True).encode()).hexdigest()[:16]


def save(
    incident: str,
    author: Author,
    sheet: tuple[str, int, str],
    changes: dict[str, Any],
    seen: dict[str, str] | None = None,
) -> None:
    """`sheet` is the form, period and rack. `seen` has the digest of each field as its editor last had it."""
    name, period, rack = sheet
    with log.exclusive():
        plan = ActionPlan(incident, period)
        saved, document = plan.typed(name, rack), plan.document(name, rack)
        changes = {field: value for field, value in changes.items() if digest(value) != digest(saved.get(field))}
        for field in (each for each in changes if seen and each in seen and seen[each] != digest(saved.get(each))):
            editors = [step["by"] for step in (document["steps"] if document else []) if field in step["data"]]
            raise OvertakenError(
                FORMS[name].typed[field].label, editors[-1] if editors else "Someone", saved.get(field)
            )
        # The first edit of a period keeps what it started from, so that later edits of the last period leave it be.
        written = changes if document or not changes else saved | changes
        which, subject = {"period": period, "rack": rack or None}, sheet_id(name, period, rack)
        log.write(
            incident,
            author,
            [Draft(edit_kind(name), subject, {**which, field: value}) for field, value in written.items()],
        )
