"""The legs of a resource's mileage log. `pwa/src/rules/road-logs.ts` is its twin."""

from dataclasses import dataclass

from app.rules.core.record import Step, steps_of
from app.rules.core.search import plain


@dataclass(eq=False)
class Leg:
    """One drive: the entry that began it, and any that finished it. The last says how it stands."""

    steps: list[Step]

    @property
    def step(self) -> Step:
        return self.steps[-1]

    @property
    def id(self) -> str:
        """Returns the id of its first entry, which finishing it does not change."""
        return self.steps[0]["id"]

    @property
    def day(self) -> str:
        return str(self.step["data"]["day"])

    @property
    def vehicle(self) -> str:
        return str(self.step["data"].get("vehicle", ""))

    @property
    def start(self) -> int:
        return int(self.step["data"]["start"])

    @property
    def end(self) -> int | None:
        return self.step["data"].get("end")

    @property
    def miles(self) -> int | None:
        """Returns its length, or None if it is not finished or its odometer runs backwards."""
        if self.end is None or self.end < self.start:
            return None
        return self.end - self.start

    @property
    def readings(self) -> str:
        """Returns its odometer readings in words, such as `1,000 to 1,111`."""
        end = "?" if self.end is None else f"{self.end:,}"
        return f"{self.start:,} to {end}"


def legs(steps: list[Step]) -> list[Leg]:
    """Groups the mileage entries into legs. An entry may finish a leg that is under way, and never replaces another."""
    found: list[Leg] = []
    for step in steps_of(steps, "mileage_logged"):
        leg = _continued_by(step, found)
        if leg:
            leg.steps.append(step)
        else:
            found.append(Leg([step]))
    return found


def mileage(steps: list[Step]) -> list[Step]:
    """Returns the last step of each leg."""
    return [leg.step for leg in legs(steps)]


def begun_by(finish: Step, earlier: list[Step]) -> list[Step]:
    """Lists those of the earlier steps that began the leg which this one finishes."""
    leg = _continued_by(finish, legs(earlier))
    return leg.steps if leg else []


def have_other_routes(one: Step, other: Step) -> bool:
    """Tells whether both entries give a route, and not the same one."""
    routes = {plain(step["data"].get("route", "")) for step in (one, other)}
    return len(routes) == 2 and "" not in routes


def _continued_by(step: Step, earlier: list[Leg]) -> Leg | None:
    """Finds the leg under way that an entry names; or, if it names no known one, the last that starts alike."""
    for leg in earlier:
        if any(own["id"] == step["data"].get("finishes") for own in leg.steps):
            return leg if leg.end is None else None
    for leg in reversed(earlier):
        if leg.end is None and _starts_alike(leg, Leg([step])):
            return leg
    return None


def _starts_alike(one: Leg, other: Leg) -> bool:
    if one.start != other.start or plain(one.vehicle) != plain(other.vehicle):
        return False
    # Every leg on a trip meter starts at 0, so that reading alone does not tell which it is.
    return one.start > 0 or (one.day == other.day and not have_other_routes(one.step, other.step))
