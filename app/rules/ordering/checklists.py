"""The checklists of a deployment, and who ticked what. An office can replace the items of each."""

from collections.abc import Sequence
from typing import NamedTuple

from app.rules.core.record import Step, steps_of


class Checklist(NamedTuple):
    title: str
    # Gone through once for each `member` or `vehicle`, or once for the whole `order`.
    per: str
    items: Sequence[str]


USUAL = {
    "member": Checklist(
        "Identification",
        "member",
        ("Driver's licence", "Department ID", "Accountability tag", "Emergency contact given"),
    ),
    "ppe": Checklist(
        "Protective equipment",
        "member",
        ("Helmet", "Coat and trousers", "Boots", "Gloves", "Hood", "Eye protection", "SCBA facepiece"),
    ),
    "vehicle": Checklist(
        "Convoy vehicle", "vehicle", ("Fuel is full", "Loose equipment is secured", "Starting mileage is logged")
    ),
    "departure": Checklist(
        "Before leaving",
        "order",
        (
            "Incident location confirmed",
            "Reception or staging area confirmed",
            "Directions in hand",
            "Dispatch has the convoy leader's cell number",
            "Communications plan settled",
            "Code word for staging known",
            "Changes to the assigned apparatus reported",
            "Card or cash in hand, and expense log started",
            "ICS 214 started",
            "Dispatch notified of the departure",
        ),
    ),
    "briefing": Checklist(
        "Briefing",
        "order",
        (
            "The route",
            "Where reception or staging is",
            "Fuel stops",
            "Convoy communications",
            "What to do in a breakdown",
            "What to do in an accident",
            "What to do about an injury",
        ),
    ),
    "logistics": Checklist(
        "Logistics",
        "order",
        (
            "Logistics chiefs are activated",
            "Dispatch knows that Logistics is set up, and its numbers",
            "Convoy chief reached",
            "Store of personal go-kits alerted",
            "Store of communications go-kits alerted",
            "Cards or cash obtained",
            "Incident and staging details confirmed",
            "Route planned",
            "Fuel stops planned",
            "Help for a breakdown arranged",
            "County emergency management told",
        ),
    ),
    "directions": Checklist(
        "Directions and maps",
        "order",
        (
            "The team has the set route to reception",
            "Fuel stops obtained from the departure chief",
            "Directions worked out on a map",
            "A printed copy made for every vehicle",
            "Road works and hazards marked",
            "Other routes shown",
            "Every driver has the map and directions",
            "Everyone knows the convoy's channel, which is not the mutual aid one",
            "The departure chief has everyone's emergency contact",
        ),
    ),
}


def ticks(steps: list[Step], checklist: str, vehicle: str = "") -> dict[str, Step]:
    """Returns the step that ticked each item of a checklist, unless a later one took the tick back."""
    latest = {}
    for step in steps_of(steps, "item_ticked"):
        data = step["data"]
        if data["checklist"] == checklist and data.get("vehicle", "") == vehicle:
            latest[data["item"]] = step
    return {item: step for item, step in latest.items() if step["data"]["done"]}
