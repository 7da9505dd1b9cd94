"""The forms that a county fills in from its link, and that the desk fills in for a county that calls."""

from dataclasses import replace
from typing import Any

from flask import abort, flash, g, url_for
from flask.typing import ResponseReturnValue
from wtforms import SelectField

from app.actions.ordering import requesting
from app.desk.common import context
from app.desk.common.declared_form import Boxes, form_for
from app.desk.common.edit_form import edit_form
from app.desk.common.form_view import act_on
from app.desk.common.formatting import kind_words, plural
from app.desk.ordering.current import closed_words, ordering, request_of, typed, with_kinds
from app.rules.core.entry import Author
from app.rules.core.field import Field
from app.rules.core.record import Document
from app.rules.core.resource_fields import as_fields
from app.rules.ordering.orders import identity
from app.store import clock

_HOURS = Field("hours", "Hours away", "hours", maximum=99, hint="For those ticked, and any line that gives none.")


def request_form(
    author: Author, county: str = "", known: dict[str, Any] | None = None, **page: Any
) -> ResponseReturnValue:
    """With no county, the form asks which. It starts with what is `known`."""
    directory, activation = ordering().directory, ordering().activation
    coordinator, names = (
        directory.in_authority(county),
        {key: c["fields"]["name"] for key, c in directory.counties.items()},
    )
    usual = {"asked_at": clock.now(), "report_to": activation and activation.fields.get("staging"), **coordinator}
    usual |= {"asked_by": coordinator.get("name"), "received_by": None if county else author.name, **(known or {})}
    fields = typed("requested", *(("received_by", "method", "asked_at") if county else ()))
    choice = SelectField("County", choices={"": "Choose", **names}, default=(known or {}).get("county"))
    which: dict[str, Any] = {} if county else {"county": choice}
    form = form_for(map(_for_a_county if county else with_kinds, fields), usual, **which)

    def save() -> tuple[str, str]:
        asked = {"asked_at": clock.now(), **({"method": "County's link"} if county else {}), **form.given()}
        made = requesting.make(context.incident(), author, county or form.county.data, asked)
        if county:
            _warn_if_closed("Call the operations center: it cannot order anything for you now.")
        return "The request is recorded.", page["back"] if county else url_for("requests.page", request_id=made)

    return act_on(
        form,
        save,
        title="County resource request",
        button="Send the request" if county else "Record the request",
        **page,
    )


def _for_a_county(field: Field) -> Field:
    return with_kinds(replace(field, columns=tuple(c for c in field.columns if c.name != "state_number")))


def answer_form(author: Author, inquiry_id: object, county: str, **page: Any) -> ResponseReturnValue:
    inquiry = inquiry_to(inquiry_id, county)
    asked = request_of(inquiry["fields"]["request"])
    earlier = asked.answer(inquiry["id"], county)
    coordinator = ordering().directory.in_authority(county)
    known = earlier["fields"] if earlier else {**coordinator, "contact": coordinator.get("name")}
    offered = set(map(identity, known.get("offers", [])))
    listed = {"/".join(identity(u)): u for u in ordering().directory.units(county) if identity(u) not in offered}
    labels = {key: f"{unit['agency']}: {unit['name']} ({kind_words(as_fields(unit))})" for key, unit in listed.items()}
    more: dict[str, Any] = {"listed": Boxes("Available, from the directory", choices=labels)} if listed else {}
    offers, *contact = typed("answered")
    form = edit_form([with_kinds(offers), *([_HOURS] if listed else []), *contact], known, **more)

    def save() -> str:
        units = [*(listed[key] for key in (form.listed.data if listed else [])), *(form.values["offers"] or [])]
        units = [{"travel_hours": form.values.get("hours"), **unit} for unit in units]
        given = {field.name: form.values[field.name] for field in contact}
        requesting.answer(context.incident(), author, inquiry["id"], county, {**given, "offers": units})
        _warn_if_closed("Nothing that is offered will be ordered.")
        _warn_of_short_crews(units)
        return f"The answer is recorded: {plural(len(units), 'resource')} available. Nothing moves until it is ordered."

    tables = ordering().directory.tables_for([line["kind"] for line in inquiry["fields"]["lines"]])
    page["still_offered"] = asked.offered_elsewhere(inquiry["id"], county)
    return act_on(
        form, save, title="Resource availability", button="Send the answer", inquiry=inquiry, tables=tables, **page
    )


def _warn_if_closed(consequence: str) -> None:
    if ordering().closing:
        # A county's page says at its top that the plan is not active.
        flash(consequence if "county" in g else f"{closed_words()} {consequence}", "warn")


def _warn_of_short_crews(units: list[dict[str, Any]]) -> None:
    for unit in units:
        least = ordering().directory.least_staffing(unit["kind"], unit.get("type"))
        if least and unit.get("personnel") is not None and unit["personnel"] < least:
            flash(f"{unit['name']} is offered with {unit['personnel']} of the {least} people that it needs.", "warn")


def inquiry_to(inquiry_id: object, county: str) -> Document:
    for inquiry in ordering().of_type("inquiry"):
        if inquiry["id"] == str(inquiry_id) and any(row["id"] == county for row in inquiry["fields"]["counties"]):
            return inquiry
    return abort(404, "No such inquiry went to this county.")
