"""Flask-WTF forms built from the declared fields, so that the desk checks what the API checks."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import zip_longest
from typing import Any, Self

import wtforms
from flask_wtf import FlaskForm
from markupsafe import Markup

from app.desk.common import context, stamp
from app.desk.common.time_input import FormTimes, TimeField, time_as_typed
from app.desk.common.time_rows import TimedRows
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.engine.privacy import may_read
from app.rules.engine.validation import clean_value
from app.store.disk import DiskFullError


class RowsField(TimedRows):
    """A table. Each cell is named `field-column`, and a tick box is a choice, so that every row sends every cell."""

    data: list[dict[str, str]]

    def process(self, formdata: Any, data: Any = None, extra_filters: Any = None) -> None:
        self.process_errors, self.data = [], list(self.default or [])
        if formdata:
            start = f"{self.name}-"
            cells = {name.removeprefix(start): formdata.getlist(name) for name in formdata if name.startswith(start)}
            self.data = [dict(zip(cells, row, strict=True)) for row in zip_longest(*cells.values(), fillvalue="")]


class Boxes(wtforms.SelectMultipleField):
    """Drawn as tick boxes."""


class DeclaredForm(FlaskForm):  # type: ignore[misc]
    declared: tuple[Field, ...] = ()
    times = FormTimes()
    built_with: Mapping[str, Any]

    def __init__(self) -> None:
        super().__init__()
        # What an `edit_form` shows in each field.
        self.shown: stamp.Shown = {}

    def hidden_tag(self, *fields: Any) -> Markup:
        return Markup.escape(super().hidden_tag(*fields)) + stamp.hidden_input(self.shown)

    @property
    def news(self) -> list[str]:
        """Lists what has happened since it was drawn, if that is why it has come back."""
        return stamp.sending().news

    def validate(self, extra_validators: Any = None) -> bool:
        valid = bool(super().validate(extra_validators))
        if self.news:
            self.form_errors, valid = list(self.news), False
        # Each declared field as it would be stored, None for a blank.
        self.values: dict[str, Any] = {}
        for field in self.declared:
            try:
                typed = self[field.name].value() if field.shape == "time" else self[field.name].data
                self.values[field.name] = clean_value(field, _from_typed(field, typed))
            except ValueError as error:
                self[field.name].errors, valid = [str(error)], False
        return valid

    def given(self) -> dict[str, Any]:
        """Without blanks and unticked boxes."""
        return {name: value for name, value in self.values.items() if value is not None and value is not False}

    def changes(self) -> dict[str, Any]:
        """Returns the declared fields that differ from the values that it was built with."""
        return self.changes_from(self.built_with)

    def changes_from(self, seen: Mapping[str, Any]) -> dict[str, Any]:
        """What the person changed. A time shown to the minute and left alone is no change."""
        return {
            field.name: self.values[field.name]
            for field in self.declared
            if _to_typed(field, self.values[field.name]) != _to_typed(field, seen.get(field.name))
        }

    def declared_first(self) -> Self:
        """WTForms draws fields in the order that they were made, which puts those given as `more` first."""
        for field in reversed(self.declared):
            self._fields.move_to_end(field.name, last=False)
        return self

    def groups(self) -> dict[str, list[wtforms.Field]]:
        grouped: dict[str, list[wtforms.Field]] = {}
        for field in self.declared:
            grouped.setdefault(field.group, []).append(self[field.name])
        return grouped

    @contextmanager
    def refusals(self) -> Iterator[None]:
        """Shows the store's refusal in the form's summary, with all that was typed still in place."""
        try:
            yield
        except (RefusedError, DiskFullError) as refusal:
            self.form_errors.append(str(refusal))


def form_for(fields: Iterable[Field], values: Mapping[str, Any] | None = None, **more: Any) -> DeclaredForm:
    """`more` adds WTForms fields that no entry declares."""
    declared = tuple(fields)
    inputs = {field.name: _input(field, _to_typed(field, (values or {}).get(field.name))) for field in declared}
    form: DeclaredForm = type("Form", (DeclaredForm,), {"declared": declared, **inputs, **more})()
    form.built_with = dict(values or {})
    for field in declared:
        form[field.name].declared = field
    return form


def typed_fields(fields: Iterable[Field]) -> list[Field]:
    """Those that people type, and that this account may read."""
    roles = context.account().roles
    return [field for field in fields if field.group and may_read(field, roles, "page")]


def _input(field: Field, default: Any) -> Any:
    kinds = {"paragraph": wtforms.TextAreaField, "yes_no": wtforms.BooleanField, "time": TimeField, "rows": RowsField}
    if field.shape == "choice":
        choices = {"": "Choose" if field.required else "None", **dict(field.choices)}
        return wtforms.SelectField(field.label, choices=choices, default=default, validate_choice=False)
    return kinds.get(field.shape, wtforms.StringField)(field.label, description=field.hint, default=default)


def _to_typed(field: Field, value: Any) -> Any:
    if field.shape == "time":
        return time_as_typed(value)
    if field.shape == "yes_no":
        return bool(value)
    if field.shape == "rows":
        return [{c.name: _cell(row.get(c.name)) for c in field.columns} for row in value or []]
    return "" if value is None else str(value)


def _cell(value: Any) -> str:
    return "true" if value is True else "" if value is None or value is False else str(value)


def _from_typed(field: Field, typed: Any) -> Any:
    if field.shape == "rows":
        return [{c.name: _from_typed(c, row.get(c.name, "")) for c in field.columns} for row in typed]
    if field.shape == "hours" and typed:
        return _read_hours(typed)
    if field.shape == "count" and typed:
        typed = typed.replace(",", "").strip()
        return typed.lstrip("0") or typed[:1]
    return typed.replace("\r\n", "\n") if isinstance(typed, str) else typed


def _read_hours(typed: str) -> float | str:
    """`3`, `2.5`, `2,5` or `2:30`. Anything else goes on as text, for the field to refuse in its own words."""
    match = re.fullmatch(r"([0-9]*[.,]?[0-9]+)(?::([0-5][0-9]))?\s*(?:h|hrs?|hours?)?", typed.strip().lower())
    return float(match[1].replace(",", ".")) + int(match[2] or 0) / 60 if match else typed
