"""Reading a request's JSON, and answering one that fails. Every error is `{"error": CODE, "message": ...}`."""

import json
from typing import NoReturn, TypeVar

import msgspec
from flask import Response, abort, jsonify, request

from app.rules.nesting import DEPTH_LIMIT, too_deep

Body = TypeVar("Body")

BODY_LIMIT = 4_000_000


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
