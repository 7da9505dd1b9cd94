"""The board, what needs attention, closing, the package and the read-only API."""

import hashlib
import io
import json
import re
import zipfile

import jsonschema
import pytest

from app import practice
from app.rules.core import times
from app.store import clock, records
from tests.resources.test_desk_work import step
from tests.support.cast import ANA, ENGINE, TEAM, at, sent, subject

TWIN = subject("Twin")


def rack_text(desk, name):
    text = desk.open("board").text.partition("Form a team")[2]
    count = r"\d+ (?:people|person) in · \d+ resources? (?:· \d+ with no head count )?Move here"
    return re.search(rf"{name} {count}(.*?)(?:[A-Z]\w+ \w+ {count}|$)", text)[1]


def move(desk, rack, *subjects, page=None):
    return desk.send(page or desk.open("board"), f"{desk.base}board/move", rack=rack, r=list(subjects))


def test_a_team_moves_as_one_less_a_member_that_is_out_of_service(desk, racks, gate):
    assert "Task Force 2" in rack_text(desk, "North Staging")
    assert "Engine 12 is available, in North Staging" in desk.open(f"board/status?r={ENGINE}").text
    desk.submit(f"board/status?r={ENGINE}", status="mechanical", back_at=["1400", ""])
    move(desk, racks["Division A"], TEAM)
    assert all(words in rack_text(desk, "Division A") for words in ("Task Force 2", "1 member", "Assigned"))
    move(desk, racks["Division B"], ENGINE)
    assert "Out: mechanical, back Jul 04 14:00" in rack_text(desk, "Division B")
    assert gate.records()[ANA]["steps"][-1]["data"]["rack_name"] == "Division A"
    assert "Division A" in desk.open(f"resources/{ANA}").text


def test_an_assignment_planned_for_later_moves_nothing(desk, racks):
    desk.submit(f"board/plan?r={TEAM}", rack=racks["Division B"], starts=["1800", ""])
    assert "Available Planned: Division B, Jul 04 18:00" in rack_text(desk, "North Staging")


def test_a_move_from_a_board_that_missed_another_move_is_not_saved(desk, racks, gate, resources, monkeypatch):
    stale = desk.open("board")
    monkeypatch.setattr(clock, "now", lambda: at(61))
    gate.send(sent("status_changed", ENGINE, 61, status="assigned", rack=racks["Division A"], saw=[]))
    move(desk, racks["Division B"], ENGINE, page=stale)
    assert "Engine 12" in rack_text(desk, "Division A")
    move(desk, racks["Division B"], ENGINE)
    assert "Engine 12" in rack_text(desk, "Division B")
    assert resources()["Engine 12"]["flags"] == []


def test_forming_and_splitting_teams_changes_no_head_count(desk, gate):
    gate.send(sent("checked_in", TWIN, name="Tender 4", vehicle=True, personnel=2))
    desk.submit(f"teams/new?r={ENGINE}&r={TWIN}", name="Water Group")
    assert "8 people here now" in desk.open("resources").text
    assert re.search("Water Group.*?5 .*2 members", desk.open("board").text)
    desk.submit(f"resources/{TEAM}/split", members=[ANA])
    assert "8 people here now" in desk.open("resources").text


def test_each_concern_is_listed_with_its_remedy_and_a_correction_ends_it(by_ics221, desk, gate, monkeypatch):
    gate.send(
        sent("corrected", TWIN, name="Crew 9", expected_at=at(0)),
        sent("corrected", TEAM, 1, last_work_day="2026-07-06"),
    )
    step(desk, "shift_started", TEAM)
    monkeypatch.setattr(clock, "now", lambda: at(60 + 17 * 60))
    said = ("Expected at Jul 04 08:00, and not here", "Too little rest for 2:1", "1 resource near the last work day")
    assert [desk.open("attention").text.count(words) for words in said] == [1, 1, 1]
    desk.confirm(step(desk, "shift_worked", TEAM, start=["0900", "2026-07-04"], end=["1700", "2026-07-04"]))
    gate.send(sent("corrected", TWIN, 2, expected_at=at(5000)), sent("corrected", TEAM, 2, last_work_day="2026-07-20"))
    assert [desk.open("attention").text.count(words) for words in said] == [0, 0, 0]
    assert (
        "must end after"
        in step(desk, "shift_worked", TEAM, start=["1700", "2026-07-04"], end=["0900", "2026-07-04"]).text
    )


def test_a_member_reads_back_its_own_log_and_nobody_elses(join, gate):
    mine, other = join("member", "Ana"), join("member")
    mine.send(sent("activity_noted", ANA, 5, activity="Cut line to the creek"))
    assert ["the creek" in json.dumps(phone.records()) for phone in (mine, other, gate)] == [True, False, True]


def test_closing_warns_of_who_is_not_home_and_keeps_late_entries(by_ics221, desk, gate, resources, monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: at(200))
    page = desk.submit("close")
    assert all(words in page.text for words in ("3 resources and members are not home", "Riley Chen", "Tick the box"))
    assert "was closed at" in desk.submit("close", anyway="y").text
    monkeypatch.setattr(clock, "now", lambda: at(201))
    assert gate.send(sent("checked_in", TWIN, name="Late")) == ["recorded"]
    assert ("Late" in resources(), "1 entry has arrived since" in desk.open("").text) == (True, True)


