"""Merging duplicates at the desk, and taking a merge back."""

from app.rules.core.roles import DESK
from app.store import clock, log, records
from tests.support.cast import ANA, ENGINE, at, author, sent, subject

TWIN = subject("Twin")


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


def test_a_merge_that_would_lose_someone_is_refused(desk, gate, join):
    phone = join("demob recorder")
    for why, kind, data in (
        ("as released", "released", {}),
        ("as off site", "went_off_site", {}),
        ("reported missing", "accounted_for", {"missing": True}),
    ):
        twin = subject(why)
        phone.send(sent("checked_in", twin, name="Ana"), sent(kind, twin, 5, **data))
        assert why in desk.open(f"duplicates/{ANA}/{twin}").text
        assert all(why in desk.submit(f"duplicates/{ANA}/{twin}", keep=keep).text for keep in (ANA, twin))
    assert "struck" not in {each["stage"] for each in gate.records().values()}


def test_a_merge_with_a_remote_duplicate_leaves_them_on_site(desk, gate):
    gate.send(sent("checked_in", TWIN, name="Ana"), sent("corrected", TWIN, 5, remote=True))
    desk.submit(f"duplicates/{ANA}/{TWIN}", keep=ANA)
    assert gate.records()[ANA]["presence"] == "on_site"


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


def test_a_merge_that_would_close_a_circle_is_held(store, incident, now):
    desk = author(f"recorder {DESK}")
    log.append(incident.id, desk, [sent("checked_in", each, name="Ana") for each in (ANA, TWIN)])
    merges = [sent("merged", ANA, 1, into=ANA), sent("merged", TWIN, 2, into=ANA), sent("merged", ANA, 3, into=TWIN)]
    statuses = [log.append(incident.id, desk, [merge])[0]["status"] for merge in merges]
    assert statuses == ["held", "recorded", "held"]
    assert records.resource(incident.id, ANA)["presence"] == "on_site"
