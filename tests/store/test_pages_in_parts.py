"""Pages go through a large incident a few families at a time. They must say what one reading of it all says."""

import re

import pytest

from app import practice
from app.rules.resources.headcount import Teams
from app.rules.roll_call import tally
from app.store import clock, log, records
from tests.support.cast import author, sent, subject

PAGES = (
    *("resources", "resources?sort=-people", "resources?show=present&kind=Engine", "resources?show=namesakes"),
    *("board", "board?q=engine", "roll-call", "release-lists", "road", "demobilize", "property", "tracking"),
    *("tracking?sort=agency", "paperwork", "close", "claims", "action-plan/1/ics201"),
)
EVERYONE = author("recorder resources command")


@pytest.fixture
def practised(app, desk, monkeypatch):
    with app.app_context():
        incident = practice.make(60)
        twins = [sent("checked_in", subject(f"twin {n}"), name="Kit Ames") | {"at": clock.now()} for n in (1, 2)]
        call = sent("roll_call_started", incident.id) | {"at": clock.now()}
        log.append(incident.id, EVERYONE, [*twins, call], all_or_nothing=True)
    now = clock.now()
    monkeypatch.setattr(clock, "now", lambda: now)
    desk.base = f"/incidents/{incident.id}/"
    return incident


def test_a_page_is_the_same_in_small_parts_and_none_holds_the_whole_incident(app, desk, practised, monkeypatch):
    whole = {page: desk.open(page) for page in PAGES}
    with app.app_context():
        teams, operations = Teams(records.resources(practised.id)), records.plan(practised.id)["operations"]
    result = tally.take(teams, tally.calls(operations, clock.now())[0], operations["racks"])
    monkeypatch.setattr(records, "PAGE", 3)
    monkeypatch.delattr(records, "resources")
    for page, before in whole.items():
        after = desk.open(page)
        assert (after.text, after.links) == (before.text, before.links), page
    assert f"{teams.count().resources} resources and {teams.count().people} people" in whole["resources"].text
    assert f"{result.unaccounted} of {result.people} people unaccounted for" in whole["roll-call"].text
    wanted = [line.resource["id"] for line in result.lines if line.status != "accounted"]
    assert re.findall(r"/resources/(\S{36})", " ".join(whole["roll-call"].links)) == wanted
    assert whole["resources?show=namesakes"].text.count("Kit Ames") == 2


def test_one_that_changes_while_the_incident_is_gone_through_is_not_missed(store, incident, monkeypatch):
    cast = [subject(str(number)) for number in range(5)]
    log.append(incident.id, EVERYONE, [sent("checked_in", each, name=each) for each in cast])
    monkeypatch.setattr(records, "PAGE", 2)
    going = records.each_resource(incident.id)
    seen = [next(going)]
    log.append(incident.id, EVERYONE, [sent("corrected", each, 5, agency="Pine Hollow") for each in cast])
    latest = {each["id"]: each["fields"].get("agency") for each in (*seen, *going)}
    assert latest == dict.fromkeys(cast, "Pine Hollow")
