"""An approved form as a phone shows it: headed parts of text or rows. What is not named here stays out."""

from collections.abc import Callable
from typing import Any

from app.rules.iap.known import Values
from app.rules.iap.sheet import Sheet, without_blanks

Part = dict[str, Any]


def as_on_a_phone(sheet: Sheet, contacts: bool) -> dict[str, Any]:
    """Returns an approved form as it is sent to a phone. With `contacts`, it has people's phone numbers."""
    assert sheet.approval, "a draft never reaches a phone"
    parts_of = _PARTS[sheet.name]
    parts = [without_blanks(part) for part in parts_of(sheet.values, contacts)]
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
    """Lists the forms that a phone gets. Only one that may see `contacts` gets the ICS 205A."""
    return [name for name in _PARTS if contacts or name != "ics205a"]


def _row(title: str | None, *lines: str | None, **more: Any) -> Values:
    return {"title": title, "lines": [line for line in lines if line], **more}


def _worded(row: Values, separator: str = ", ", /, **wordings: str) -> str:
    """Joins those of the named cells that are filled in, each put into its wording, such as `Leader: {}`."""
    return separator.join(wording.format(row[name]) for name, wording in wordings.items() if name in row)


def _assignment(values: Values, contacts: bool) -> list[Part]:
    leaders = [_leader_row(leader, contacts) for leader in values.get("personnel", [])]
    resources = [_resource_row(resource, contacts) for resource in values.get("resources", [])]
    return [
        {"heading": "Work", "text": values.get("work")},
        {"heading": "Special instructions", "text": values.get("instructions")},
        {"heading": "In charge", "rows": list(reversed(leaders))},
        {"heading": "Communications", "rows": _communication_rows(values, contacts)},
        {"heading": "Resources assigned", "rows": resources},
    ]


def _phone_number(row: Values, contacts: bool) -> str | None:
    """Returns a row's contact, but only for a phone that may see `contacts`."""
    return row.get("contact") if contacts else None


def _leader_row(leader: Values, contacts: bool) -> Values:
    person = leader.get("name", "").removesuffix(" (T)")
    return _row(leader.get("name"), leader["position"], _phone_number(leader, contacts), person=person)


def _resource_row(resource: Values, contacts: bool) -> Values:
    return _row(
        resource.get("name"),
        resource.get("notes"),
        _worded(resource, ". ", leader="Leader: {}", people="People: {}"),
        _phone_number(resource, contacts),
        subjects=[resource["id"], *resource.get("members", [])],
        person=resource.get("leader"),
    )


def _communication_rows(values: Values, contacts: bool) -> list[Values]:
    """Returns the ICS 204's block 8: the channels, which every phone gets, then the other contacts that were typed."""
    printed, typed = values.get("communications", []), values.get("contacts", [])
    channels = printed[: len(printed) - len(typed)]
    rows = []
    for channel in channels:
        rows.append(_row(channel.get("name"), channel.get("function"), channel.get("contact")))
    for other in typed:
        rows.append(_row(other.get("name"), other.get("function"), _phone_number(other, contacts)))
    return rows


def _radio(values: Values, _contacts: bool) -> list[Part]:
    return [
        {"heading": "Channels", "rows": [_channel_row(channel) for channel in values.get("channels", [])]},
        {"heading": "Special instructions", "text": values.get("instructions")},
    ]


def _channel_row(channel: Values) -> Values:
    rx_tone = "tone {}" if "rx" in channel else "RX tone {}"
    tx_tone = "tone {}" if "tx" in channel else "TX tone {}"
    return _row(
        _worded(channel, zone="Zone {}", number="Ch {}", name="{}"),
        _worded(channel, ". ", function="{}", assignment="For: {}"),
        _worded(channel, rx="RX {}", rx_tone=rx_tone),
        _worded(channel, tx="TX {}", tx_tone=tx_tone),
        _worded(channel, ". ", mode="Mode {}", remarks="{}"),
    )


def _medical(values: Values, _contacts: bool) -> list[Part]:
    """Returns the parts of the Medical Plan. Its numbers are for emergencies, and so for everyone."""
    stations = _place_rows(values.get("stations", []), paramedics="Paramedics: {}")
    ambulances = _place_rows(values.get("ambulances", []), level="{}")
    hospitals = _place_rows(
        values.get("hospitals", []),
        air="By air: {}",
        ground="By ground: {}",
        trauma="Trauma level {}",
        burn="Burn center: {}",
        helipad="Helipad: {}",
    )
    by_air = "Aviation assets are used for rescue." if values.get("aviation") else None
    return [
        {"heading": "In an emergency", "text": values.get("procedures")},
        {"heading": "Rescue by air", "text": by_air},
        {"heading": "Aid stations", "rows": stations},
        {"heading": "Ambulances", "rows": ambulances},
        {"heading": "Hospitals", "rows": hospitals},
    ]


def _place_rows(places: list[Values], **wordings: str) -> list[Values]:
    rows = []
    for place in places:
        where = place.get("location") or place.get("address")
        rows.append(_row(place.get("name"), where, place.get("contact"), _worded(place, ". ", **wordings)))
    return rows


def _safety(values: Values, _contacts: bool) -> list[Part]:
    site_plan = _worded(values, ". ", site_plan="Required: {}", site_plan_at="Kept at: {}")
    return [{"heading": "Message", "text": values.get("message")}, {"heading": "Site safety plan", "text": site_plan}]


def _numbers(values: Values, _contacts: bool) -> list[Part]:
    rows = [_row(row.get("name"), row.get("position"), row.get("contact")) for row in values.get("contacts", [])]
    return [{"heading": "Sensitive: do not pass on", "rows": rows}]


_TITLES = {"ics205": "Radio channels", "ics206": "Medical plan", "ics208": "Safety message", "ics205a": "Contacts"}
_PARTS: dict[str, Callable[[Values, bool], list[Part]]] = {
    "ics204": _assignment,
    "ics205": _radio,
    "ics206": _medical,
    "ics208": _safety,
    "ics205a": _numbers,
}
