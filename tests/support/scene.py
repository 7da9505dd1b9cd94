"""A made-up incident to print."""

from dataclasses import replace
from io import BytesIO

from PIL import Image

from app.paper.kit.preparer import Preparer
from app.rules.demob.ics225_blocks import FACTORS
from app.rules.demob.plan import no_plan, rules_of, version
from app.rules.resources.ics211_blocks import RESOURCE_FIELDS
from app.store.incidents import Incident
from tests.support.cast import INCIDENT, SCRAWL, START, at, author, entry, record, subject

FIRE = Incident(subject("Fire"), "Cedar Ridge Fire", "CO-TST-000142", "America/Denver", START, False)
DRILL = replace(FIRE, practice=True)
PREPARER = Preparer("Dana Whitlock", "Resources Unit Leader", at(600))
RECORDER = author("recorder", "Riley Chen")
DEMOB = author("demob", "Morgan Achebe")
COMMANDER = author("command", "Chief Okafor")
INSPECTOR = author("ground_support", "Łukasz Wrona")
LINK = "https://muster.example.org/home/" + "k3Jx9QpL2vTn" * 7


def arrival(name, minute=0, /, **fields):
    """A check-in. `team` and `aboard` are given by name."""
    links = {link: subject(fields[link]) for link in ("team", "aboard") if link in fields}
    data = {"name": name, "location": "North Staging", "location_kind": "staging", **fields, **links}
    return entry(RECORDER, "checked_in", minute, subject(name), **data)


def arrived(name, minute=0, /, **fields):
    return record(arrival(name, minute, **fields))


def expected(name, /, **fields):
    """Reassigned here by another incident, which only the server records."""
    return replace(arrival(name, **fields), kind="expected")


def then(name, *steps, **fields):
    """A check-in, and then each (kind, data), a minute apart."""
    who = author("demob command", "Chief Okafor")
    later = (entry(who, kind, 100 + n, subject(name), **data) for n, (kind, data) in enumerate(steps))
    return record(arrival(name, **fields), *later)


def struck(name):
    check_in = arrival(name)
    return record(check_in, entry(RECORDER, "struck", 1, subject(name), entry=check_in.id))


def strike_team():
    """Nine people: a leader, and two engines of four. Ana is one of Engine 12's four."""
    return [
        arrived("ST 9201C", formation="strike_team", kind="Engine", personnel=9),
        arrived("Engine 12", 5, kind="Engine", personnel=4, team="ST 9201C"),
        arrived("Engine 14", 6, kind="Engine", personnel=4, team="ST 9201C"),
        arrived("Ana Nguyễn", 7, aboard="Engine 12"),
    ]


def check_out():
    """Engine 12's entries, from its check-in to its release with nothing outstanding."""
    units = ["supply", "ground_support", "time"]
    return [
        arrival("Engine 12", kind="Engine", agency="Pine Valley FD", vehicle=True, order_number="E-12"),
        entry(COMMANDER, "release_approved", 60),
        entry(DEMOB, "checkout_opened", 70, units=units, planned_release=at(240), remarks="Fuel before leaving."),
        entry(author("supply", "Sam Ortiz"), "signed_off", 80, unit="supply", signature=SCRAWL, remarks="Hose back"),
        entry(INSPECTOR, "inspected", 85, failed=[]),
        entry(INSPECTOR, "signed_off", 90, unit="ground_support"),
        entry(DEMOB, "signed_on_paper", 100, unit="time", signed_by="Tess Marlow"),
        entry(DEMOB, "released", 250, signature=SCRAWL),
    ]


def journey(minute=72, about="Engine 12", /, **changes):
    """Rested by 12:00, then five hours east."""
    way = {"last_shift_end": at(-300), "travel_hours": 5, "overnight": False, "home_zone": "America/Chicago"}
    way |= {"departure": at(245), "destination": "Station 4, Salina", "method": "Agency vehicle"}
    way |= {"contact": "555-0142", "departure_location": "Base camp", "reservation": "R-7731"}
    way |= {"manifest": True, "manifest_number": "M-18"}
    return entry(DEMOB, "travel_planned", minute, subject(about), **way | changes)


def under_the_plan():
    """The rest of an ordinary check-out, to go with `check_out`."""
    radio = entry("communications", "property_issued", 10, unit="communications", item="Radio", number="K-204")
    return [
        radio,
        entry(DEMOB, "rules_applied", 71, **rules_of({**no_plan(INCIDENT), "stage": "draft"})),
        journey(),
        entry("communications", "property_settled", 82, issue=radio.id, outcome="Lost"),
        entry(DEMOB, "ics214_received", 110),
        rating(120),
        entry(DEMOB, "briefed", 230),
        entry(DEMOB, "home_notified", 255, who="Salina Dispatch, J. Ruiz", how="Phone"),
    ]


def rating(minute=120, /, **changes):
    scores = {f"factor_{block}": "3" for block in FACTORS}
    data = {"name": "Ana Nguyễn", **scores, "remarks": "Steady under pressure."}
    return entry(author("operations", "Pat Iyer"), "rated", minute, **data | changes)


def plan(*signers, **fields):
    """Edited, then signed by each (role, name)."""
    edited = entry(DEMOB, "plan_edited", 30, INCIDENT, **fields)
    content = {"version": version(record(edited)), "signature": SCRAWL}
    signed = (entry(role, "plan_signed", 40, INCIDENT, role=role, signed_by=name, **content) for role, name in signers)
    return record(edited, *signed)


def jpeg(colour, size=(400, 300), **options):
    out = BytesIO()
    Image.new("RGB", size, colour).save(out, "JPEG", **options)
    return out.getvalue()


def filled(pattern, length):
    return (pattern * length)[:length]


def at_their_limits(pattern):
    return {f.name: filled(pattern, f.limit) for f in RESOURCE_FIELDS if f.shape in ("text", "paragraph")}


def holder(name, /, **fields):
    return record(entry("resources", "enrolled", 0, subject(name), **{"name": name, **fields}))
