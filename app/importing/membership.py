"""Puts each row under its team or its vehicle."""

import re
from collections import defaultdict

from app.importing.headings import LABELS
from app.importing.line import ImportLine, brief
from app.importing.register import Register, key
from app.rules.core.short_code import read_code

_CODED = re.compile(r".*\((\w{3}-\w{3})\)", re.DOTALL)


def link(lines: list[ImportLine], here: Register) -> None:
    """By the name or number in its own column; else by its order number, as E-1.2 is a member of E-1."""
    if not any("team" in e.fields or "aboard" in e.fields or "." in e.fields.get("order_number", "") for e in lines):
        return
    listed: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for line in lines:
        order = key("order_number", line.fields.get("order_number", ""))
        for each in filter(None, (key("name", line.name), order, line.code and f"code {line.code}")):
            listed[each] = (*listed[each][:2], line.subject)

    def find(line: ImportLine, *keys: str) -> list[str]:
        found = ([each for each in listed.get(one) or here.find(one) if each != line.subject] for one in keys)
        return next(filter(None, found), [])

    for line in lines:
        for name in ("team", "aboard"):
            if said := line.fields.get(name):
                _settle(line, name, said, find(line, *_keys(said)))
        head, point, _ = line.fields.get("order_number", "").rpartition(".")
        if point and not line.code and line.fields.keys().isdisjoint(("team", "aboard")):
            _settle(line, "team", head, find(line, key("order_number", head)))


def _keys(said: str) -> list[str]:
    coded = _CODED.fullmatch(said)
    return [key("name", said), key("order_number", said), *([f"code {read_code(coded[1])}"] if coded else [])]


def _settle(line: ImportLine, name: str, said: str, found: list[str]) -> None:
    if len(found) == 1:
        line.fields[name] = found[0]
        return
    line.fields.pop(name, None)
    line.keep_extra(LABELS[name], said)
    why = "could be more than one resource" if found else "is neither in the list nor at the incident"
    line.doubt(f"{LABELS[name]} “{brief(said)}”: that {why}, so this stands alone.")
