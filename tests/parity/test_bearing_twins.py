"""The phone and the desk agree on which news bears on an action."""

from itertools import product

from app.rules.core.entry import Entry
from app.rules.engine.bearing import bears_on
from app.rules.engine.declaration import declaration
from tests.support.cast import ENGINE, at, author
from tests.support.twin import call_all

VARIANTS = [
    ("accounted_for", {"missing": True}),
    ("accounted_for", {"people": 2}),
    ("corrected", {"team": None}),
    *(("corrected", {"agency": agency, "was": {"agency": agency}}) for agency in ("Alder", "Birch")),
    *(("travel_planned", {name: 2}) for name in ("travel_hours", "destination")),
    ("travel_planned", {"travel_hours": 3}),
    *product(("signed_off", "sign_refused"), ({"unit": "supply"}, {"unit": "finance"})),
]


def as_entry(kind, data):
    return Entry("", kind, ENGINE, at(0), data, author("recorder"), at(0), at(0))


def test_for_every_pair_of_kinds():
    every = [*((kind, {}) for kind in declaration()["kinds"]), *VARIANTS]
    declared = {name: declaration()[name] for name in ("kinds", "heeds")}
    said = [{"kind": kind, "data": data} for kind, data in every]
    [on_the_phone] = call_all([["bearings", said, declared]])
    at_the_desk = [[bears_on(as_entry(*news), as_entry(*action)) for news in every] for action in every]
    assert on_the_phone == at_the_desk
    assert {answer for row in at_the_desk for answer in row} == {True, False}
