"""An order's crew list, as its county or the desk fills it in."""

from dataclasses import replace
from typing import Any

from flask.typing import ResponseReturnValue

from app.actions.ordering import crewing
from app.desk.common import context
from app.desk.common.edit_form import edit_form
from app.desk.common.form_view import act_on
from app.desk.common.stamp import sending
from app.rules.core.entry import Author
from app.rules.core.field import Field
from app.rules.ordering.orders import Order

_NAME, _PHONE = Field("name", "Full name", required=True), Field("phone", "Cell phone", keyboard="tel")
_CREW = Field("crew", "The leader, then the crew", "rows", required=True, maximum=40, columns=(_NAME, _PHONE))
_TEAM = replace(
    _CREW,
    columns=(
        replace(_NAME, label="Full name, or vehicle"),
        _PHONE,
        Field("rides_in", "Rides in"),
        Field("vehicle", "A vehicle", "yes_no"),
    ),
)
# Lines for a strike team's vehicles, beside those for its people.
_VEHICLES = 5
# In the form's stamp, the ids of the members whom it showed.
_MEMBERS = "members"


def crew_form(author: Author, order: Order, **page: Any) -> ResponseReturnValue:
    is_team = bool(order.fields.get("formation"))
    form = edit_form([_TEAM if is_team else _CREW], {"crew": _rows(order, _VEHICLES * is_team)})
    form.shown[_MEMBERS] = seen = _first_shown(order)

    def save() -> str:
        crewing.list_crew(context.incident(), author, order.number, form.values["crew"], seen)
        named, ordered = sum(not row.get("vehicle") for row in form.values["crew"]), order.terms.get("personnel", 0)
        short = f" It names only {named} of the {ordered} people ordered, and the gate will count {named}."
        return (
            f"The crew is saved.{short * (named < ordered)} Print the order again, so that its code checks them in too."
        )

    lead = f"For order {order.number}. List everyone: the gate counts those named."
    if is_team:
        lead += " Give each vehicle a line too, and say who rides in it, so that nobody is counted twice."
    return act_on(form, save, title=f"Crew of {order.terms['name']}", lead=lead, button="Save the crew", **page)


def _first_shown(order: Order) -> list[str]:
    """Lists the members whom the form opened with. One who was added since is in none of its lines, and so stays."""
    stamp = sending().stamp
    if stamp:
        return list(stamp.shown.get(_MEMBERS, []))
    return [member.id for member in order.crew if not member.lacks]


def _rows(order: Order, spare: int) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = [
        {**member._asdict(), "phone": order.cell_numbers.get(member.name), "rides_in": order.ride_of(member)}
        for member in order.crew
        if not member.lacks
    ]
    return rows + [{}] * (min(order.terms.get("personnel", 1) + spare, _CREW.limit) - len(rows))
