"""Ordering: from the request for help to the order that fills it."""

from flask import Flask

from app.desk.ordering import (
    activation,
    counties,
    county,
    crew_arrival,
    current,
    filling,
    orders,
    papers,
    requests,
    ticking,
)
from app.rules.ordering.mobilization import FIT_TONES, FITS
from app.rules.ordering.order_kinds import LOSSES
from app.rules.ordering.orders import STATES
from app.rules.ordering.request_kinds import DECISIONS

OF_AN_INCIDENT = (activation, requests, filling, orders, crew_arrival, ticking, counties, papers)


def register(app: Flask) -> None:
    app.register_blueprint(county.blueprint)
    app.jinja_env.globals.update(
        uses_ordering=current.uses_ordering,
        ORDER_STATES=STATES,
        DECISIONS=DECISIONS,
        FITS=FITS,
        FIT_TONES=FIT_TONES,
        closed_words=current.closed_words,
        LOSSES=LOSSES,
    )
