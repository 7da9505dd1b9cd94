"""The practice incident's demobilization, caught at every stage."""

from itertools import cycle
from typing import Any

from app.practice import yard
from app.practice.arrivals import Party
from app.practice.script import STAFF, Script, ScriptLine
from app.rules.core.names import KindName
from app.rules.core.short_code import short_code
from app.rules.demob import plan
from app.rules.demob.ics225_blocks import FACTORS
from app.rules.demob.plan_blocks import CHECKLIST

# How far each has gone, and how many minutes ago its release was approved.
_PROGRESS = (
    ("home", 1100),
    ("driving", 170),
    ("brakes", 130),
    ("signing", 75),
    ("signed", 100),
    ("approved", 40),
    ("overdue", 420),
    ("tentative", 0),
    ("surplus", 0),
    ("resting", 100),
    ("critical", 0),
    ("tentative", 30),
    ("surplus", 20),
    ("tentative", 10),
)
_REMARKS = {"supply": "Hose and tools returned", "communications": "Radios returned", "time": "Time sheets closed"}
_GONE = ("home", "driving", "overdue")


def leave(script: Script, parties: list[Party]) -> None:
    """The first third to arrive are the first to go."""
    fields = {name: value for name, value in plan.DEFAULTS.items() if name != "checklist"}
    fields |= {"local_agencies": "Pine Hollow Fire", "directory": "Demobilization Unit: 555-0100\nDispatch: 555-0101"}
    written = plan.no_plan(script.incident.id)
    written.update({"stage": "draft", "fields": fields})
    itself = ScriptLine({}, script.incident.id)
    script.add("demob", "plan_edited", itself, 1900, **fields, checklist=list(CHECKLIST))
    for phone, role in (("planning", "planning_chief"), ("command", "command")):
        signed = {"signed_by": STAFF[phone][0], "signature": script.scrawl(), "version": plan.version(written)}
        script.add(phone, "plan_signed", itself, 1850, role=role, **signed)
    for party, (reached, began) in zip(parties[: len(parties) // 3], cycle(_PROGRESS)):
        _Journey(script, party, reached, began + script.random.randint(0, 9)).take(plan.rules_of(written) or {})


class _Journey:
    def __init__(self, script: Script, party: Party, reached: str, began: int) -> None:
        self.script, self.party, self.reached, self.began = script, party, reached, began
        self.vehicles = [line for line in party if line.data.get("vehicle")]

    def step(self, phone: str, kind: KindName, minutes: int, lines: Party | None = None, /, **data: Any) -> None:
        for line in self.party if lines is None else lines:
            self.script.add(phone, kind, line, self.began - minutes, **data)

    def signed(self, phone: str) -> dict[str, str]:
        return {"signed_by": STAFF[phone][0], "signature": self.script.scrawl()}

    def take(self, rules: dict[str, Any]) -> None:
        self.step("planning", "declared_surplus", -400)
        if self.reached == "critical":
            self.step("planning", "kept_back", -300, reason="Needed on Division C until the line is held")
        if self.reached in ("surplus", "critical"):
            return
        planned = self.script.ago(self.began - (1500 if self.reached == "tentative" else 120))
        self.step("demob", "listed", -200, planned_release=planned)
        if self.reached != "tentative":
            self.step("command", "release_approved", 0)
        if self.reached not in ("tentative", "approved"):
            self._open(rules)
            self._sign()
        if self.reached in _GONE:
            self._drive()

    def _open(self, rules: dict[str, Any]) -> None:
        for line in self.party:
            units = [*_REMARKS, *(["ground_support"] if line in self.vehicles else [])]
            self.step("demob", "checkout_opened", 10, [line], units=units)
        self.step("demob", "rules_applied", 10, **rules)
        first = self.party[0].data
        way = {"destination": first["home_unit"], "method": first["travel_method"], "contact": first["contact"]}
        way |= {"dispatch": f"{first['departure_point']} Dispatch", "dispatch_address": "dispatch@example.org"}
        shift_end = self.script.ago(self.began + (60 if self.reached == "resting" else 600))
        way |= {"last_shift_end": shift_end, "travel_hours": 2.5, "home_zone": self.script.incident.zone}
        self.step("demob", "travel_planned", 12, **way)
        if self.reached in (*_GONE, "signed"):
            # The practice incident is made at any hour, and these must be clear at all of them.
            self.step("command", "waived", 88, holds=["arrival"], reason="Short drive, and a rested relief driver")

    def _sign(self) -> None:
        if self.reached == "signing":
            self.step(
                "communications",
                "property_issued",
                -900,
                self.party[-1:],
                unit="communications",
                item="Radio",
                number=f"R-{short_code(self.party[-1].id)}",
            )
        for turn, unit in enumerate(list(_REMARKS)[: 1 if self.reached == "signing" else None]):
            self.step(unit, "signed_off", 20 + 12 * turn, unit=unit, remarks=_REMARKS[unit], **self.signed(unit))
        self._inspect()
        if self.reached not in ("signing", "brakes"):
            self.step("demob", "ics214_received", 70)
            self.step("demob", "briefed", 80)

    def _inspect(self) -> None:
        if self.reached == "brakes":
            for vehicle in self.vehicles:
                yard.fail_for_release(self.script, vehicle, self.began - 50)
            return
        # The last vehicle of one that is still signing waits for its turn.
        passed = self.vehicles[:-1] if self.reached == "signing" else self.vehicles
        for vehicle in passed:
            yard.pass_for_release(self.script, vehicle, self.began - 50)
        self.step("ground_support", "signed_off", 51, passed, unit="ground_support", **self.signed("ground_support"))

    def _drive(self) -> None:
        first = self.party[0].data
        scores = {f"factor_{block}": self.script.random.choice("3445") for block in FACTORS}
        rated = {"name": first.get("leader", first["name"]), "position": first["assignment"], **scores}
        self.step("planning", "rated", 60, self.party[:1], **rated, **self.signed("planning"))
        self.step("demob", "released", 90, **self.signed("demob"))
        self.party[0].released_minutes_ago = self.began - 90
        if self.reached != "driving":
            self.step("demob", "home_notified", 95, who=f"{first['departure_point']} Dispatch", how="Phone")
        if self.reached == "driving":
            self.step("demob", "delayed", 150, eta=self.script.ago(-150), reason="Road works on the pass")
        if self.reached == "home":
            self.step("demob", "road_check_in", 200, place="Fuel stop")
            self.step("demob", "arrived_home", 245)
