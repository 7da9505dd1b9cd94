"""One editor for every form, drawn from its declaration. Its script saves a field at a time."""

from typing import Any

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from app.actions.iap import editing
from app.actions.iap.status import form_status
from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.iap.current import FORM, link, may_write, plan_of, present_period, rack_of, readers, writers
from app.desk.iap.sources import sources_of, with_choices
from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.iap.assignment_list import stray_channels
from app.rules.iap.forms import FORMS
from app.store import action_plans, clock

blueprint = Blueprint("editor", __name__)


@blueprint.get(FORM)
@readers
def page(period: int, name: str) -> str:
    plan = plan_of(period)
    rack = rack_of(plan, name)
    stands, typed = form_status(plan, name, rack), plan.typed(name, rack)
    fields = [with_choices(plan, stands.draft, field) for field in FORMS[name].typed.values()]
    return render_template(
        "iap/editor.html",
        stands=stands,
        typed=typed,
        form=form_for(fields, typed) if may_write(name) else None,
        carried_over=bool(typed) and not plan.document(name, rack),
        versions=[action_plans.version(plan.incident, each) for each in reversed(plan.versions(name, rack))],
        stray=". ".join(stray_channels(plan.assigned, typed)) if name == "ics205" else "",
        present=present_period(plan.operations),
        digest=editing.digest,
        sources_of=sources_of,
        link=link,
    )


@blueprint.post(FORM)
@writers
def save(period: int, name: str) -> ResponseReturnValue:
    """Takes one `field` and the digest that its editor has `seen`. Only an answer with a new digest means saved."""
    rack, field = rack_of(plan_of(period), name), FORMS[name].typed.get(request.form.get("field", ""))
    if not may_write(name):
        abort(403, f"Your roles do not let you change the {FORMS[name].label}.")
    if field is None or field.shape == "id":
        abort(404, "This form has no such field.")
    form = form_for([field])
    if not form.validate():
        return {"mistake": " ".join(error for each in form for error in each.errors)}, 422
    seen = {field.name: request.form.get("seen", "")}
    try:
        editing.save(context.incident().id, context.account().author, (name, period, rack), form.values, seen)
    except editing.OvertakenError as overtaken:
        return {"choice": _choice(field, str(overtaken), overtaken.theirs)}, 409
    except RefusedError as refusal:
        return {"mistake": f"{field.label}: {refusal}"}, 422
    at = times.show(clock.now(), context.incident().zone, "%H:%M")
    return {"seen": editing.digest(form.values[field.name]), "at": at}


def _choice(field: Field, words: str, theirs: Any) -> str:
    inputs = form_for([field], {field.name: theirs})[field.name]
    # It is to show their value, and not what this request sent.
    inputs.process(None)
    return render_template(
        "iap/choice.html", field=field, words=words, theirs=theirs, inputs=inputs, seen=editing.digest(theirs)
    )
