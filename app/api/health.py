"""Answers only if the database does."""

from flask import Blueprint

from app.rules.engine.validation import ROSTER
from app.store import records

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
def healthz() -> dict[str, str]:
    records.version(ROSTER)
    return {"status": "ok"}
