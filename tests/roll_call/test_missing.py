"""Someone who is reported missing, on every page and paper of the desk."""

import csv

import pytest

from tests.resources.test_desk_work import step
from tests.support.cast import ANA, ENGINE, TEAM, sent, subject
from tests.support.reading import pdf_text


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
    assert "Missing In" in desk.open(f"resources/{TEAM}").text
    for form in (f"board/change?r={ANA}", f"resources/{TEAM}/split", f"teams/new?r={ANA}&r={ENGINE}"):
        assert "Ana (REPORTED MISSING)" in desk.open(form).text
    assert "1 line." in desk.open("resources?show=missing").text
    assert "Nothing was voided" in desk.open(f"resources/{ANA}/strike/{resources()['Ana']['steps'][0]['id']}").text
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


@pytest.mark.parametrize("struck_at", [29, 31], ids=["struck first", "reported first"])
def test_a_strike_that_crosses_a_report_of_missing_leaves_them_in_their_team(desk, gate, join, resources, struck_at):
    arrival = resources()["Ana"]["steps"][0]["id"]
    gate.send(sent("struck", ANA, struck_at, entry=arrival))
    join("operations").send(sent("accounted_for", ANA, 30, missing=True))
    ana = resources()["Ana"]
    assert (ana["stage"], ana["flags"], ana["fields"]["team"]) == ("checked_in", ["struck_while_missing"], TEAM)
    assert "Ana is held. Reported missing" in desk.open(f"demobilize/checked_out?r={TEAM}").text
    assert "Found: Ana" in step(desk, "found", ANA).text
    assert resources()["Ana"]["stage"] == "checked_in"
    desk.submit(f"resources/{ANA}/strike/{arrival}")
    assert (resources()["Ana"]["stage"], resources()["Ana"]["flags"]) == ("struck", [])


def test_a_report_of_missing_revives_no_strike_that_left_a_check_in_standing(gate, resources):
    mistaken = sent("checked_in", ANA, 10, name="Ana", remote=True)
    gate.send(mistaken, sent("struck", ANA, 11, entry=mistaken["id"]), sent("accounted_for", ANA, 30, missing=True))
    ana = resources()["Ana"]
    assert (list(ana["struck"]), ana["flags"], "remote" in ana["fields"]) == ([mistaken["id"]], [], False)


def test_a_report_made_again_after_a_restore_names_them_and_goes_with_the_finding_of_the_first(desk, gate):
    bo, first = subject("Bo"), subject("the lost report")
    gate.send(sent("accounted_for", bo, 30, missing=True, saw=[first], name="Bo Lund", first_by="Morgan Tate"))
    assert "Bo Lund Reported missing" in desk.open("attention").text
    assert "Bo Lund, by Morgan Tate at" in desk.open(f"resources/{bo}").text
    gate.send(sent("accounted_for", bo, 40, saw=[first]))
    assert "Reported missing" not in desk.open("attention").text


def test_the_export_says_when_someone_was_reported_missing_and_found(desk, gate, now):
    gate.send(sent("accounted_for", ANA, 20, missing=True), sent("accounted_for", ANA, 25))
    now(60)
    desk.submit("roll-call/roll_call_started")
    page = desk.open("roll-call").text
    assert ("Here" in page, "Found" in page, "on record" in page) == (True, False, False)
    now(70)
    gate.send(sent("accounted_for", ANA, 65, missing=True))
    assert "Found" in desk.open("roll-call").text
    desk.submit(f"roll-call/answer/{ANA}")
    rows = csv.DictReader(desk.get("files/roll-calls.csv").data.decode("utf-8-sig").splitlines())
    told = [(row["Result"], row["Reported missing"], row["Found"]) for row in rows if row["Resource"] == "Ana"]
    assert told == [
        ("Accounted for", "2026-07-04 09:05", "2026-07-04 09:10"),
        ("Reported missing, then found", "2026-07-04 08:20", "2026-07-04 08:25"),
    ]
