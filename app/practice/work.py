"""The practice incident's racks, shifts and a roll call that is still going on."""

from uuid import uuid4

from app.practice import gate_and_staging
from app.practice.arrivals import Party
from app.practice.script import STAFF, Script, ScriptLine

_RACKS = {"North Staging": "staging", "Division A": "division", "Division B": "division", "Division C": "division"}
_RACKS |= {"Structure Group": "group", "Cedar School ICP": "facility"}


def happen(script: Script, parties: list[Party]) -> None:
    itself, racks, branch = ScriptLine({}, script.incident.id), {name: str(uuid4()) for name in _RACKS}, str(uuid4())
    script.add("resources", "rack_set", itself, 3200, rack=branch, name="Branch I", kind="branch")
    for name, kind in _RACKS.items():
        within = branch if kind == "division" else None
        script.add("resources", "rack_set", itself, 3200, rack=racks[name], name=name, kind=kind, branch=within)
    script.add("resources", "periods_set", itself, 3200, start=script.incident.started[:14] + "00:00Z", hours="12")
    gate_and_staging.happen(script, parties, racks)
    working = [party for party in parties[len(parties) // 3 :] if party[0].data["assignment"] == "Division A"]
    script.add("resources", "roll_call_started", itself, 9, rack=racks["Division A"], rack_name="Division A")
    for turn, party in enumerate(working):
        top = party[0]
        for line in party:
            script.add("resources", "shift_started", line, 170)
        script.add("resources", "activity_noted", top, 90, activity="Held the line along the ridge road")
        if turn:
            people = top.data.get("personnel") or sum(line.data.get("personnel", 1) for line in party[1:])
            script.add("resources", "accounted_for", top, 6, people=people)
        else:
            script.add(
                "resources", "ics214_signed", top, 60, signed_by=STAFF["resources"][0], signature=script.scrawl()
            )
    for party in [party for party in parties if party[0].data.get("vehicle")][-1:]:
        broken = {"status": "mechanical", "back_at": script.ago(-180), "rack": racks["North Staging"]}
        script.add("resources", "status_changed", party[0], 50, rack_name="North Staging", **broken)
