"""From the request for help to the claim afterwards."""

from flask import Flask

from app.desk.mobilize import (
    activation,
    claim_photos,
    claims,
    counties,
    county,
    filling,
    orders,
    papers,
    present,
    requests,
    ticking,
)
from app.rules.mobilization import FITS
from app.rules.order_kinds import LOSSES
from app.rules.orders import STATES
from app.rules.request_kinds import DECISIONS

OF_AN_INCIDENT = (activation, requests, filling, orders, ticking, counties, papers, claims, claim_photos)


def register(app: Flask) -> None:
    app.register_blueprint(county.blueprint)
    app.jinja_env.globals.update(
        uses_ordering=present.uses_ordering, ORDER_STATES=STATES, DECISIONS=DECISIONS, FITS=FITS, LOSSES=LOSSES
    )
