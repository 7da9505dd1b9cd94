"""The Planning Section's board, with a desk that is signed in to it."""

import re

from app.actions.iap.editing import digest
from tests.iap.section import DIVISION_A, Section

NOTHING = digest(None)


def sheet(name, more=""):
    return f"action-plan/1/{name}{more}" + (f"?rack={DIVISION_A}" if name == "ics204" else "")


class Office:
    def __init__(self, app, incident, desk):
        self.app, self.desk = app, desk
        with app.app_context():
            self.section = Section(incident)

    def do(self, kind, about, /, **data):
        with self.app.app_context():
            self.section.do(kind, about, **data)

    def check_in(self, name, **fields):
        with self.app.app_context():
            return self.section.check_in(name, **fields)

    def typed(self, name):
        with self.app.app_context():
            return self.section.plan().typed(name)

    def save(self, name, field, seen=NOTHING, by=None, **typed):
        """As the editor's script does."""
        desk = by or self.desk
        token = re.search('name="csrf_token" value="(.*?)"', desk.get("/password").text)[1]
        return desk.client.post(
            desk.base + sheet(name), data={"field": field, "seen": seen, "csrf_token": token, **typed}
        )
