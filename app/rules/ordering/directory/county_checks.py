"""What the directory refuses: a name twice, and dates that cannot be."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import Any

from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.search import plain
from app.rules.ordering.directory.kinds import COORDINATOR_FIELDS, REVIEW_FIELDS


def county_key(name: str) -> str:
    """Returns a county's name in the form in which names are compared: `Cedar County` is `cedar`."""
    return plain(re.sub(r"(?i)\s+county$", "", name))


def check_names(new: Iterable[str], known: Iterable[str], among: str, *, counties: bool = False) -> None:
    """Refuses new names that are already known, are given twice, or have no letter or digit.

    Case, accents and punctuation do not make a name another. `among` ends the words "is already …".
    """
    key_of = county_key if counties else plain
    known_keys = {key_of(name) for name in known}
    seen = set()
    faults = []
    for name in new:
        key = key_of(name)
        if not key:
            faults.append(f"“{name}” needs a letter or a digit.")
        elif key in known_keys:
            faults.append(f"“{name}” is already {among}.")
        elif key in seen:
            faults.append(f"“{name}” is given twice.")
        seen.add(key)
    if faults:
        raise RefusedError(" ".join(dict.fromkeys(faults)))


def check_coordinator(coordinator: Mapping[str, Any], today: date) -> None:
    """Refuses an appointment with a date in the future, or an end that is unexplained or before its start."""
    _check_past(COORDINATOR_FIELDS, coordinator, today)
    if coordinator.get("ended_on") and not coordinator.get("ended"):
        raise RefusedError("Say how the appointment ended, or clear “Ended on”.")
    _check_order([field for field in COORDINATOR_FIELDS if field.name in ("appointed_on", "ended_on")], coordinator)


def check_review(review: Mapping[str, Any], today: date) -> None:
    """Refuses a review with dates in the future or out of order, or that approves a plan needing corrections."""
    _check_past(REVIEW_FIELDS, review, today)
    _check_order([field for field in REVIEW_FIELDS if field.shape == "date"], review)
    if review.get("approved_on") and "corrections" in (review.get("decision"), review.get("supervisor_decision")):
        raise RefusedError("A plan that needs corrections cannot have a final approval. Change one or the other.")


def _check_past(fields: Iterable[Field], values: Mapping[str, Any], today: date) -> None:
    for field in fields:
        if field.shape == "date" and (values.get(field.name) or "") > today.isoformat():
            raise RefusedError(f"“{field.label}” is in the future.")


def _check_order(fields: Sequence[Field], values: Mapping[str, Any]) -> None:
    filled = [field for field in fields if values.get(field.name)]
    for before, after in pairwise(filled):
        if values[after.name] < values[before.name]:
            raise RefusedError(f"“{after.label}” is earlier than “{before.label}”.")
