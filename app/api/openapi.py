"""The API as OpenAPI 3.1. Each entry kind's schema comes from its declaration."""

from functools import cache
from importlib.metadata import version
from typing import Any

from app.rules.core.field import Field
from app.rules.core.kind import Kind
from app.rules.core.record import STAGES
from app.rules.core.roles import ROLES
from app.rules.engine.kinds import KINDS
from app.rules.ordering.directory.kinds import DIRECTORY_KINDS
from app.rules.resources.ics211_blocks import RESOURCE_FIELDS

Schema = dict[str, Any]

_TEXT, _YES_NO = {"type": "string"}, {"type": "boolean"}
_UUID, _TIME = {"type": "string", "format": "uuid"}, {"type": "string", "format": "date-time"}
_CURSOR, _COUNT = {"type": ["string", "null"]}, {"type": "integer", "minimum": 0}
_PARCEL = {"type": "string", "contentEncoding": "base64"}


def _object(required: Schema, optional: Schema | None = None) -> Schema:
    return {"type": "object", "properties": required | (optional or {}), "required": list(required)}


def _list(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def _named(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _field(field: Field, clears: bool = False) -> Schema:
    return {
        "title": field.label,
        **({"anyOf": [field.json_schema(), {"type": "null"}]} if clears else field.json_schema()),
    }


def _entry(kind: Kind) -> Schema:
    needed = {f.name: _field(f) for f in kind.fields if f.required and not kind.amends}
    data = _object(needed, {f.name: _field(f, kind.amends) for f in kind.fields if f.name not in needed})
    envelope = _object(
        {"id": _UUID, "kind": {"const": kind.name}, "subject": _UUID, "at": _TIME},
        {"data": data, "by": _TEXT, "clock": _TIME, "subject_name": _TEXT},
    )
    return {
        "title": kind.label,
        "description": f"Written by: {', '.join(sorted(kind.writers & set(ROLES)))}.",
        **envelope,
    }


def _call(summary: str, answer: Schema, body: Schema | None = None, **more: Any) -> Schema:
    def json(schema: Schema) -> Schema:
        return {"content": {"application/json": {"schema": schema}}}

    answers = {
        "200": {"description": "Done", **json(answer)},
        "default": {"description": "Refused", **json(_named("Error"))},
    }
    return {
        "summary": summary,
        "responses": answers,
        **({"requestBody": {"required": True, **json(body)}} if body else {}),
        **more,
    }


def _schemas() -> Schema:
    step = _object(
        {"id": _UUID, "kind": _TEXT, "at": _TIME, "by": _TEXT, "received": _TIME, "data": {"type": "object"}}
    )
    tour = {"fields": _object({}, {field.name: _field(field) for field in RESOURCE_FIELDS}), "steps": _list(step)}
    codes = {"holds": _list(_TEXT), "flags": _list(_TEXT), "past_tours": _list(_object(tour)), "last_at": _TIME}
    written = [
        kind
        for kind in KINDS.values()
        if kind.record != "holder" and kind not in DIRECTORY_KINDS and kind.writers & set(ROLES)
    ]
    return {
        "Error": _object({"error": _TEXT, "message": _TEXT}),
        "Record": _object(
            {"id": _UUID, "type": {"const": "resource"}, "stage": {"enum": list(STAGES)}, **tour, **codes}
        ),
        "Entry": {"oneOf": [_entry(kind) for kind in written]},
    }


def _paths() -> Schema:
    page = {"records": _list(_named("Record")), "cursor": _CURSOR, "more": _YES_NO, "reset": _YES_NO, "now": _TIME}
    receipt = _object({"id": {}, "status": {"enum": ["recorded", "held"]}, "reason": _CURSOR})
    asked = {"cursor": _CURSOR, "limit": _COUNT}
    query = [{"name": name, "in": "query", "schema": schema} for name, schema in asked.items()]
    parcels = _list(_object({"id": _TEXT, "content": _PARCEL}))
    versions = dict.fromkeys(("action_plan", "people"), _CURSOR)
    papers = {"messages": _list({"type": "object"}), **{name: {"type": ["object", "null"]} for name in versions}}
    entries = _list(_named("Entry"))
    gate_list = _object({"id": _UUID, "name": _TEXT, "clock": _TIME, "entries": entries}, {"tags": _list(_TEXT)})
    sent = {"entries": entries, "parcels": parcels, "gate_list": gate_list, "key": _TEXT, "epoch": _CURSOR}
    sync = _object({}, asked | versions | sent | {"patches": _YES_NO})
    carried = {"parcels": _list(receipt), "list_receipts": _list(receipt)}
    patches = _list(_object({"id": _UUID, "fits": _TEXT}))
    synced = _object({"receipts": _list(receipt), **page}, {**carried, "epoch": _TEXT, "patches": patches, **papers})
    joining = _object({"code": _TEXT, "name": _TEXT}, {"brings_a_list": _YES_NO, "place": _TEXT})
    phone = _object({"id": _UUID, "name": _TEXT, "place": _TEXT})
    addressee = [{"name": "phone_id", "in": "path", "required": True, "schema": _UUID}]
    joined, jpeg = _object({"token": _TEXT, "now": _TIME}), {"required": True, "content": {"image/jpeg": {}}}
    photo = [{"name": "photo_id", "in": "path", "required": True, "schema": _UUID}]
    fetched = _object({"id": _UUID, "jpeg": {"type": "string", "contentEncoding": "base64"}, "now": _TIME})
    return {
        "/api/v1/records": {"get": _call("The records changed since a cursor", _object(page), parameters=query)},
        "/api/v1/join": {"post": _call("Trade an invite for a token", joined, joining, security=[])},
        "/api/v1/come-along": {
            "post": _call(
                "Take the offer in the briefing: a token for the new incident",
                joined,
                _object({"incident": _UUID}, {"key": _TEXT}),
            )
        },
        "/api/v1/sync": {"post": _call("Send entries and pull records", synced, sync)},
        "/api/v1/news": {
            "post": _call("The phones that a runner can take records to", _object({"phones": _list(phone)}))
        },
        "/api/v1/news/{phone_id}": {
            "post": _call(
                "The latest records, sealed for one phone",
                _object({"parcel": _PARCEL, "to": phone}),
                parameters=addressee,
            )
        },
        "/api/v1/leave": {"post": _call("End this token", _object({"now": _TIME}), _object({}, {"waiting": _COUNT}))},
        "/api/v1/photos/{photo_id}": {
            "put": _call(
                "Store a photo that an inspection names", _object({"id": _UUID}), parameters=photo, requestBody=jpeg
            ),
            "get": _call("A photo of an inspection, for Ground Support", fetched, parameters=photo),
        },
    }


@cache
def description() -> Schema:
    return {
        "openapi": "3.1.0",
        "info": {"title": "Muster", "version": version("muster-ics")},
        "security": [{"token": []}],
        "paths": _paths(),
        "components": {"securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}, "schemas": _schemas()},
    }
