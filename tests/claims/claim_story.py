"""A deployment told on the incident's own clock, for the claim tests."""

from datetime import datetime
from io import BytesIO
from uuid import uuid4

from PIL import Image, ImageDraw

from app.rules.claims import claim as claims
from app.rules.core import times
from app.rules.ordering.cost_entries import SUBJECT
from app.store import clock, log, photos, records
from app.store.log import Draft
from tests.support.cast import subject
from tests.support.office import CHIEF, Office

RATES = {"claimant": "Alder Volunteer Fire", "person": "30", "apparatus": "100", "mile": "0.655"}


class Story:
    def __init__(self, app, incident, monkeypatch, has_an_office=True):
        self.app, self.incident = app, incident
        self.at("07-04 05:00")
        monkeypatch.setattr(clock, "now", self._tick)
        if has_an_office:
            with app.app_context():
                self.office = Office(incident)

    def _tick(self):
        self.now = times.later(self.now, microseconds=100)
        return self.now

    def stamp(self, when):
        moment = datetime.fromisoformat(f"2026-{when}")
        return times.from_local(moment.date(), moment.hour, moment.minute, self.incident.zone)

    def at(self, when):
        self.now = self.stamp(when)
        return self

    def order(self, name="Engine 12", **more):
        with self.app.app_context():
            self.engine = self.office.order(name, **more).subject

    def do(self, kind, about=None, /, **data):
        with self.app.app_context():
            return log.write(self.incident.id, CHIEF, [Draft(kind, about or self.engine, data)])[0]

    def desk(self, kind, /, **data):
        return self.do(kind, SUBJECT, **data)

    def arrive(self, *names):
        self.do("checked_in", name="Engine 12", personnel=4, vehicle=True)
        for name in names:
            self.do("checked_in", subject(name), name=name, aboard=self.engine)

    def receipt(self):
        picture, photo = Image.new("RGB", (300, 500), "ivory"), str(uuid4())
        ImageDraw.Draw(picture).text((30, 40), "PINE FUEL\n\n84.10", "black", font_size=40)
        picture.save(jpeg := BytesIO(), "JPEG")
        with self.app.app_context():
            photos.keep(self.incident.id, photo, jpeg.getvalue())
        return photo

    def whole_trip(self):
        """Four people, of whom Ana is named: 2 h 20 min out, 12 h on shift across midnight, and 2 h back."""
        self.order()
        self.at("07-04 06:00").do("departed")
        self.at("07-04 08:20").arrive("Ana Ruiz")
        self.do("mileage_logged", day="2026-07-04", start=1000, end=1111, route="Alder to North Staging")
        self.do("expense_logged", day="2026-07-04", category="Fuel", amount="84.10", photos=[self.receipt()])
        self.at("07-04 18:00").do("shift_started")
        self.at("07-05 06:00").do("shift_ended")
        for when, kind in (("07-05 10:00", "released"), ("07-05 12:00", "arrived_home")):
            self.at(when).do(kind)
            self.do(kind, subject("Ana Ruiz"))

    @property
    def claims(self):
        with self.app.app_context():
            return claims.build(self.office.now, records.resources(self.incident.id), self.incident.zone, self.now)

    @property
    def claim(self):
        (only,) = self.claims
        return only

    @property
    def book(self):
        with self.app.app_context():
            return self.office.now.book
