"""The board, duplicates, what needs attention, closing, the package and the read-only API."""

import hashlib
import io
import json
import re
import zipfile

import jsonschema
import pytest

from app import practice
from app.rules import times
from app.rules.admission import ROSTER
from app.store import clock, log, records
from tests.cast import ANA, ENGINE, TEAM, at, author, sent, subject
from tests.paper.reading import pdf_text
from tests.server.test_desk_work import step

TWIN = subject("Twin")


@pytest.fixture
def gate(join, monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: at(60))
    phone = join("recorder resources ground_support")
    phone.send(
        sent("checked_in", TEAM, name="Task Force 2", formation="task_force", personnel=6),
        sent("checked_in", ANA, name="Ana", team=TEAM),
        sent("checked_in", name="Engine 12", vehicle=True, personnel=3, team=TEAM),
    )
    return phone


@pytest.fixture
def racks(app, incident, desk, gate):
    for name, kind in {"North Staging": "staging", "Division A": "division", "Division B": "division"}.items():
        desk.submit("racks/new", name=name, kind=kind)
    with app.app_context():
        return {rack["name"]: key for key, rack in records.plan(incident.id)["operations"]["racks"].items()}


def rack_text(desk, name):
    text = desk.open("board").text.partition("Form a team")[2]
    return re.search(
        rf"{name} \d+ (?:people|person) Move here(.*?)(?:[A-Z]\w+ \w+ \d+ (?:people|person) Move here|$)", text
    )[1]


def move(desk, rack, *subjects, page=None):
    return desk.send(page or desk.open("board"), f"{desk.base}board/move", rack=rack, r=list(subjects))


def test_a_team_moves_as_one_less_a_member_that_is_out_of_service(desk, racks, gate):
    assert "Task Force 2" in rack_text(desk, "North Staging")
    assert "Now Engine 12: available, North Staging" in desk.open(f"board/status?r={ENGINE}").text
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


def test_a_move_from_a_board_that_missed_another_move_is_flagged(desk, racks, gate, resources, monkeypatch):
    stale = desk.open("board")
    monkeypatch.setattr(clock, "now", lambda: at(61))
    gate.send(sent("status_changed", ENGINE, 61, status="assigned", rack=racks["Division A"], saw=[]))
    move(desk, racks["Division B"], ENGINE, page=stale)
    assert resources()["Engine 12"]["flags"] == ["conflict:assignment"]
    move(desk, racks["Division A"], ENGINE)
    assert resources()["Engine 12"]["flags"] == []


def test_forming_and_splitting_teams_changes_no_head_count(desk, gate):
    gate.send(sent("checked_in", TWIN, name="Tender 4", vehicle=True, personnel=2))
    desk.submit(f"teams/new?r={ENGINE}&r={TWIN}", name="Water Group")
    assert "8 people here now" in desk.open("resources").text
    assert re.search("Water Group.*?5 .*2 members", desk.open("board").text)
    desk.submit(f"resources/{TEAM}/split", members=[ANA])
    assert "8 people here now" in desk.open("resources").text


def test_a_merge_carries_every_entry_even_a_late_one_and_an_unmerge_takes_them_back(desk, gate, resources):
    gate.send(sent("checked_in", TWIN, -30, name="engine 12", vehicle=True, personnel=3, contact="555-0112"))
    gate.send(sent("checked_in", subject("Rider"), name="Rider", aboard=TWIN))
    before = gate.records()
    assert "9 people here now" in desk.open("resources").text
    compare = next(link for link in desk.open("attention").links if "/duplicates/" in link)
    for _ in range(2):
        desk.submit(compare, keep=ENGINE)
        assert ("6 people here now" in desk.open("resources").text, "duplicate" in desk.open("attention").text) == (
            True,
            False,
        )
        engine = gate.records()[ENGINE]
        assert (engine["fields"]["contact"], engine["fields"]["checked_in_at"], engine["flags"]) == (
            "555-0112",
            at(-30),
            [],
        )
        gate.send(sent("inspected", TWIN, 50, failed=[8]))
        assert "failed: Brakes" in desk.open(f"resources/{ENGINE}").text
        desk.send(desk.open(f"resources/{ENGINE}"), f"{desk.base}resources/{TWIN}/unmerge")
        after = gate.records()
        assert [after[ENGINE][key] for key in ("fields", "steps")] == [
            before[ENGINE][key] for key in ("fields", "steps")
        ]
        assert after[TWIN]["stage"] == "checked_in"
    desk.submit(compare)
    assert "duplicate" not in desk.open("attention").text
    assert gate.send(sent("merged", TWIN, into=ENGINE)) == ["held"]


