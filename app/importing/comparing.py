"""Sets a row beside the record that Muster has. A list fills blanks, and overrules nothing unless told to."""

from typing import Any, cast

from app.importing.headings import LABELS, TIMES
from app.importing.line import ImportLine, brief
from app.importing.register import Known, key
from app.rules.core import times
from app.rules.core.field import LIST_LIMIT
from app.rules.core.names import Stage
from app.rules.core.record import STAGES
from app.rules.core.resource_fields import as_fields
from app.rules.resources.headcount import is_one_person
from app.rules.resources.ics211_blocks import BY_NAME
from app.sheets.cells import tidy

REACHED: dict[Stage, int] = {"expected": 0, "checked_in": 1, "excess": 2, "checking_out": 3, "released": 4, "home": 5}


def compare(line: ImportLine, known: Known, overwrite: bool, zone: str) -> None:
    if known.stage == "retired":
        line.leave_out("it was taken off the roster. Reissue its tag to bring it back.")
        return
    if line.is_new_stay:
        line.outcome = "changed"
        return
    had, given = known.fields, dict(line.fields)
    if given.get("personnel") == 1 and "personnel" not in had and is_one_person(as_fields(had)):
        del given["personnel"]
    extra, had_extra = given.pop("extra", {}), had.get("extra", {})
    changes = _changes(line, given, had, overwrite, zone)
    more = _changes(line, extra, had_extra, overwrite)
    if len(merged := had_extra | more) > LIST_LIMIT:
        line.note(f"Its new extra fields are dropped, as only {LIST_LIMIT} fit.")
    elif more:
        changes["extra"] = merged
    _compare_stage(line, known, overwrite)
    line.changes = changes or None
    line.outcome = "changed" if changes or line.earlier or line.stage != known.stage else "same"


def _changes(
    line: ImportLine, given: dict[str, Any], had: dict[str, Any], overwrite: bool, zone: str = ""
) -> dict[str, Any]:
    """With no zone, these are extra fields, whose names mean nothing."""
    changes = {}
    for name, value in given.items():
        field = name if zone else ""
        if name not in had:
            changes[name] = value
        elif value != had[name] and _gist(field, value) != _gist(field, had[name]):
            label, old, new = LABELS.get(field, name), _shown(field, had[name], zone), _shown(field, value, zone)
            if field in ("team", "aboard"):
                old, new = "what Muster has", "another resource"
            if overwrite:
                changes[name] = value
                line.note(f"{label} changes from {old} to {new}.")
            else:
                line.note(f"{label} stays {old}; the list has {new}.")
    return changes


def _compare_stage(line: ImportLine, known: Known, overwrite: bool) -> None:
    """A list never moves a resource back, and moves one that is here only when told to."""
    listed = cast(Stage, line.stage)
    if known.stage not in REACHED or REACHED[listed] == REACHED[known.stage]:
        line.stage = known.stage
    elif REACHED[listed] < REACHED[known.stage] or not (overwrite or known.stage == "expected"):
        if line.stage != "expected" or REACHED[known.stage] >= REACHED["released"]:
            line.note(f"It stays {STAGES[known.stage].lower()}; the list has it {STAGES[listed].lower()}.")
        line.stage = known.stage


def _gist(field: str, value: Any) -> Any:
    """A list holds times to the minute, and its own spelling is no disagreement."""
    if field in TIMES:
        return value[:16]
    if field in ("name", "order_number", "member_id", "contact"):
        return key(field, value)
    return tidy(value).casefold().split() if isinstance(value, str) else value


def _shown(field: str, value: Any, zone: str) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    choices = dict(BY_NAME[field].choices) if field else {}
    return f"“{times.show(value, zone) if field in TIMES else brief(choices.get(value, value))}”"
