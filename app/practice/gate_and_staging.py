"""The practice incident's comings and goings: Out and In at a gate, and resources that are sent from staging."""

from app.practice.arrivals import Party
from app.practice.script import Script, ScriptLine

_STAGING, _SENT_TO = "North Staging", "Division B"


def happen(script: Script, parties: list[Party], racks: dict[str, str]) -> None:
    """`racks` has each rack's id by its name."""
    late = [party[0] for party in parties[len(parties) * 2 // 3 :] if len(party) == 1]
    # Division A is in a roll call.
    free = [line for line in late if line.data["assignment"] != "Division A" and not line.data.get("remote")]
    for person in [line for line in free if line.data["kind"] == "Person"][:2]:
        script.add("icp", "went_off_site", person, 165)
        script.add("icp", "back_on_site", person, 115)
    for turn, vehicle in enumerate([line for line in free if line.data.get("vehicle")][:3]):
        _move(script, vehicle, 160 - 25 * turn, "available", _STAGING, racks)
        if turn == 0:
            _move(script, vehicle, 75, "assigned", _SENT_TO, racks)
    itself = ScriptLine({}, script.incident.id)
    script.add("operations", "minimum_set", itself, 170, rack=racks[_STAGING], kind="Ambulance", least=3)


def _move(script: Script, line: ScriptLine, minutes_ago: float, status: str, name: str, racks: dict[str, str]) -> None:
    script.add("staging", "status_changed", line, minutes_ago, status=status, rack=racks[name], rack_name=name)
