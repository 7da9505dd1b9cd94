"""A phone and the server group mileage into the same legs, and void the same entries."""

from random import Random

from app.rules.core.entry import Entry
from app.rules.core.record import as_step
from app.rules.engine.strikes import find_strikes
from app.rules.ordering.road_logs import legs
from tests.support.cast import ENGINE, at
from tests.support.office import CHIEF
from tests.support.twin import call_all


def any_log(random):
    entries = []
    for number in range(random.randint(1, 12)):
        data = {"day": random.choice(["2026-07-04", "2026-07-05"]), "start": random.choice([0, 0, 1000])}
        data |= random.choice([{}, {"end": 1050}]) | random.choice([{}, {}, {"vehicle": "E-12"}, {"vehicle": "e12"}])
        data |= random.choice([{}, {"route": "Out"}, {"route": "Home"}])
        data |= random.choice([{}, {}, {"finishes": str(random.randint(0, number))}])
        kind = "mileage_logged"
        if entries and random.random() < 0.3:
            kind = "struck"
            data = {"entry": random.choice(entries).id} | random.choice([{}, {}, {"reason": "Undone at once"}])
        moment = at(number)
        entries.append(
            Entry(
                id=str(number),
                kind=kind,
                subject=ENGINE,
                at=moment,
                data=data,
                author=CHIEF,
                received=moment,
                claimed=moment,
            )
        )
    return entries


def test_legs_and_strikes_agree():
    random = Random(7)
    logs = [any_log(random) for _ in range(400)]
    histories = [[as_step(entry, entry.data) for entry in entries] for entries in logs]
    on_the_phone = call_all([["legs", steps] for steps in histories])
    assert [[leg["steps"] for leg in found] for found in on_the_phone] == [
        [leg.steps for leg in legs(steps)] for steps in histories
    ]
    struck = [sorted(find_strikes(entries).struck) for entries in logs]
    assert call_all([["struckIn", steps] for steps in histories]) == struck