def test_each_concern_is_listed_with_its_remedy_and_a_correction_ends_it(desk, gate, monkeypatch):
    gate.send(
        sent("corrected", TWIN, name="Crew 9", expected_at=at(0)),
        sent("corrected", TEAM, 1, last_work_day="2026-07-06"),
    )
    step(desk, "shift_started", TEAM)
    monkeypatch.setattr(clock, "now", lambda: at(60 + 17 * 60))
    said = ("Expected at Jul 04 08:00, and not here", "Too little rest for 2:1", "1 resource near the last work day")
    assert [desk.open("attention").text.count(words) for words in said] == [1, 1, 1]
    step(desk, "shift_worked", TEAM, start=["0900", "2026-07-04"], end=["1700", "2026-07-04"])
    gate.send(sent("corrected", TWIN, 2, expected_at=at(5000)), sent("corrected", TEAM, 2, last_work_day="2026-07-20"))
    assert [desk.open("attention").text.count(words) for words in said] == [0, 0, 0]
    assert (
        "must end after"
        in step(desk, "shift_worked", TEAM, start=["1700", "2026-07-04"], end=["0900", "2026-07-04"]).text
    )


def test_a_member_reads_back_its_own_log_and_nobody_elses(join, gate):
    mine, other = join("member"), join("member")
    mine.send(sent("activity_noted", ANA, 5, activity="Cut line to the creek"))
    assert ["the creek" in json.dumps(phone.records()) for phone in (mine, other, gate)] == [True, False, True]


def test_closing_warns_of_who_is_not_home_and_keeps_late_entries(desk, gate, resources, monkeypatch):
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


def test_someone_reported_missing_with_no_roll_call_needs_attention_until_found(desk, gate):
    gate.send(sent("accounted_for", ANA, 30, missing=True))
    assert "Ana Reported missing" in desk.open("attention").text
    assert ("Missing: Ana" in desk.open("board").text, "Reported missing: Ana" in desk.open("close").text) == (
        True,
        True,
    )
    desk.submit(f"roll-call/answer/{ANA}")
    assert "Reported missing" not in desk.open("attention").text


def test_no_page_shows_someone_missing_as_merely_here_or_as_having_answered(desk, gate, join, resources):
    gate.send(sent("accounted_for", ANA, 30, missing=True))
    assert "Ana Reported missing" in desk.open("").text.partition("Latest")[2]
    assert "Answered" not in desk.open(f"resources/{ANA}").text
    assert "Missing Checked in" in desk.open(f"resources/{TEAM}").text
    assert "1 line." in desk.open("resources?show=missing").text
    assert "Nothing was struck" in desk.open(f"resources/{ANA}/strike/{resources()['Ana']['steps'][0]['id']}").text
    assert "Left without checking out: Ana" in desk.submit(f"demobilize/left?r={ANA}").text
    assert "Missing: Ana" in desk.open("road").text
    desk.submit(f"check-in/{ANA}")
    assert (len(resources()["Ana"]["past_tours"]), "Ana Reported missing" in desk.open("attention").text) == (1, True)


def test_someone_is_reported_missing_from_their_own_page_and_every_paper_says_so(desk, gate, join):
    assert "Reported missing: Ana" in step(desk, "missing", ANA).text
    assert all("1 reported missing" in desk.open(page).text for page in ("", "roll-call"))
    assert ANA not in desk.open(f"demobilize/left?r={TEAM}").forms[""].getlist("members")
    blank = pdf_text(desk.get(f"ics221.pdf?r={TEAM}").data)
    assert ("Task Force 2" in blank, "REPORTED MISSING, and not found: Ana" in blank) == (True, True)
    command = join("command demob")
    command.send(*(sent("release_approved", each, 40) for each in (TEAM, ANA, ENGINE)))
    for paper in ("ics211", "files/ics219", "ics238", "final-releases", "manifests"):
        assert "REPORTED MISSING" in " ".join(pdf_text(desk.get(f"{paper}.pdf").data).split()), paper
    assert "Missing: Ana" in desk.open("release-lists").text
    command.send(sent("released", TEAM, 41))
    assert "REPORTED MISSING, and not found: Ana" in pdf_text(desk.get(f"ics221.pdf?r={TEAM}").data)
    assert "Missing: Ana" in desk.get("on-the-road.csv").text
    assert "Found by Morgan Tate" in step(desk, "found", ANA).text


def test_the_list_of_incidents_says_which_are_closed(desk):
    assert "Closed" not in desk.open("/incidents").text
    desk.submit("close")
    assert "Cedar Ridge Fire Closed" in desk.open("/incidents").text


def test_the_roster_gives_the_number_of_someone_who_checked_in_at_a_kiosk(app, desk, join):
    with app.app_context():
        log.append(ROSTER, author("resources"), [sent("enrolled", ANA, name="Ana", contact="555-0142")])
    join("kiosk").send(sent("checked_in", ANA, name="Ana"))
    desk.submit("roll-call/roll_call_started")
    assert "555-0142" in desk.open("roll-call").text


