"""Where to mend what Muster fills in on a form, and what to offer beside free typing."""

from dataclasses import replace

from flask import url_for

from app.desk.common.permissions import may_open
from app.desk.iap.current import may_read
from app.rules.core.field import Field, tiles
from app.rules.iap.form import Block
from app.rules.iap.forms import FORMS
from app.rules.iap.sheet import Sheet
from app.rules.resources.resource_kinds import FORMATIONS
from app.store.action_plans import ActionPlan

_PAGES = {"master_list.page": "Resources", "board.page": "Board", "layout.page": "Racks and periods"}
# By form and filled field: pages, and other forms.
_SOURCES = {
    ("ics201", "objectives"): ("ics202",),
    ("ics201", "positions"): ("master_list.page", "ics203"),
    ("ics201", "resources"): ("master_list.page",),
    ("ics202", "objectives"): ("ics201",),
    ("ics202", "site_plan"): ("ics208",),
    ("ics203", "positions"): ("master_list.page", "layout.page"),
    ("ics204", "branch"): ("layout.page",),
    ("ics204", "personnel"): ("master_list.page", "ics203"),
    ("ics204", "resources"): ("board.page",),
    ("ics204", "work"): ("ics215",),
    ("ics204", "communications"): ("ics205",),
    ("ics205a", "contacts"): ("master_list.page", "ics203"),
    ("ics215", "counts"): ("board.page",),
}


def sources_of(sheet: Sheet, block: Block) -> list[tuple[str, str]]:
    """The label and address of each that this account may open."""
    named = [source for field in block.filled for source in _SOURCES.get((sheet.name, field.name), ())]
    return [
        *((_PAGES[page], url_for(page)) for page in named if page in _PAGES and may_open(page)),
        *(
            (FORMS[name].label, url_for("editor.page", period=sheet.period.number, name=name))
            for name in named
            if name in FORMS and may_read(name)
        ),
    ]


def with_choices(plan: ActionPlan, sheet: Sheet, field: Field) -> Field:
    """A table is matched to the board by what is typed in it, so its columns offer the board's own spellings."""
    racks = [rack["name"] for rack in plan.assigned.racks.values()]
    offered = {"rack": racks, "assignment": ["All", *racks]}
    if field.name == "notes":
        offered["name"] = [row["name"] for row in sheet.values.get("resources", [])]
    if field.name == "required":
        here = (each["fields"] for each in plan.assigned.teams.by_id.values())
        offered["kind"] = sorted({FORMATIONS.get(f.get("formation", "")) or f.get("kind", "") for f in here} - {""})
    columns = (replace(c, choices=tiles(*offered[c.name])) if c.name in offered else c for c in field.columns)
    return replace(field, columns=tuple(columns))
