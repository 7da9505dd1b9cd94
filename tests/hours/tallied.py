"""A seeded random incident of several days, with a tally of its hours that shares no code with the timeline.

The tally is kept as a timekeeper would: each quarter of an hour, a mark for everyone who is there.
"""

from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from tests.support.cast import subject

TURN = timedelta(minutes=15)
AGENCIES = ("Alder Fire", "Birch Fire")
VOLUNTEERS = "Cedar CERT"
WORKS = ("Sandbags", "Shelter", "Debris")


@dataclass
class Party:
    """An ordered engine with its riders, or one volunteer."""

    id: str
    name: str
    agency: str
    work: str
    people: int
    is_engine: bool
    riders: list = field(default_factory=list)
    state: str = "coming"
    is_working: bool = False


class Tallied:
    def __init__(self, story, random, first_day):
        self.story, self.random = story, random
        # Each in hours, by agency and day; `donated` by work and day.
        self.on_site, self.on_shift, self.vehicles, self.donated = Counter(), Counter(), Counter(), Counter()
        zone = ZoneInfo(story.incident.zone)
        moment = datetime.fromisoformat(f"{first_day} 06:00").replace(tzinfo=zone).astimezone(UTC)
        self._set_clock(moment)
        self.parties = [self._engine(number) for number in range(1, 4)]
        for name in ("Ana Ito", "Ben Cole", "Cy Marsh", "Dee Voss"):
            self.parties.append(Party(subject(name), name, VOLUNTEERS, random.choice(WORKS), 1, False))
        for turn in range(4 * 60):
            moment += TURN
            self._set_clock(moment)
            for party in self.parties:
                if random.random() < (0.3 if party.state == "coming" else 0.06):
                    self._act(party, may_leave=turn > 160)
                self._mark(party, moment.astimezone(zone).date().isoformat())
        self._set_clock(moment + TURN)

    def _set_clock(self, moment):
        self.story.now = moment.strftime("%Y-%m-%dT%H:%M:%S.000000Z")

    def _engine(self, number):
        name, agency = f"Engine {number}", AGENCIES[number % 2]
        self.story.order(name, agency=agency)
        return Party(self.story.engine, name, agency, "Structure protection", self.random.randint(3, 5), True)

    def _mark(self, party, day):
        if party.state != "in":
            return
        self.on_site[party.agency, day] += party.people / 4
        if party.is_working:
            self.on_shift[party.agency, day] += party.people / 4
        if party.is_engine:
            self.vehicles[party.agency, day] += 1 / 4
        else:
            self.donated[party.work, day] += 1 / 4

    def _act(self, party, may_leave):
        chance = self.random.random()
        if party.state == "coming":
            self._arrive(party)
        elif party.state == "out":
            self._all(party, "back_on_site", "in")
        elif party.state == "gone":
            return
        elif chance < 0.5:
            party.is_working = not party.is_working
            self.story.do("shift_started" if party.is_working else "shift_ended", party.id)
        elif chance < 0.65 and party.is_engine:
            party.people = len(party.riders) + self.random.randint(1, 4)
            self.story.do("crew_changed", party.id, personnel=party.people)
        elif chance < 0.85 or not may_leave:
            self._all(party, "went_off_site", "out")
        else:
            self._all(party, "checked_out", "gone")

    def _arrive(self, party):
        party.state = "in"
        engine = {"kind": "Engine", "personnel": party.people} if party.is_engine else {}
        self.story.do("checked_in", party.id, name=party.name, agency=party.agency, assignment=party.work, **engine)
        for name in ("Driver", "Nozzle")[: self.random.randint(0, 2) if party.is_engine else 0]:
            party.riders.append(subject(f"{name} of {party.name}"))
            self.story.do("checked_in", party.riders[-1], name=f"{name} of {party.name}", aboard=party.id)

    def _all(self, party, kind, state):
        party.state, party.is_working = state, False
        for each in (party.id, *party.riders):
            self.story.do(kind, each)
