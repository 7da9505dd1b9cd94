"""Who comes to the practice incident."""

from collections import Counter
from collections.abc import Callable
from itertools import cycle
from typing import Any

from app.practice.script import Script, ScriptLine
from app.rules.core import times

# A team, or one resource alone. Its first line is the one that the others belong to.
Party = list[ScriptLine]

_GIVEN = "Ana Ben Carmen Dev Elena Femi Grace Hugo Imani Jonah Kiri Łukasz Maya Noor Owen Pilar Quinn Rosa Thảo"
_FAMILY = "Abara Brandt Castillo Dubois Eriksen Fontaine Gupta Hale Ito Kowalski Larkin Moreno Nguyễn O'Dell Vance"
_TOWNS = ("Pine Hollow", "Alder Creek", "Red Mesa", "Lake Tamsin", "Juniper Flat", "Stony Fork", "Bluebell")
_POSITIONS = ("Field Observer",) * 3 + ("Mapping", "Safety Officer", "Medical Unit", "Staging Manager")
_DIVISIONS = ("Division A", "Division B", "Division C", "Structure Group", "North Staging")


class _Maker:
    def __init__(self, script: Script) -> None:
        self.script, self.random = script, script.random
        self._orders: Counter[str] = Counter()
        self._names, self._positions = 0, iter(_POSITIONS)
        self.town = _TOWNS[0]

    def name(self) -> str:
        given, family = _GIVEN.split(), _FAMILY.split()
        self._names += 1
        return f"{given[self._names * 7 % len(given)]} {family[self._names * 4 % len(family)]}"

    def line(self, letter: str, name: str, **data: Any) -> ScriptLine:
        """`{}` in the name is the number of its order."""
        self._orders[letter] += 1
        number = self._orders[letter]
        common = {
            "name": name.format(number + 10),
            "order_number": f"{letter}-{number}",
            "agency": f"{self.town} Fire",
            "state": "CO",
            "home_unit": f"{self.town} Station {self.random.randint(1, 6)}",
            "departure_point": self.town,
            "travel_method": "Agency vehicle",
            "contact": f"555-01{self.random.randint(0, 99):02}",
            "assignment": self.random.choice(_DIVISIONS),
        }
        return ScriptLine(common | data)

    def vehicle(self, kind: str, people: int, **data: Any) -> ScriptLine:
        facts = {"kind": kind, "type": self.random.choice("1233"), "vehicle": True, "personnel": people}
        return self.line("E", f"{kind} {{}}", **(facts | {"leader": self.name()} | data))

    def overhead(self) -> Party:
        position = next(self._positions, "Field Observer")
        return [self.line("O", self.name(), kind="Person", assignment=position, remote=position == "Mapping")]

    def strike_team(self) -> Party:
        leader = self.name()
        team = self.line("E", "Strike Team 41{}C", formation="strike_team", kind="Engine", type="3", leader=leader)
        shared = {"team": team.id, "assignment": team.data["assignment"]}
        engines = [self.vehicle("Engine", self.random.choice((3, 4, 4)), type="3", **shared) for _ in range(5)]
        own = {"kind": "Person", "qualifications": "Strike team leader", "contact": team.data["contact"]}
        return [team, self.line("O", leader, **own, **shared), *engines]

    def crew(self) -> Party:
        leader, facts = self.name(), {"personnel": 20, "manifest": True, "weight": 5100, "travel_method": "Bus"}
        crew = self.line("C", f"{self.town} Crew {{}}", formation="crew", kind="Crew", type="2", leader=leader, **facts)
        shared = {"kind": "Person", "team": crew.id, "agency": crew.data["agency"]}
        return [crew, *(ScriptLine({"name": name, **shared}) for name in (leader, self.name(), self.name()))]


def arrive(script: Script, wanted: int) -> list[Party]:
    """Checks in exactly this many lines, over the incident's first two days."""
    maker, parties, count = _Maker(script), [], 0

    def alone(kind: str, people: int) -> Callable[[], Party]:
        return lambda: [maker.vehicle(kind, people)]

    turns = [alone("Engine", 4), maker.overhead, alone("Tender", 2), maker.strike_team, maker.overhead]
    turns += [alone("Ambulance", 2), alone("Engine", 3), maker.crew, maker.overhead, alone("Dozer", 2)]
    for make in cycle(turns):
        if count == wanted:
            break
        maker.town = script.random.choice(_TOWNS)
        parties.append(make()[: wanted - count])
        _check_in(script, parties[-1], minutes_ago=3180 - 3000 * count / wanted)
        count += len(parties[-1])
    return parties


def _check_in(script: Script, party: Party, minutes_ago: float) -> None:
    gate = {"Person": "icp", "Crew": "base", "Ambulance": "base"}.get(party[0].data["kind"], "north")
    departed = script.ago(minutes_ago + script.random.randint(70, 260))
    last_day = times.show(
        script.ago(-1440 * script.random.choice((1, 2, 2, 3, 4, 4, 5, 7, 8, 11))), script.incident.zone, "%Y-%m-%d"
    )
    for position, line in enumerate(party):
        line.came_minutes_ago = minutes_ago - position / 4
        script.add(
            gate,
            "checked_in",
            line,
            line.came_minutes_ago,
            **line.data,
            departed_at=departed,
            last_work_day=last_day,
        )