def test_striking_the_check_in_of_someone_missing_finds_nobody(desk, join):
    arrival = sent("checked_in", ANA, name="Ana")
    join("recorder resources").send(
        arrival, sent("accounted_for", ANA, 30, missing=True), sent("struck", ANA, 31, entry=arrival["id"])
    )
    assert "Reported missing" in desk.open("attention").text
    closing = desk.open("close").text
    assert ("Close it anyway" in closing, "Everyone on the list is home" in closing) == (True, False)
    assert "Found: Ana" in step(desk, "found", ANA).text
    assert "Reported missing" not in desk.open("attention").text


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


def test_splitting_a_short_team_finds_nobody_until_the_change_is_confirmed_and_counted(desk, gate, monkeypatch):
    desk.submit("roll-call/roll_call_started")
    monkeypatch.setattr(clock, "now", lambda: at(62))
    gate.send(sent("accounted_for", TEAM, 61, people=5))
    desk.submit(f"resources/{TEAM}/split", members=[ANA])
    page = desk.open("roll-call").text
    assert all(words in page for words in ("1 of 6 people unaccounted", "changed from 6 to 5", "Taken out of its team"))
    assert "earlier" not in gate.records()[TEAM]
    monkeypatch.setattr(clock, "now", lambda: at(63))
    assert "1 of 6 people" in desk.submit(f"roll-call/confirm/{TEAM}", reason="Ana left at dawn", people="5").text
    assert "All 6 people" in desk.submit(f"roll-call/answer/{ANA}").text
    assert "6 to 5. Confirmed by" in desk.get("files/roll-calls.csv").text


def test_a_count_above_the_list_is_pointed_out(desk, gate):
    desk.submit("roll-call/roll_call_started")
    gate.send(sent("accounted_for", TEAM, 61, people=8))
    assert "Task Force 2 counted 8, with 6 on the list" in desk.open("roll-call").text
    assert '"Accounted for",6,8,2,' in desk.get("files/roll-calls.csv").text


def test_each_scope_keeps_its_own_timer(desk, racks):
    desk.submit("roll-call/roll_call_timer", minutes="30")
    page = desk.submit("roll-call/roll_call_timer", minutes="10", rack=racks["Division A"])
    assert all(words in page.text for words in ("Everyone, every 30 min", "Division A, every 10 min"))
    page = desk.submit(f"roll-call/roll_call_timer?rack={racks['Division A']}", minutes="")
    assert ("every 30 min" in page.text, "every 10 min" in page.text) == (True, False)


def test_a_merge_that_would_lose_someone_is_refused(desk, gate, join):
    phone = join("demob recorder")
    for why, kind, data in (
        ("as released", "released", {}),
        ("as off site", "went_off_site", {}),
        ("or remote", "corrected", {"remote": True}),
        ("reported missing", "accounted_for", {"missing": True}),
    ):
        twin = subject(why)
        phone.send(sent("checked_in", twin, name="Ana"), sent(kind, twin, 5, **data))
        assert why in desk.open(f"duplicates/{ANA}/{twin}").text
        assert all(why in desk.submit(f"duplicates/{ANA}/{twin}", keep=keep).text for keep in (ANA, twin))
    assert "struck" not in {each["stage"] for each in gate.records().values()}


def test_one_who_came_back_as_a_new_record_can_be_merged(desk, gate, join):
    join("demob recorder").send(sent("checked_in", TWIN, -90, name="Ana"), sent("released", TWIN, -30))
    desk.submit(f"duplicates/{ANA}/{TWIN}", keep=ANA)
    assert (gate.records()[ANA]["stage"], len(gate.records()[ANA]["past_tours"])) == ("checked_in", 1)


def test_a_release_that_the_merge_had_not_heard_of_is_flagged_and_releases_nobody(desk, gate, join, monkeypatch):
    gate.send(sent("checked_in", TWIN, name="Ana"))
    desk.submit(f"duplicates/{ANA}/{TWIN}", keep=ANA)
    monkeypatch.setattr(clock, "now", lambda: at(70))
    join("demob").send(sent("released", TWIN, 5))
    assert (gate.records()[ANA]["stage"], gate.records()[ANA]["flags"]) == ("checked_in", ["duplicate_left"])
    assert "duplicate had left" in desk.open("attention").text


def test_a_merge_during_a_call_lends_the_survivor_neither_its_answer_nor_its_number(desk, gate, monkeypatch):
    gate.send(sent("checked_in", TWIN, 1, name="Engine 12", vehicle=True, personnel=2))
    desk.submit("roll-call/roll_call_started")
    monkeypatch.setattr(clock, "now", lambda: at(63))
    gate.send(sent("accounted_for", TWIN, 61, people=2))
    desk.submit(f"duplicates/{ENGINE}/{TWIN}", keep=ENGINE)
    page = desk.open("roll-call").text
    assert all(words in page for words in ("6 of 8 people", "Engine 12 No answer 3 people", "Merged into another"))
