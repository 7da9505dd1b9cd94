"""Each county's private link, and its part in this incident."""

from uuid import UUID

from flask import Blueprint, abort, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from app.access import invites
from app.desk.common import address, context
from app.desk.ordering.current import orderers, ordering
from app.rules.core.roles import COUNTY

blueprint = Blueprint("counties", __name__)

# Long enough for a deployment, and the claim's 60 days after it.
_LINK_HOURS = 120 * 24


@blueprint.get("/counties")
@orderers
def page() -> str:
    incident = context.incident().id
    made = {county: invites.of_county(incident, county) for county in ordering().directory.counties}
    links = {county: invite.link(address.for_phones()) for county, invite in made.items() if invite}
    return render_template("ordering/counties.html", ordering=ordering(), links=links)


@blueprint.post("/counties/<uuid:county>/<any(link, withdraw):what>")
@orderers
def change(county: UUID, what: str) -> ResponseReturnValue:
    if str(county) not in ordering().directory.counties:
        abort(404, "The directory has no such county.")
    invite = invites.of_county(context.incident().id, str(county))
    if what == "link" and invite is None:
        invites.create(context.incident().id, [COUNTY], str(county), hours=_LINK_HOURS)
    if what == "withdraw" and invite:
        invites.withdraw(invite)
        flash("The link is withdrawn.")
    return redirect(url_for(".page", _anchor=str(county)))
