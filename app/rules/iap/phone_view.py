"""An approved form as a phone shows it: headed parts of text or rows. What is not named here stays out."""

from collections.abc import Callable
from typing import Any

from app.rules.iap.known import Values
from app.rules.iap.sheet import Sheet, without_blanks

Part = dict[str, Any]


def pocket(sheet: Sheet, contacts: bool) -> dict[str, Any]:
    """With `contacts`, it has people's phone numbers."""
    assert sheet.approval, "a draft never reaches a phone"
    parts = map(without_blanks, _PARTS[sheet.name](sheet.values, contacts))
    return {
        "form": sheet.name,
        "label": sheet.form.label,
        "title": sheet.rack_name or _TITLES[sheet.name],
        "rack": sheet.rack,
        "version": sheet.approval.version,
        "approved_by": sheet.approval.name,
        "approved_at": sheet.approval.at,
        "parts": [part for part in parts if "text" in part or "rows" in part],
    }


def forms_for(contacts: bool) -> list[str]:
    return [name for name in _PARTS if contacts or name != "ics205a"]


def _row(title: str | None, *lines: str | None, **more: Any) -> Values:
    return {"title": title, "lines": list(filter(None, lines)), **more}


def _worded(row: Values, joint: str = ", ", /, **wordings: str) -> str:
    """Those of the named cells that are filled in, each in its wording."""
    return joint.join(wording.format(row[name]) for name, wording in wordings.items() if name in row)


def _assignment(values: Values, contacts: bool) -> list[Part]:
    def number(row: Values) -> str | None:
        return row.get("contact") if contacts else None

    leaders = [
        _row(r.get("name"), r["position"], number(r), person=r.get("name", "").removesuffix(" (T)"))
        for r in values.get("personnel", [])
    ]
    resources = [
        _row(
            r.get("name"),
            r.get("notes"),
            _worded(r, ". ", leader="Leader: {}", people="People: {}"),
            number(r),
            subjects=[r["id"], *r.get("members", [])],
            person=r.get("leader"),
        )
        for r in values.get("resources", [])
    ]
    # Block 8 lists the channels, then the other contacts that were typed.
    listed, typed = values.get("communications", []), values.get("contacts", [])
    channels = [_row(r.get("name"), r.get("function"), r.get("contact")) for r in listed[: len(listed) - len(typed)]]
    others = [_row(r.get("name"), r.get("function"), number(r)) for r in typed]
    return [
        {"heading": "Work", "text": values.get("work")},
        {"heading": "Special instructions", "text": values.get("instructions")},
        {"heading": "In charge", "rows": leaders[::-1]},
        {"heading": "Communications", "rows": [*channels, *others]},
        {"heading": "Resources assigned", "rows": resources},
    ]


def _radio(values: Values, _contacts: bool) -> list[Part]:
    channels = [
        _row(
            _worded(r, zone="Zone {}", number="Ch {}", name="{}"),
            _worded(r, ". ", function="{}", assignment="For: {}"),
            _worded(r, rx="RX {}", rx_tone="tone {}" if "rx" in r else "RX tone {}"),
            _worded(r, tx="TX {}", tx_tone="tone {}" if "tx" in r else "TX tone {}"),
            _worded(r, ". ", mode="Mode {}", remarks="{}"),
        )
        for r in values.get("channels", [])
    ]
    return [
        {"heading": "Channels", "rows": channels},
        {"heading": "Special instructions", "text": values.get("instructions")},
    ]


def _medical(values: Values, _contacts: bool) -> list[Part]:
    """Its numbers are for emergencies, and so for everyone."""

    def places(name: str, **wordings: str) -> list[Values]:
        return [
            _row(r.get("name"), r.get("location") or r.get("address"), r.get("contact"), _worded(r, ". ", **wordings))
            for r in values.get(name, [])
        ]

    travel = {"air": "By air: {}", "ground": "By ground: {}"}
    care = {"trauma": "Trauma level {}", "burn": "Burn center: {}", "helipad": "Helipad: {}"}
    return [
        {"heading": "In an emergency", "text": values.get("procedures")},
        {"heading": "Rescue by air", "text": values.get("aviation") and "Aviation assets are used for rescue."},
        {"heading": "Aid stations", "rows": places("stations", paramedics="Paramedics: {}")},
        {"heading": "Ambulances", "rows": places("ambulances", level="{}")},
        {"heading": "Hospitals", "rows": places("hospitals", **travel, **care)},
    ]


def _safety(values: Values, _contacts: bool) -> list[Part]:
    site_plan = _worded(values, ". ", site_plan="Required: {}", site_plan_at="Kept at: {}")
    return [{"heading": "Message", "text": values.get("message")}, {"heading": "Site safety plan", "text": site_plan}]


def _numbers(values: Values, _contacts: bool) -> list[Part]:
    rows = [_row(r.get("name"), r.get("position"), r.get("contact")) for r in values.get("contacts", [])]
    return [{"heading": "Sensitive: do not pass on", "rows": rows}]


_TITLES = {"ics205": "Radio channels", "ics206": "Medical plan", "ics208": "Safety message", "ics205a": "Contacts"}
_PARTS: dict[str, Callable[[Values, bool], list[Part]]] = {
    "ics204": _assignment,
    "ics205": _radio,
    "ics206": _medical,
    "ics208": _safety,
    "ics205a": _numbers,
}
