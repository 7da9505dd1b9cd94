"""The usual form page: show it, or do what it asks and go on."""

from collections.abc import Callable
from typing import Any

from flask import flash, redirect, render_template
from flask.typing import ResponseReturnValue

from app.desk.common.declared_form import DeclaredForm


def act_on(
    form: DeclaredForm,
    action: Callable[[], tuple[str, str] | str],
    template: str = "common/form_page.html",
    **page: Any,
) -> ResponseReturnValue:
    """`action` gives what to say, and where to go if not `back`. A refusal shows in the form's summary."""
    if form.validate_on_submit():
        with form.refusals():
            done = action()
            message, onward = (done, page["back"]) if isinstance(done, str) else done
            flash(message)
            return redirect(onward)
    return render_template(template, form=form, **page)
