"""Reading a request's JSON, and answering one that fails. Every error is `{"error": CODE, "message": ...}`."""

import gzip
import json
from typing import Any, NoReturn, TypeVar

import msgspec
from flask import Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException

from app.rules.core.nesting import DEPTH_LIMIT, too_deep

Body = TypeVar("Body")

BODY_LIMIT = 4_000_000
_WORTH_PACKING = 1000


class DatabaseDamaged(HTTPException):
    code = 503
    name = "Database damaged"
    description = (
        "The server's database is damaged. Phones keep their entries. "
        "On the server, run `muster verify`, which says how to mend or restore it."
    )


def packed(answer: dict[str, Any]) -> Response:
    """Records shrink to a tenth, which is what a weak signal needs."""
    try:
        body = msgspec.json.encode(answer)
    except UnicodeEncodeError:
        # A receipt repeats an id as it was sent, broken characters and all.
        return jsonify(answer)
    if len(body) < _WORTH_PACKING or not request.accept_encodings["gzip"]:
        return Response(body, mimetype="application/json")
    return Response(gzip.compress(body, 1), mimetype="application/json", headers={"Content-Encoding": "gzip"})


def problem(status: int, code: str, message: str) -> Response:
    response = jsonify(error=code, message=message)
    response.status_code = status
    return response


def refuse(status: int, code: str, message: str) -> NoReturn:
    abort(problem(status, code, message))


def read_body(shape: type[Body]) -> Body:
    try:
        # The standard parser lets a broken character through, so that only its own entry is held.
        body = json.loads(request.get_data())
    except (ValueError, RecursionError):
        refuse(400, "not_json", "The request's body is not JSON.")
    if too_deep(body):
        refuse(400, "too_deep", f"The request's JSON nests more than {DEPTH_LIMIT} levels deep.")
    try:
        return msgspec.convert(body, shape)
    except (msgspec.ValidationError, UnicodeError) as error:
        refuse(400, "bad_request", f"The request is not as expected. {error}")
