"""A Planning Section with a board and 12-hour periods, the first an hour old. Use it inside an application context."""

from app.actions.iap import approving, editing
from app.rules.core import times
from app.rules.core.entry import Author
from app.rules.core.roles import ROLES
from app.store import clock, log
from app.store.action_plans import ActionPlan
from app.store.log import Draft
from tests.support.cast import subject

CHIEF = Author("chief", "Theo Banks", frozenset(ROLES))
BRANCH, DIVISION_A, DIVISION_B, STAGING = map(subject, ("Branch I", "Division A", "Division B", "North Staging"))


class Section:
    def __init__(self, incident):
        self.incident = incident
        self.do("periods_set", incident.id, start=times.later(clock.now(), hours=-1), hours="12")
        self.do("rack_set", incident.id, rack=BRANCH, name="Branch I", kind="branch")
        self.do("rack_set", incident.id, rack=DIVISION_A, name="Division A", kind="division", branch=BRANCH)
        self.do("rack_set", incident.id, rack=DIVISION_B, name="Division B", kind="division")
        self.do("rack_set", incident.id, rack=STAGING, name="North Staging", kind="staging")

    def do(self, kind, about, /, **data):
        log.write(self.incident.id, CHIEF, [Draft(kind, about, data)])

    def check_in(self, name, **fields):
        self.do("checked_in", subject(name), name=name, **fields)
        return subject(name)

    def plan(self, period=1):
        return ActionPlan(self.incident.id, period)

    def draft(self, name, rack="", period=1):
        return self.plan(period).draft(name, rack).values

    def type(self, form, rack="", period=1, by=CHIEF, seen=None, **changes):
        editing.save(self.incident.id, by, (form, period, rack), changes, seen)

    def approve(self, *sheets, period=1, **more):
        return approving.approve(
            self.incident.id, CHIEF, period, list(sheets) or self.plan(period).contents(), {}, **more
        )
