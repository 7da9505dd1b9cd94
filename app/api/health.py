"""Answers only if the database does, and no damage to it has been met."""

from pathlib import Path

from flask import Blueprint, current_app

from app.api.errors import DatabaseDamaged
from app.store.upkeep import damage

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
def healthz() -> dict[str, str]:
    """Each call reads the next page of records, so that a monitor goes round them all and no call is slow."""
    if damage.is_noted(Path(current_app.instance_path)):
        raise DatabaseDamaged
    remembered = current_app.extensions
    remembered["probed"] = damage.probe(remembered.get("probed", damage.START))
    return {"status": "ok"}
