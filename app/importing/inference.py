"""What a row implies and does not say outright: its name, its kind, and how far along it is."""

import re
from typing import Any, cast

from app.importing import conditions, words
from app.importing.headings import LABELS
from app.importing.line import ImportLine, brief
from app.rules.core import times
from app.rules.core.field import PARAGRAPH_LIMIT, TEXT_LIMIT
from app.rules.core.names import Stage
from app.rules.core.record import GONE, PRESENT, STAGES
from app.rules.core.resource_fields import as_fields
from app.rules.resources.details import ARRIVAL
from app.rules.resources.headcount import is_one_person
from app.rules.resources.resource_kinds import is_vehicle_kind

_TEAM = re.compile(r"(strike team|task force)(?! leader)", re.IGNORECASE)
# Equipment, supplies and aircraft. Those who come with them have a point in their numbers.
_THING_ORDERED = re.compile(r"[ESA]-\d+")
_GARBLED = re.compile("\ufffd|[ÃÂ][\xa1-\xbf]|â€|</\\w+>|&\\w+;")
_FURTHEST_AHEAD_DAYS = 30
_BULLET = re.compile(r"^(\d{1,3}[.)]|[-*•–]) +(?=[^\W\d])")
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)


def settle_name(line: ImportLine, given: dict[str, str]) -> None:
    """Names a row that has no whole name by its two halves, or else by a number that it has."""
    fields = line.fields
    if "name" not in fields and (parts := [given[part] for part in ("first_name", "last_name") if part in given]):
        fields["name"] = " ".join(" ".join(parts).split())[:TEXT_LIMIT].strip()
    for other, label in (("order_number", "order number"), ("call_sign", "call sign"), ("plate", "plate")):
        if "name" not in fields and other in fields:
            fields["name"] = fields[other]
            line.doubt(f"It has no name, so it goes by its {label}.")


def complete(line: ImportLine, given: dict[str, str]) -> None:
    fields = line.fields
    line.stage = cast(Stage, given.get("stage", ""))
    settle_name(line, given)
    # A row that Muster wrote means just what it says.
    if "name" in fields and not line.code:
        fields["name"] = _BULLET.sub("", fields["name"])
        _settle_kind(line, given.get("item", ""))
        if is_one_person(as_fields(fields)):
            fields["name"] = words.first_name_first(fields["name"])[:TEXT_LIMIT].strip()
    _settle_vehicle(line)
    if _GARBLED.search(line.name):
        line.doubt("Its name looks garbled by the program that saved the list.")
    for name in ("contact", "member_id"):
        if _ROUNDED.fullmatch(fields.get(name, "")):
            line.doubt(f"{LABELS[name]} “{fields[name]}” was rounded by a spreadsheet, and has lost digits.")


def settle_stage(line: ImportLine, now: str, arrived: bool) -> None:
    """Turns the row's own word for its status into a stage. `arrived` is for rows that give none."""
    said, fields = line.stage, line.fields
    stage = words.stage(said) if said else None
    if stage in (words.CANCELLED, "struck"):
        line.leave_out(f"its status is “{brief(said)}”.")
        return
    _doubt_unlikely_times(line, now, stage)
    is_of_service = conditions.is_of_service(said)
    if line.released_at > now or (line.released_at and stage in STAGES and stage not in GONE):
        line.keep_extra("Planned release (UTC)", line.released_at[:16].replace("T", " "))
        line.released_at = ""
    if stage not in STAGES:
        here = fields["checked_in_at"] <= now if "checked_in_at" in fields else arrived or line.has_signed_in
        line.stage = "released" if line.released_at else "checked_in" if here else "expected"
        meaning = "means reassigned to some and rest to others" if stage else "is not one that Muster knows"
        if is_of_service and line.released_at:
            line.doubt(f"Its status is “{brief(said)}”, but its time out has passed. It is taken as released.")
        elif said and not is_of_service:
            line.doubt(f"Status “{brief(said)}” {meaning}. It is taken as {STAGES[line.stage].lower()}.")
    else:
        line.stage = stage
    _settle_arrival(line, now)


def _doubt_unlikely_times(line: ImportLine, now: str, stage: str | None) -> None:
    """Doubts a time in or out that has not come yet, or that the rest of the row contradicts."""
    came = line.fields.get("checked_in_at", "")
    is_far_off = came > times.later(now, days=_FURTHEST_AHEAD_DAYS)
    if came > now and (stage not in STAGES or (stage == "expected" and is_far_off)):
        line.doubt("Its check-in time is in the future, so it is taken as expected then. Check the date.")
    elif line.released_at > now and not line.code and (stage is None or stage in GONE):
        line.doubt("Its time out is in the future, so it is kept only as a planned release. Check the date.")
    elif line.released_at and line.released_at <= now and stage in PRESENT and not line.code:
        line.doubt("Its status has it here, but its time out has passed. It is taken to be here.")
    elif line.released_at and line.released_at <= now and stage == "expected" and not line.code:
        line.doubt("Its status has it still to come, but its time out has passed. It is taken as expected.")
    elif came and line.fields.get("departed_at", "") > came and not line.code:
        line.doubt("Its departure time is after its check-in. If that is when it left here, make it the release time.")


