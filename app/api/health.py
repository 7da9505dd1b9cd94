"""Answers only if the database does, and no damage to it has been met."""

from pathlib import Path

from flask import Blueprint, current_app

from app.api.errors import DatabaseDamaged
from app.store.upkeep import damage, unreadable_rows

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
def healthz() -> dict[str, str]:
    """Each call reads the next page of entries and records, so a monitor goes round them all and none is slow."""
    if damage.is_noted(Path(current_app.instance_path)):
        raise DatabaseDamaged
    remembered = current_app.extensions
    remembered["probed"] = unreadable_rows.probe(remembered.get("probed", unreadable_rows.START))
    return {"status": "ok"}
