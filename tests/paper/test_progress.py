from contextvars import copy_context

from app.paper.kit import progress
from app.paper.kit.preparer import Preparer
from app.paper.resources import ics211
from app.store.incidents import Incident
from tests.support.cast import START, entry, record, subject


def told_during(work):
    told, context = [], copy_context()
    context.run(progress.listener.set, lambda *heard: told.append(heard))
    context.run(work)
    return told


def test_a_long_list_tells_of_its_lines_and_then_its_pages_and_never_goes_back():
    resources = [record(entry("recorder", "checked_in", 0, subject(str(n)), name=f"E {n}")) for n in range(400)]
    incident = Incident(subject("fire"), "Cedar Ridge Fire", "", "UTC", START, False)
    words, done = zip(*told_during(lambda: ics211.render(incident, resources, Preparer("", "", START))), strict=True)
    assert ": line 1 of " in words[0]
    assert ": page " in words[-1]
    assert list(done) == sorted(done)
    assert done[-1] > 0.9


def test_a_loop_inside_another_fills_its_items_stretch():
    told = told_during(lambda: [list(progress.through(range(50), "Page")) for _ in progress.through(range(20), "File")])
    assert [round(done, 3) for words, done in told if words == "Page 26 of 50"][:2] == [0.025, 0.075]
