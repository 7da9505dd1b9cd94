"""What is typed on the practice incident's forms. Every name, place, number and frequency is made up."""

from typing import Any

from app.practice.script import STAFF
from app.rules.iap.positions import DIRECTOR, OPERATIONS_CHIEF, STAGING, SUPERVISOR

POSITIONS = (
    ("Incident Commander", None, STAFF["command"][0]),
    ("Safety Officer", None, "Ida Marsh"),
    ("Public Information Officer", None, "Colm Devlin"),
    ("Liaison Officer", None, "Yara Sethi"),
    ("Planning Section Chief", None, STAFF["planning"][0]),
    ("Resources Unit Leader", None, STAFF["resources"][0]),
    ("Situation Unit Leader", None, "Abel Strand"),
    ("Demobilization Unit Leader", None, STAFF["demob"][0]),
    ("Logistics Section Chief", None, "Ines Calloway"),
    ("Supply Unit Leader", None, STAFF["supply"][0]),
    ("Ground Support Unit Leader", None, STAFF["ground_support"][0]),
    ("Communications Unit Leader", None, STAFF["communications"][0]),
    ("Medical Unit Leader", None, "Tess Okoro"),
    (OPERATIONS_CHIEF, None, "Ray Delgado"),
    (DIRECTOR, "Branch I", "Freya Holt"),
    (SUPERVISOR, "Division A", "Sam Whitlock"),
    (SUPERVISOR, "Division B", "Lena Varga"),
    (SUPERVISOR, "Division C", "Emil Tanaka"),
    (SUPERVISOR, "Structure Group", "Bea Sandoval"),
    (STAGING, "North Staging", "Cal Rennick"),
    ("Finance/Administration Section Chief", None, "Vera Mbeki"),
    ("Time Unit Leader", None, STAFF["time"][0]),
)
TRAINEE = {"position": OPERATIONS_CHIEF, "name": "Kit Farrow", "contact": "555-0170", "trainee": True}


def _table(columns: str, *lines: str) -> list[dict[str, str]]:
    """Bars part the cells of a line."""
    return [dict(zip(columns.split(), map(str.strip, line.split("|")), strict=True)) for line in lines]


_WORK = _table(
    "rack work overhead equipment location",
    "Division A | Hold the line along Ridge Road. Mop up 100 feet in. | Line safety | Hose packs | Drop Point 1",
    "Division B | Build line from Drop Point 2 to Alder Creek. | Dozer boss | Fire shelters | Drop Point 2",
    "Division C | Patrol the creek for spot fires. | Field observer | Spare radios | Creek bridge",
    "Structure Group | Clear around the homes. Set sprinklers. | Task force lead | Sprinkler kits | Mill Lane",
)
_REQUIRED = {
    "Division A": {"Engine": 8, "Tender": 1, "Crew": 1},
    "Division B": {"Engine": 4, "Crew": 2, "Dozer": 1},
    "Division C": {"Engine": 3, "Tender": 1},
    "Structure Group": {"Engine": 6, "Tender": 2, "Ambulance": 1},
}
_INSTRUCTIONS = {
    "Division A": "Snags stand above the road. Post a lookout before working below them. Safety zone: the gravel pit.",
    "Division B": "Stay 100 feet from the dozer. No firing without the Branch Director's word. Safety zone: the black.",
    "Division C": "The creek bridge takes 10 tons: tenders go round by the highway. Safety zone: the hay meadow.",
    "Structure Group": "Back engines in. Treat every power line as live. Safety zone: the Cedar School field.",
    "North Staging": "Stay with your vehicle, and keep it fuelled and full of water.",
}
_WAITING = {
    "North Staging": "Be ready to roll in three minutes.",
}
_CHANNELS = _table(
    "number function name assignment rx rx_tone tx tx_tone remarks",
    "1 | Command | CEDAR CMD | All | 151.1000 N | 110.9 | 159.1000 N | 110.9 | Repeater on Cedar Peak",
    "2 | Tactical | TAC 2 | Division A | 154.1000 N | 156.7 | 154.1000 N | 156.7 | Direct",
    "3 | Tactical | TAC 3 | Div B, Div C | 154.2000 N | 156.7 | 154.2000 N | 156.7 | Direct",
    "4 | Tactical | TAC 4 | Structure Group | 154.3000 N | 156.7 | 154.3000 N | 156.7 | Direct",
    "5 | Support | LOGISTICS | North Staging | 155.1000 N | 123.0 | 155.1000 N | 123.0 | Supplies and fuel",
    "6 | Air to ground | AIR-GROUND | Branch I | 159.3000 N | CSQ | 159.3000 N | CSQ | Supervisors only",
)

