"""What a person has said on the preview. It travels in the address, so Back and reload keep it."""

import re
from collections.abc import Mapping

from app.importing.contents import LIST_OF
from app.importing.headings import EXTRA, LABELS, ON_THE_ROSTER, SKIP
from app.importing.preview import Choices
from app.sheets.decoding import ENCODINGS

_COLUMN = re.compile(r"c([0-9]{1,3})")
# With another of any of these, the columns are other columns.
_OF_THE_LAYOUT = ("sheet", "heading_row", "encoding", "afresh")
_SETTINGS = (*_OF_THE_LAYOUT, "dates", "arrived", "overwrite", "list_of")


def read(said: Mapping[str, str]) -> Choices:
    row = said.get("heading_row", "").strip()
    return Choices(
        sheet=said.get("sheet", ""),
        heading_row=int(row) if re.fullmatch("[0-9]{1,7}", row) else None,
        encoding=said["encoding"] if said.get("encoding") in ENCODINGS else "",
        dates=said["dates"] if said.get("dates") in ("month", "day") else "",
        targets={int(found[1]): target for name, target in said.items() if (found := _COLUMN.fullmatch(name))},
        arrived=bool(said.get("arrived")),
        overwrite=bool(said.get("overwrite")),
        list_of=said["list_of"] if said.get("list_of") in LIST_OF else "",
        afresh=bool(said.get("afresh")),
    )


def as_query(form: Mapping[str, str], before: Mapping[str, str]) -> dict[str, str]:
    """The form's answers that differ from what Muster would work out. `before` is the query that was previewed."""
    query = {name: form[name] for name in _SETTINGS if form.get(name)}
    if all(query.get(name) == before.get(name) for name in _OF_THE_LAYOUT):
        columns = filter(_COLUMN.fullmatch, form)
        query |= {name: form[name] for name in columns if name in before or form[name] != form.get(f"shown-{name}")}
    return query


def targets(roster: bool) -> list[tuple[str, str]]:
    fields = [(target, label) for target, label in LABELS.items() if not roster or target in ON_THE_ROSTER]
    return sorted(fields, key=lambda each: (each[0] not in (EXTRA, SKIP), each[1]))
