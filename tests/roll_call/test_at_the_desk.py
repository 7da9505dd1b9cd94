"""Roll calls at the desk."""

from app.rules.engine.validation import ROSTER
from app.store import clock, log
from tests.support.cast import ANA, TEAM, at, author, sent


def test_the_roster_gives_the_number_of_someone_who_checked_in_at_a_kiosk(app, desk, join):
    with app.app_context():
        log.append(ROSTER, author("resources"), [sent("enrolled", ANA, name="Ana", contact="555-0142")])
    join("kiosk").send(sent("checked_in", ANA, name="Ana"))
    desk.submit("roll-call/roll_call_started")
    assert "555-0142" in desk.open("roll-call").text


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
