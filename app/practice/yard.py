"""Ground Support's work at the practice incident: inspections on arrival and for release, failures and repairs."""

from typing import Any

from app.practice.script import STAFF, Script, ScriptLine

_PHONE = "ground_support"
_MAKES = {"Engine": "International 7400", "Tender": "Kenworth T370", "Ambulance": "Ford F-450", "Dozer": "Cat D6"}
_OLD_DAMAGE = "Dent in the rear step"
_NEW_DAMAGE = "Right mirror housing cracked by a branch"
# Those that came more recently than this are still waiting for their arrival inspection.
_WAITING_MINUTES = 400
_MECHANIC = "County shop"


def inspect_arrivals(script: Script, parties: list[list[ScriptLine]]) -> None:
    """Every third vehicle comes with a dent. The second fails on its lights, is repaired, and passes."""
    vehicles = [line for party in parties for line in party if line.data.get("vehicle")]
    for number, vehicle in enumerate(vehicles):
        if vehicle.came_minutes_ago < _WAITING_MINUTES:
            continue
        at = vehicle.came_minutes_ago - 10
        found: dict[str, Any] = {"license": f"CO-{4100 + 37 * number}", "make": _MAKES[vehicle.data["kind"]]}
        found["odometer"] = 9000 + 7919 * number % 79000
        if number % 3 == 0:
            found["damage"] = _OLD_DAMAGE
        vehicle.on_arrival = found
        if number == 1:
            _inspect(script, vehicle, at, "arrival", **found, failed=[1], comments={"1": "Left brake light is out"})
            repair = {"work": "Replaced the bulb", "repaired_by": _MECHANIC, "finished": True}
            script.add(_PHONE, "repair_noted", vehicle, at - 25, **repair)
            at -= 30
        _inspect(script, vehicle, at, "arrival", **found, failed=[])


def pass_for_release(script: Script, vehicle: ScriptLine, minutes_ago: float) -> None:
    """One that came with a dent leaves with a cracked mirror too."""
    found: dict[str, Any] = {"failed": [], "odometer": _odometer(vehicle)}
    if "damage" in vehicle.on_arrival:
        found |= {"damage": _OLD_DAMAGE, "failed": [16], "comments": {"16": _NEW_DAMAGE}}
    _inspect(script, vehicle, minutes_ago, "release", **found)


def fail_for_release(script: Script, vehicle: ScriptLine, minutes_ago: float) -> None:
    """It fails on its brakes, and is still in repair."""
    found = {"failed": [8], "comments": {"8": "Air leak at the rear axle"}, "odometer": _odometer(vehicle)}
    _inspect(script, vehicle, minutes_ago, "release", **found)
    repair = {"work": "Replacing the air line", "repaired_by": _MECHANIC, "ready_at": script.ago(-120)}
    script.add(_PHONE, "repair_noted", vehicle, minutes_ago - 15, **repair)


def _odometer(vehicle: ScriptLine) -> int:
    return int(vehicle.on_arrival.get("odometer", 41000)) + 86


def _inspect(script: Script, vehicle: ScriptLine, minutes_ago: float, purpose: str, **found: Any) -> None:
    signed = {"signed_by": STAFF[_PHONE][0], "signature": script.scrawl()}
    signed |= {"operator": vehicle.data["leader"], "operator_signature": script.scrawl()}
    script.add(_PHONE, "inspected", vehicle, minutes_ago, purpose=purpose, **found, **signed)
