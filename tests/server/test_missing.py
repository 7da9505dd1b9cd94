"""Someone who is reported missing, on every page and paper of the desk."""

from tests.cast import ANA, ENGINE, TEAM, sent
from tests.paper.reading import pdf_text
from tests.server.test_desk_work import step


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
