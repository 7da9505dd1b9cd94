"""ICS 212 at the desk, as when it is typed in from paper."""

from typing import Any

from flask import request
from wtforms import BooleanField, SelectField, StringField
from wtforms.validators import InputRequired, Length

from app.desk.common import context
from app.desk.common.declared_form import Boxes, DeclaredForm
from app.desk.common.pictures import MOST_PHOTOS, PhotosField
from app.desk.demob.steps.step import Alone
from app.rules.core.errors import RefusedError
from app.rules.core.field import TEXT_LIMIT
from app.rules.core.record import Resource, last
from app.rules.demob import inspection, sign_offs
from app.rules.demob.ics212_items import ITEMS
from app.rules.resources.defects import (
    SAFETY_ITEMS,
    failed_safety_items,
    failures_of_this_tour,
    open_failures,
    with_carried,
)
from app.store import log, photos
from app.store.log import Draft

_UNIT = "ground_support"
_PURPOSES = {"arrival": "Arrival: fit for use", "release": "Release: fit to go home"}


class Inspect(Alone):
    """`purpose` in the address chooses the inspection that the form opens on."""

    template = "demob/inspection.html"

    @property
    def vehicle(self) -> Resource:
        return self.members[0]

    @property
    def on_arrival(self) -> inspection.OnArrival | None:
        return inspection.on_arrival(self.vehicle)

    def initial(self) -> dict[str, Any]:
        known = inspection.details(self.vehicle)
        if not failures_of_this_tour(self.vehicle["steps"]):
            # It has been driven since, unless it has stood in repair.
            known.pop("odometer", None)
        return super().initial() | known

    def warnings(self) -> list[str]:
        before = inspection.failure_words(self.vehicle["steps"])
        return [f"It failed before: {before}. Untick below what is now mended."] if before else []

    def done(self, drafts: list[Draft]) -> tuple[str, ...]:
        data = drafts[0].data
        if not SAFETY_ITEMS.isdisjoint(data["failed"]):
            return "Failed inspection, and is out of service", "warn"
        if data["purpose"] == "arrival":
            return ("Passed its arrival inspection. It needs another for release",)
        return ("Passed its release inspection",)

    def inputs(self) -> dict[str, Any]:
        steps = self.vehicle["steps"]
        items = {str(item): label for item, label in ITEMS.items()}
        asked = request.args.get("purpose", "")
        purpose = asked if asked in _PURPOSES else inspection.purpose_due(self.vehicle)
        earlier = last(with_carried(steps), "inspected")
        said = inspection.failure_comments(steps)
        comments = {
            f"comment{item}": StringField(f"What is wrong: {label}", [Length(max=TEXT_LIMIT)], default=said.get(item))
            for item, label in items.items()
        }
        return {
            "purpose": SelectField("Inspected for", choices=_PURPOSES, default=purpose, validate_choice=False),
            "passed": BooleanField(
                "It passed every item that is not ticked as failed",
                [InputRequired("Confirm that every other item passed.")],
            ),
            "failed": Boxes("Failed", choices=items, coerce=int, default=failed_safety_items(steps)),
            "not_applicable": Boxes(
                "Does not apply",
                choices=items,
                coerce=int,
                default=earlier["data"].get("not_applicable", []) if earlier else [],
            ),
            "photos": PhotosField("Add photos", description=f"Up to {MOST_PHOTOS}. They print with its ICS 212."),
            "is_lower": BooleanField("The odometer does read less than on arrival"),
            "signs": BooleanField("If it passes for release, sign Ground Support's line of its ICS 221", default=True),
            **comments,
        }

    def data(self, form: DeclaredForm, member: Resource) -> dict[str, Any]:
        failed, given = form.failed.data, form.given()
        if not {"signed_by", "operator"} <= given.keys() and not SAFETY_ITEMS.intersection(failed):
            raise RefusedError("To pass a vehicle, give both the inspector's and the operator's name.")
        if not form.is_lower.data:
            self._check_odometer(given.get("odometer"))
        if form.photos.data:
            given["photos"] = [photo.id for photo in form.photos.data]
        return given | {
            # A program that was written before there were two gives none.
            "purpose": request.form.get("purpose", "release"),
            "failed": failed,
            "not_applicable": [item for item in form.not_applicable.data if item not in failed],
            **_comments(form, failed, given.get("remarks", "")),
            "saw": [step["id"] for step in open_failures(member["steps"])],
        }

    def _check_odometer(self, today: int | None) -> None:
        then = self.on_arrival.odometer if self.on_arrival else None
        if today is not None and then is not None and today < then:
            raise RefusedError(f"{today:,} is less than the {then:,} on arrival. Type it again, or tick that it is.")

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        (inspected,), steps = super().drafts(form, members), members[0]["steps"]
        is_cleared = inspected.data["purpose"] == "release" and SAFETY_ITEMS.isdisjoint(inspected.data["failed"])
        if not (is_cleared and form.signs.data) or _UNIT in sign_offs.signatures(steps):
            return [inspected]
        signed = {name: inspected.data.get(name) for name in ("signed_by", "signature")}
        # It answers no refusal, which this form does not show.
        return [inspected, Draft("signed_off", inspected.subject, signed | {"unit": _UNIT, "saw": []})]

    def save(self, form: DeclaredForm, drafts: list[Draft]) -> list[str]:
        """Stores the inspection and its photos together, or neither."""
        with log.exclusive(context.incident().id):
            for photo in form.photos.data:
                photos.keep(context.incident().id, photo.id, photo.jpeg)
            return super().save(form, drafts)


def _comments(form: DeclaredForm, failed: list[int], remarks: str) -> dict[str, Any]:
    """Gives each item its own comment. One that is left as it was, on an item that now passes, is dropped."""
    comments = {}
    for item, label in ITEMS.items():
        box = form[f"comment{item}"]
        words = (box.data or "").strip()
        if words and item in failed:
            comments[str(item)] = words
        elif words and words != box.default:
            raise RefusedError(f"{label} has a comment, and is not ticked as failed. Tick it, or move that to Remarks.")
    # A program may send one `comment` for the whole form, which is of no one item if several failed.
    whole = request.form.get("comment", "").strip()
    if whole and len(failed) == 1:
        comments.setdefault(str(failed[0]), whole)
    elif whole:
        return {"comments": comments, "remarks": f"{whole}\n{remarks}".strip()}
    return {"comments": comments}
