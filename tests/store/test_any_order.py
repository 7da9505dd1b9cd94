"""Any order, batching and repetition of the same entries gives the same records."""

from random import Random
from uuid import UUID

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from app.store import clock, incidents, log, records
from tests.support.cast import at
from tests.support.stories import EVERYONE, as_sent, story


def delivered(batches):
    incident = incidents.start("Any order", "UTC")
    for batch in batches:
        receipts = log.append(incident.id, EVERYONE, batch, received=at(60))
        assert {receipt["status"] for receipt in receipts} == {"recorded"}
    return {record["id"]: record for record in records.resources(incident.id)}, records.version(incident.id)


@settings(derandomize=True, max_examples=60, deadline=None, suppress_health_check=list(HealthCheck))
@given(seed=st.integers(0, 2**32), data=st.data())
def test_any_order_and_repetition_gives_the_same_records(store, monkeypatch, seed, data):
    monkeypatch.setattr(clock, "now", lambda: at(60))
    random = Random(seed)
    stories = [story(random, 10, str(UUID(int=n)), same_minutes=True) for n in range(3)]
    entries = [as_sent(entry) for entries in stories for entry in entries]
    repeats = data.draw(st.lists(st.sampled_from(entries), max_size=15))
    shuffled, size = data.draw(st.permutations(entries + repeats)), data.draw(st.integers(2, 20))
    batches = [shuffled[start : start + size] for start in range(0, len(shuffled), size)]
    assert delivered(batches) == (delivered([entries])[0], len(entries))