def _settle_arrival(line: ImportLine, now: str) -> None:
    fields = line.fields
    if fields.get("checked_in_at", "") > now and line.stage != "expected":
        line.doubt("Its check-in time is in the future, so the time of the import is used.")
        del fields["checked_in_at"]
    if line.released_at and line.released_at < fields.get("checked_in_at", ""):
        if line.released_at[:10] != fields["checked_in_at"][:10] or line.has_time_out:
            line.doubt("Its release time is before its check-in time, which is used for both.")
        line.released_at = fields["checked_in_at"]
    if line.stage == "expected":
        if "checked_in_at" in fields:
            fields.setdefault("expected_at", fields.pop("checked_in_at"))
        # Only the gate can say where it checked in.
        for name in ARRIVAL:
            if value := fields.pop(name, None):
                line.keep_extra(LABELS[name], "Yes" if value is True else value)


def _settle_kind(line: ImportLine, item: str) -> None:
    fields = line.fields
    # Under “Type”, a list may mix `2` with `Tender`. A vehicle that is missed is never inspected.
    type_ = fields.get("type", "")
    is_numbered_thing = words.is_a_thing(type_) and any(map(str.isdigit, fields["name"]))
    if "kind" not in fields and (words.known_kind(type_) or is_numbered_thing):
        fields["kind"] = fields.pop("type")
    if "kind" in fields:
        _take_kind(fields, fields["kind"])
    if item:
        _take_item(line, item)
    if "kind" not in fields and (kind := words.kind_in_name(fields["name"])):
        fields["kind"] = kind


def _take_kind(fields: dict[str, Any], text: str) -> None:
    if team := _TEAM.search(text):
        fields.setdefault("formation", words.formation(team[1]))
        text = _TEAM.sub("", text).strip(" ,-") or text
    kind, type_ = words.kind_and_type(text)
    fields["kind"] = kind[:TEXT_LIMIT].strip()
    if type_:
        fields.setdefault("type", type_)


def _take_item(line: ImportLine, item: str) -> None:
    """An ordering system's item is a kind of thing, such as `Engine, Type 3`, or a person's position."""
    fields, head = line.fields, item.partition(",")[0]
    is_thing = bool(words.known_kind(item) or words.known_kind(head) or _TEAM.fullmatch(head.strip()))
    # Alone, `Crew` is more often a person's place on a vehicle.
    is_thing = is_thing and (item.lower() != "crew" or "order_number" in fields)
    # `Transportation, Vehicle, All Terrain` says what it is only in its second part.
    things = [part.strip() for part in item.split(",") if words.is_a_thing(part)]
    is_numbered_thing = bool(things) and any(map(str.isdigit, fields["name"]))
    if "kind" not in fields and is_thing and not re.fullmatch(r"[^\d,]+,[^\d,]+", fields["name"]):
        _take_kind(fields, item)
        fields["kind"] = words.known_kind(fields["kind"]) or words.known_kind(head) or fields["kind"]
    elif "kind" not in fields and (_THING_ORDERED.fullmatch(fields.get("order_number", "")) or is_numbered_thing):
        fields["kind"] = things[0][:TEXT_LIMIT] if things else "Equipment"
        line.keep_extra("Item", item)
    elif is_one_person(as_fields(fields)):
        fields.setdefault("kind", words.kind_in_name(fields["name"]) or "Person")
        fields["qualifications"] = ", ".join(filter(None, [item, fields.get("qualifications")]))[:PARAGRAPH_LIMIT]
    else:
        line.keep_extra("Item", item)


def is_always_inspected(line: ImportLine) -> bool:
    """Whether the row's kind makes it a vehicle, whatever it is marked as."""
    kind = line.fields.get("kind", "")
    if not line.code:
        return is_vehicle_kind(kind)
    # In a row that Muster wrote, someone has said what it is.
    return "resource_class" not in line.fields and words.is_plainly_a_vehicle(kind)


def _settle_vehicle(line: ImportLine) -> None:
    """A list cannot excuse a vehicle from its inspection."""
    fields = line.fields
    if not is_always_inspected(line) or fields.get("formation"):
        return
    if fields.get("resource_class", "vehicle") != "vehicle":
        line.doubt(f"Its kind is {brief(fields['kind'])}, but it is listed as no vehicle, and so is not inspected.")
        return
    if fields.get("vehicle") is False:
        line.doubt(f"It is marked as no vehicle, but its kind is {brief(fields['kind'])}. That mark is ignored.")
        del fields["vehicle"]
    if not line.code:
        fields["vehicle"] = True
