"""Forms that change something stored. They save only what their user changed, so two people keep each other's work."""

import json
from collections.abc import Iterable, Mapping
from hashlib import sha256
from typing import Any

import wtforms

from app.desk.common.declared_form import Boxes, DeclaredForm, RowsField, form_for
from app.desk.common.stamp import sending
from app.rules.core.field import Field


def edit_form(fields: Iterable[Field], present: Mapping[str, Any], **more: Any) -> DeclaredForm:
    """Builds a form that opens with the values stored now. The default of each field in `more` is one too."""
    form = form_for(fields, present, **more)
    keep_others_work(form)
    return form


def keep_others_work(form: DeclaredForm, but: Iterable[str] = ()) -> None:
    """Gives each field that its user left alone the value stored now, and notes those that two people changed.

    `but` names the fields whose default is a suggestion, and not something stored.
    """
    sent = sending()
    opened_with = sent.stamp.shown if sent.stamp else {}
    for field in form:
        if isinstance(field, wtforms.HiddenField) or field.name in but:
            continue
        before = opened_with.get(field.name)
        present = form.shown[field.name] = _as_shown(field, field.default)
        if before is None or before == present:
            continue
        typed = _as_shown(field, field.data)
        if isinstance(field, Boxes):
            ticked, unticked = set(typed) - set(before), set(before) - set(typed)
            field.data = [value for value in dict.fromkeys([*present, *sorted(ticked)]) if value not in unticked]
        elif typed == before:
            field.process(None)
        elif typed != present:
            sent.clashes[field.name] = _clash_words(field)
            if not sent.news:
                # The form may come back for another reason, and then its user has not been told.
                form.shown[field.name] = before


def _as_shown(field: wtforms.Field, value: Any) -> str | list[str]:
    """Puts a stored value and a typed one in the same form, so that they can be compared."""
    if isinstance(field, Boxes):
        return sorted(map(str, value or []))
    if isinstance(field, RowsField):
        rows = [{name: _plain(cell) for name, cell in row.items() if cell} for row in value or []]
        value = [row for row in rows if row]
    return sha256(json.dumps(_plain(value), sort_keys=True).encode()).hexdigest()[:12]


def _plain(value: Any) -> Any:
    if isinstance(value, str):
        return value.replace("\r\n", "\n").strip()
    return value or ""


def _clash_words(field: wtforms.Field) -> str:
    words = f"Someone else changed “{field.label.text}” while this page was open."
    if isinstance(field, wtforms.StringField) and field.default:
        words += f" It is now “{str(field.default)[:200]}”."
    return words
