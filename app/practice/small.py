"""A small practice incident: an evening's search, with one gate and one phone. All of it is made up."""

from random import Random

from app.practice import roster
from app.practice.script import Script, ScriptLine
from app.rules.core import times
from app.store import clock, incidents
from app.store.incidents import Incident

_GATE = "trailhead"
_STAFF = {_GATE: ("Riley Chen", "recorder", "Trailhead", "staging")}
_SEARCHERS, _FIRE = "Alder Creek Search and Rescue", "Pine Hollow Fire"
# Each with their agency, and how many minutes ago they came.
_PEOPLE = {
    "Maya Larkin": (_SEARCHERS, 235),
    "Owen Castillo": (_SEARCHERS, 228),
    "Imani Brandt": (_SEARCHERS, 214),
    "Hugo Fontaine": (_SEARCHERS, 190),
    "Pilar Gupta": (_SEARCHERS, 171),
    "Dev Eriksen": ("Volunteer", 140),
    "Rosa Vance": ("Volunteer", 95),
}


def make_small(zone: str = "UTC") -> Incident:
    now = clock.now()
    started = times.later(now, hours=-4)
    incident = incidents.start("Miller Pond search (practice)", zone, practice=True, started=started)
    script = Script(incident, now, Random(211), staff=_STAFF)
    people = {}
    for name, (agency, minutes_ago) in _PEOPLE.items():
        people[name] = _check_in(script, minutes_ago, name=name, agency=agency, kind="Person")
    rescue = _check_in(script, 200, name="Rescue 4", agency=_FIRE, kind="Rescue", vehicle=True, personnel=3)
    _check_in(script, 199, name="Grace Ito", agency=_FIRE, kind="Person", aboard=rescue.id)
    _check_in(script, 150, name="Medic 12", agency=_FIRE, kind="Ambulance", vehicle=True, personnel=2)

    script.add(_GATE, "went_off_site", people["Owen Castillo"], 110)
    script.add(_GATE, "back_on_site", people["Owen Castillo"], 70)
    script.add(_GATE, "checked_out", people["Dev Eriksen"], 35)
    script.add(_GATE, "went_off_site", people["Hugo Fontaine"], 20)
    script.perform()
    roster.enrol(now)
    return incident


def _check_in(script: Script, minutes_ago: float, **data: object) -> ScriptLine:
    line = ScriptLine(data)
    script.add(_GATE, "checked_in", line, minutes_ago, **data)
    return line
