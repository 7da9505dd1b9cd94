"""Forms that save only what their user changed, so that two people keep each other's work."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from flask import abort, flash, redirect, render_template
from flask.typing import ResponseReturnValue
from wtforms import HiddenField

from app.desk.common import context
from app.desk.common.declared_form import DeclaredForm, form_for
from app.desk.directory import here
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.ordering.directory.counties import Directory
from app.store import log
from app.store.log import Draft

# Given the directory as it is under the lock, the entries to write.
Save = Callable[[Directory], list[Draft]]


def edit_form(fields: Iterable[Field], present: Mapping[str, Any]) -> DeclaredForm:
    """It carries the values that it opened with."""
    declared = tuple(fields)
    seen = {field.name: present[field.name] for field in declared if field.name in present}
    return form_for(declared, present, seen=HiddenField(default=json.dumps(seen)))


def changes(form: DeclaredForm, present: Mapping[str, Any]) -> dict[str, Any]:
    """A blank or an unticked box is None. A field that someone else changed too is refused, once."""
    seen, typed = _seen_and_changed(form)
    mine = {name: _or_none(value) for name, value in typed.items() if _or_none(value) != present.get(name)}
    if clashes := [name for name in mine if present.get(name) != seen.get(name)]:
        form.seen.data = json.dumps(seen | {name: present.get(name) for name in clashes})
        labels = ", ".join(f"“{form[name].label.text}”" for name in clashes)
        raise RefusedError(f"Someone else changed {labels} while this page was open. Save again to replace theirs.")
    return mine


def saved(form: DeclaredForm, save: Save) -> bool:
    if form.validate_on_submit():
        with form.refusals():
            write(save)
            return True
    return False


def write(save: Save) -> None:
    author = context.account().author
    with log.exclusive():
        now = here.directory()
        log.write(now.log, author, [draft for draft in save(now) if draft.data])


def form_page(
    form: DeclaredForm, save: Save, back: str, title: str, template: str = "form", **shown: Any
) -> ResponseReturnValue:
    if saved(form, save):
        flash("Removed." if form.values.get("removed") else "Saved.")
        return redirect(back)
    return render_template(
        f"directory/{template}.html", form=form, back=back, title=title, **{"button": "Save"} | shown
    )


def removal(label: str) -> Field:
    return Field("removed", label, "yes_no", "Removal")


def row_named(rows: Iterable[dict[str, Any]], name: str | None) -> dict[str, Any]:
    return next((row for row in rows if row["name"] == name), {})


def still_there(rows: Iterable[dict[str, Any]], name: str) -> dict[str, Any]:
    if not (row := row_named(rows, name)):
        raise RefusedError(f"Someone renamed or removed “{name}” while this page was open.")
    return row


def with_row(rows: Iterable[dict[str, Any]], old: dict[str, Any], new: dict[str, Any]) -> list[dict[str, Any]]:
    return [row for row in (new if each == old else each for each in rows) if not row.get("removed")]


def _seen_and_changed(form: DeclaredForm) -> tuple[dict[str, Any], dict[str, Any]]:
    try:
        seen = dict(json.loads(form.seen.data))
        return seen, form.changes_from(seen)
    except (ValueError, TypeError, AttributeError):
        abort(400, "This form came back damaged. Open the page again.")


def _or_none(value: Any) -> Any:
    return None if value is False else value
