"""Saves a change to the directory, made from the directory as it is under the lock."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from flask import flash, redirect, render_template
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import DeclaredForm, form_for
from app.desk.common.edit_form import edit_form
from app.desk.directory import here
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.ordering.directory.counties import Directory
from app.store import log
from app.store.log import Draft

# Given the directory as it is under the lock, the entries to write.
Save = Callable[[Directory], list[Draft]]


def row_form(fields: Iterable[Field], row: Mapping[str, Any]) -> DeclaredForm:
    """Builds the form of a row. If the row is new, or has gone since the form was opened, all that was typed stays."""
    return edit_form(fields, row) if row else form_for(fields)


def changes(form: DeclaredForm, present: Mapping[str, Any]) -> dict[str, Any]:
    """Returns what its user changed, where that differs from the present. A blank or an unticked box is None."""
    typed = {name: _or_none(value) for name, value in form.changes().items()}
    return {name: value for name, value in typed.items() if value != present.get(name)}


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


def _or_none(value: Any) -> Any:
    return None if value is False else value
