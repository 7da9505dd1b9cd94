"""Seeded, believable and unbelievable runs of entries about one resource."""

from dataclasses import replace
from uuid import UUID

from app.rules.core import times
from app.rules.core.roles import ROLES
from app.rules.demob.holds import WAIVABLE
from app.rules.demob.plan_blocks import RATINGS
from tests.support.cast import ENGINE, START, at, author, entry

EVERYONE = author(" ".join(ROLES), "Everyone")
UNITS = ("supply", "time", "ground_support")


def rules(random):
    limits = {"latest_arrival": random.choice(("22:00", "20:30")), "day_starts": random.choice(("05:00", "06:30"))}
    needs = {name: random.random() < 0.5 for name in ("needs_ics214", "needs_briefing")}
    hours = {"rest_hours": random.choice((0, 8, 10.5)), "check_in_hours": random.choice((0, 2, 3))}
    return {"ratings": random.choice(list(RATINGS)), **limits, **needs, **hours}


def itinerary(random, around):
    given = {
        "last_shift_end": times.later(around, minutes=random.randint(-900, 900)),
        "travel_hours": random.choice((0, 0.75, 3, 7.33, 16, 20)),
        "overnight": random.random() < 0.2,
        "home_zone": random.choice(("America/Denver", "America/New_York", "America/Phoenix", "Australia/Lord_Howe")),
        "eta": random.choice((None, None, times.later(around, minutes=random.randint(0, 2000)))),
    }
    return {name: value for name, value in given.items() if random.random() < 0.85}


def data_by_kind(random, earlier):
    """Makes up the data of each kind of entry that a check-out turns on."""
    units = random.sample(UNITS, random.randint(0, 2))
    return {
        "checked_in": {"name": "Engine 12", "vehicle": True},
        "corrected": {random.choice(("agency", "leader")): random.choice(("A", "B", None))},
        "struck": {"entry": random.choice(earlier).id} if earlier else None,
        "release_approved": {},
        "approval_relayed": {"approved_by": "Chief Reyes"},
        "checkout_opened": {"units": units, "unticked": random.sample(UNITS, random.randint(0, 1))},
        "signed_off": {"unit": random.choice(UNITS)},
        "signed_on_paper": {"unit": random.choice(UNITS), "signed_by": "Walt"},
        "inspected": {"failed": random.sample(range(1, 18), random.choice((0, 0, 1, 2)))},
        "declared_surplus": {},
        "shift_started": {},
        "shift_ended": {},
        "went_off_site": {},
        "back_on_site": {},
        "seen": {},
        "checked_out": {},
        "release_signed": {},
        "shift_worked": {"start": at(random.choice((-600, 70))), "end": at(random.choice((-500, 5, 90)))},
        "kept_back": {"reason": "Only medic"},
        "no_longer_critical": {},
        "accounted_for": {"missing": random.random() < 0.3}
        | random.choice(({}, {"saw": [e.id for e in earlier[-2:]]})),
        "sign_refused": {"unit": random.choice(UNITS), "reason": "Not yet"},
        "property_issued": {"unit": "supply", "item": "Pump"},
        "property_settled": {"issue": random.choice(earlier).id, "outcome": "Lost"} if earlier else None,
        "rules_applied": rules(random),
        "travel_planned": itinerary(random, START),
        "waived": {"holds": random.sample(WAIVABLE, 2), "reason": "Weather"},
        "rating_asked": {},
        "briefed": {},
        "released": {},
        "arrived_home": {},
    }


def story(random, length, about=ENGINE, same_minutes=False):
    """It starts with a check-in. Only steps are struck, as on a phone."""
    entries = []
    for minute in range(length):
        steps = [each for each in entries[1:] if each.kind not in ("struck", "corrected")]
        options = {kind: data for kind, data in data_by_kind(random, steps).items() if data is not None}
        kind = random.choice([*options, "checked_in"]) if entries else "checked_in"
        if kind == "checked_in" and random.random() < 0.3:
            options[kind]["checked_in_at"] = at(random.randint(0, minute))
        made = entry(EVERYONE, kind, minute // 3 if same_minutes else minute, about, **options[kind])
        entries.append(replace(made, id=str(UUID(int=random.getrandbits(128)))))
    return entries


def as_sent(made):
    return {"id": made.id, "kind": made.kind, "subject": made.subject, "at": made.at, "by": "", "data": made.data}