FORMS: dict[str, dict[str, Any]] = {
    "ics201": {
        "situation": "This incident is made up, for practice.\n\n"
        "About 1,850 acres of pine and brush are burning on Cedar Ridge. The fire is 40% contained and is moving east "
        "toward Alder Creek. The 60 homes on Mill Lane are evacuated.\n\n"
        "Hazards: snags, rolling rock, power lines and smoke on Ridge Road. Work in pairs and keep a lookout posted.",
        "actions": _table(
            "time action",
            "Shift start | Brief at Cedar School. Relieve each division on the line.",
            "+2 hours | Division B starts dozer line from Drop Point 2.",
            "+6 hours | Planning meeting. Decide whether Mill Lane can reopen.",
            "+10 hours | Supervisors report progress and what the next period needs.",
        ),
    },
    "ics202": {
        "own_objectives": "1. Keep responders and the public safe.\n2. Hold the fire south of Ridge Road.\n"
        "3. Keep the fire west of Alder Creek.\n4. Protect the homes on Mill Lane.\n"
        "5. Release the resources that are no longer needed, rested and inspected.",
        "emphasis": "Closing the open line in Division B comes first. Report any fire across the creek at once.",
        "awareness": "Dry, with a high of 88 °F and 14% humidity. West wind of 10 mph, gusting to 25 on the ridge.",
    },
    "ics203": {
        "representatives": _table("agency name", "Cedar County Sheriff | Sgt. Noel Pratt", "Cedar Power | Ruth Amani")
    },
    "ics205": {
        "channels": [{**channel, "zone": "1", "mode": "A"} for channel in _CHANNELS],
        "instructions": "These frequencies are made up: do not program them. Use plain language. "
        "“Emergency traffic” clears the channel.",
    },
    "ics205a": {"others": _table("position name contact", "Dispatch | Cedar County Dispatch | 555-0100")},
    "ics206": {
        "stations": _table(
            "name location contact paramedics",
            "Base aid station | Fairgrounds Base, main gate | 555-0180, CEDAR CMD | Yes",
            "Line aid post | Drop Point 2 | TAC 3 | No",
        ),
        "ambulances": _table(
            "name location contact level",
            "Cedar County EMS (ground) | North Staging | 555-0181 | ALS",
            "Red Mesa Rescue (ground) | 4 Depot Street, Red Mesa | 555-0182 | BLS",
            "Tamsin Air Care (air) | Lake Tamsin airfield | 555-0183 | ALS",
        ),
        "hospitals": _table(
            "name address contact air ground trauma burn helipad",
            "Pine Hollow Community | 12 Orchard Road, Pine Hollow | 555-0184 | 8 min | 25 min | 4 | No | No",
            "Tamsin Regional | 900 Shore Drive, Lake Tamsin | 555-0185 | 20 min | 70 min | 1 | Yes | Yes",
        ),
        "procedures": "1. Call “Emergency traffic” on CEDAR CMD. Give the place and the injury, but no name.\n"
        "2. The nearest supervisor takes charge.\n3. Carry the patient to the nearest drop point.\n"
        "4. The helicopter lands at the gravel pit. Burns go to Tamsin Regional.",
        "aviation": True,
    },
    "ics208": {
        "message": "Know your lookout, your channel, your escape route and your safety zone before you start.\n\n"
        "Snags: burned trees are falling along Ridge Road. Look up, and never park or rest under one.\n\n"
        "Wind: if gusts pass 25 mph, leave the unburned side of the line.\n\n"
        "Heat: drink a quart of water each hour, and watch your partner.\n\n"
        "Driving: lights on, 15 mph in smoke, and a spotter when you back up.",
        "site_plan": "Yes",
        "site_plan_at": "Cedar School ICP, at the Safety Officer's table",
    },
    "ics215": {
        "assignments": [{**task, "arrival": "Shift start"} for task in _WORK],
        "required": [
            {"rack": rack, "kind": kind, "count": count}
            for rack, kinds in _REQUIRED.items()
            for kind, count in kinds.items()
        ],
    },
}


def of_rack(name: str) -> dict[str, str | None]:
    """A division's ICS 204 takes its work from the ICS 215."""
    return {"instructions": _INSTRUCTIONS[name], "own_work": _WAITING.get(name)}
