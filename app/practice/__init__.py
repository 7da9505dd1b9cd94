"""A practice incident. Every name and number in it is made up, and it is written through the one write path."""

from random import Random

from app.practice import action_plan, arrivals, departures, messages, mishaps, ordering, rests, roster, work, yard
from app.practice.script import Script
from app.practice.small import make_small
from app.rules.core import times
from app.store import clock, incidents
from app.store.incidents import Incident

__all__ = ["USUAL_SIZE", "make", "make_small"]

USUAL_SIZE = 90
_HOURS_OLD = 54


def make(resources: int = USUAL_SIZE, zone: str = "UTC") -> Incident:
    now = clock.now()
    started = times.later(now, hours=-_HOURS_OLD)
    incident = incidents.start("Cedar Ridge Fire (practice)", zone, "PRACTICE-0142", practice=True, started=started)
    script = Script(incident, now, Random(211))
    parties = arrivals.arrive(script, resources)
    yard.inspect_arrivals(script, parties)
    departures.leave(script, parties)
    mishaps.happen(script, parties)
    work.happen(script, parties)
    messages.happen(script)
    engines = ordering.engines(parties)
    rests.happen(script, parties, but=engines)
    for engine in engines:
        shift = {"start": script.ago(2700), "end": script.ago(2100)}
        script.add("resources", "shift_worked", engine, 2090, **shift)
    script.perform(but=[engine.id for engine in engines])
    roster.enrol(now)
    ordering.happen(incident, now, engines)
    script.perform()
    action_plan.happen(script)
    return incident
