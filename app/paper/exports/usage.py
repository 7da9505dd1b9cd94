"""What an incident has recorded, which decides the papers that it has used."""

from collections import Counter

from app.paper.demob import ics218_lines, ics221
from app.rules.core.names import KindName
from app.rules.core.record import Resource, first, tours_of
from app.rules.core.times import NEVER
from app.rules.iap.forms import FORMS
from app.rules.resources.changes import came_at
from app.rules.resources.progress import is_on_the_road
from app.rules.roll_call import tally
from app.store import action_plans, clock, messages, mobilization, records


class Usage:
    """It goes through the incident once, a few records at a time. What is void counts for nothing."""

    def __init__(self, incident: str) -> None:
        plan = records.plan(incident)
        self.has_racks = bool(plan["operations"]["racks"])
        self.has_demob_plan = plan["stage"] != "none"
        self.has_roll_calls = bool(tally.calls(plan["operations"], clock.now()))
        self.has_messages = bool(messages.of_incident(incident))
        self.has_activations = bool(mobilization.activations(incident))
        # The forms of the action plan that were typed on or approved, in any period.
        self.plan_forms = action_plans.forms_in_use(incident)

        # The first two count resources, and the others tours.
        self.resources = self.on_the_road = 0
        self.came = self.vehicles = self.check_outs = 0
        self._steps: Counter[KindName] = Counter()
        self._places: dict[str, str] = {}
        for resource in records.each_resource(incident):
            if resource["stage"] != "struck":
                self._note(resource)

    def _note(self, resource: Resource) -> None:
        self.resources += 1
        self.on_the_road += is_on_the_road(resource)
        for tour in tours_of(resource):
            self._steps.update(step["kind"] for step in tour["steps"])
            self.check_outs += ics221.has_begun(tour["steps"])
            if came_at(tour) != NEVER:
                self.came += 1
                self.vehicles += bool(ics218_lines.listed_class(tour))
            if first(tour["steps"], "checked_in"):
                place = tour["fields"].get("location", "")
                self._places[place.casefold()] = place

    def steps(self, *kinds: KindName) -> int:
        """Counts the steps of these kinds, of every resource and tour."""
        return sum(self._steps[kind] for kind in kinds)

    @property
    def places(self) -> list[str]:
        """Lists the check-in locations."""
        return sorted(self._places.values())

    @property
    def has_a_board(self) -> bool:
        return bool(self.steps("status_changed") or (self.has_racks and self.came))

    @property
    def has_an_action_plan(self) -> bool:
        return any(FORMS[name].in_plan for name in self.plan_forms)
