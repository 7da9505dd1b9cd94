"""Says once what the incident's work was, for every line that has no assignment."""

from flask import Blueprint, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.edit_form import edit_form
from app.desk.common.form_view import act_on
from app.desk.common.permissions import writers_of
from app.rules.hours.decisions import WORK_SUBJECT
from app.rules.hours.kinds import WORK
from app.store import hours, log
from app.store.log import Draft

blueprint = Blueprint("hours_work", __name__)


@blueprint.route("/hours/work", methods=["GET", "POST"])
@writers_of("work_described")
def page() -> ResponseReturnValue:
    incident = context.incident()
    decisions = hours.decisions(incident.id)
    form = edit_form([WORK], {"work": decisions.work or incident.name})

    def save() -> str:
        if form.changes():
            log.write(incident.id, context.account().author, [Draft("work_described", WORK_SUBJECT, form.given())])
        return f"Where there is no assignment, the papers say “{form.values.get('work') or incident.name}”."

    lead = "It prints on every line that has no assignment of its own."
    if decisions.signatures:
        lead += " A signed sheet with such a line will need to be signed again."
    words = {"title": "What the work was", "lead": lead, "button": "Save"}
    return act_on(form, save, back=url_for("hours.page"), flat=True, belongs_to="hours", **words)