def test_the_package_holds_every_form_the_whole_log_and_true_checksums(app, desk, sign_in):
    with app.app_context():
        incident = practice.make(30)
        entries = records.version(incident.id)
    address = f"/incidents/{incident.id}/package.zip"
    with zipfile.ZipFile(io.BytesIO(desk.get(address).data)) as package:
        files = {name: package.read(name) for name in package.namelist()}
    sums = dict(reversed(line.split("  ")) for line in files.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    forms = {f"forms/{name}.pdf" for name in ("demob-plan", *(f"ics{n}" for n in (211, 212, 214, 219, 221, 225, 238)))}
    assert set(files) > forms | {"lists/resources.xlsx", "lists/time.xlsx", "lists/roll-calls.csv", "log/held.jsonl"}
    assert len([json.loads(line)["author"]["name"] for line in files["log/entries.jsonl"].splitlines()]) == entries
    releases = desk.get(f"/incidents/{incident.id}/release-lists.csv").data
    assert (releases, b'"Final",' in releases) == (files["lists/release-lists.csv"], True)
    assert b'"Owen Ito"' in files["lists/on-the-road.csv"]
    assert sign_in("demob", "Priya").get(address).status_code == 403


def test_a_read_only_token_reads_what_the_description_says_and_writes_nothing(app, desk, gate):
    gate.send(sent("corrected", ENGINE, 1, contact="555-0112"))
    token = re.search(r'id="token">(.*?)<', desk.submit("phones/token", name="County CAD").response.text)[1]
    client, headers = app.test_client(), {"Authorization": f"Bearer {token}"}
    described, answer = client.get("/api/v1/openapi.json").json, client.get("/api/v1/records?limit=2", headers=headers)

    def check(value, schema):
        jsonschema.validate(value, {**schema, "components": described["components"]})

    check(
        answer.json,
        described["paths"]["/api/v1/records"]["get"]["responses"]["200"]["content"]["application/json"]["schema"],
    )
    rest = client.get(f"/api/v1/records?cursor={answer.json['cursor']}", headers=headers)
    assert (answer.json["more"], len(rest.json["records"]), "555-0112" in rest.text) == (True, 1, False)
    entry = sent("checked_in", name="Engine 3", personnel=3, checked_in_at=times.later(at(0)))
    check(entry, {"$ref": "#/components/schemas/Entry"})
    with pytest.raises(jsonschema.ValidationError):
        check(entry | {"data": {"personnel": 3}}, {"$ref": "#/components/schemas/Entry"})
    assert (
        client.post("/api/v1/sync", json={"entries": [entry]}, headers=headers).json["receipts"][0]["status"] == "held"
    )
    routes = {re.sub(r"<\w+:(\w+)>", r"{\1}", rule.rule) for rule in app.url_map.iter_rules() if "/api/" in rule.rule}
    assert routes == {*described["paths"], "/api/v1/openapi.json"}
    desk.submit([link for link in desk.open("phones").links if link.endswith("/revoke")][-1])
    assert client.get("/api/v1/records", headers=headers).status_code == 401


def test_the_list_of_incidents_says_which_are_closed(desk):
    assert "Closed" not in desk.open("/incidents").text
    desk.submit("close")
    assert "Cedar Ridge Fire Closed" in desk.open("/incidents").text


def test_forming_and_splitting_teams_moves_nobody_and_loses_nobody(desk, gate, racks):
    other = subject("Engine 14")
    gate.send(
        sent("corrected", TEAM, 1, assignment="Division A"),
        sent("checked_in", other, name="Engine 14", vehicle=True, personnel=3, assignment="Division B"),
    )
    desk.submit(f"resources/{TEAM}/split", members=[ANA])
    assert "Ana" in rack_text(desk, "Division A")
    desk.submit(f"teams/new?r={TEAM}&r={ENGINE}&r={other}", name="Task Force 9")
    assert ("Task Force 9" in rack_text(desk, "Division A"), "Engine 14" in rack_text(desk, "Division B")) == (
        True,
        True,
    )
    assert "9 people" in desk.open("resources").text


def test_an_emptied_team_leaves_no_card_and_nobody_to_call(desk, gate, racks):
    gate.send(sent("corrected", TEAM, 1, personnel=None))
    desk.submit(f"resources/{TEAM}/split", members=[ANA, ENGINE])
    assert "4 of 4 people" in desk.submit("roll-call/roll_call_started").text
    assert "Task Force 2" not in desk.open("board").text


def test_the_practice_teams_that_answered_the_roll_call_counted_those_on_their_lists(app, desk):
    with app.app_context():
        incident = practice.make(60)
    text = desk.open(f"/incidents/{incident.id}/roll-call").text
    assert "20 of 60 people unaccounted for" in text
    assert "not on the list" not in text


@pytest.mark.parametrize(("name", "part"), [("missing", "Resources"), ("declared_surplus", "Demobilize")])
def test_a_step_of_one_who_stays_is_not_shown_as_demobilizing(by_ics221, desk, join, name, part):
    join("recorder").send(sent("checked_in", ANA, name="Ana"))
    page = desk.get(f"demobilize/{name}?r={ANA}").text
    assert re.findall(r'aria-current="page">.*?</svg>\s*(\w+)', page, re.DOTALL) == [part]


def test_a_flag_is_reviewed_beside_the_entries_that_raised_it(desk, join):
    join("recorder").send(sent("checked_in", ENGINE, name="Engine 12", personnel=3))
    for name, people in (("Gale Norris", 4), ("Remy Cole", 5)):
        join("recorder", name).send(sent("corrected", ENGINE, people, personnel=people, was={"personnel": 3}))
    [review] = [link for link in desk.open("attention").links if "/review" in link]
    assert re.search("Remy Cole.*people: 5.*Gale Norris.*people: 4", desk.open(review).text)
