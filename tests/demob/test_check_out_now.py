"""The check-out on one form, which no page links to and whose address still works."""

import pytest

from app.access import accounts
from app.rules.core import times
from app.store import clock, records
from tests.resources.test_desk_work import step
from tests.support.cast import ANA, ENGINE, TEAM, sent
from tests.support.desk_client import PASSWORD, Desk
from tests.support.reading import pdf_text


@pytest.fixture
def standing(app, incident):
    def standing(about):
        with app.app_context():
            resource = records.find(incident.id, about)
        return resource["stage"], resource["flags"]

    return standing


@pytest.fixture
def ana(join):
    phone = join("recorder demob supply ground_support command")
    phone.send(sent("checked_in", ANA, name="Ana"))
    return phone


def test_a_team_checks_out_whole_and_unflagged_once_its_vehicle_has_passed(desk, join, standing):
    join("recorder").send(
        sent("checked_in", TEAM, name="Task Force 2", formation="task_force"),
        sent("checked_in", ANA, name="Ana", team=TEAM),
        sent("checked_in", name="Engine 12", vehicle=True, team=TEAM),
    )
    assert "Engine 12 is held. No passed release inspection" in desk.open(f"demobilize/checked_out?r={TEAM}").text
    step(desk, "inspected")
    step(desk, "checked_out", TEAM)
    assert [standing(each) for each in (TEAM, ANA, ENGINE)] == [("released", [])] * 3
    assert "Task Force 2" in pdf_text(desk.get("ics221.pdf").data)


@pytest.mark.parametrize(
    ("kind", "data"),
    [("kept_back", {"reason": "Only medic"}), ("checkout_opened", {"units": ["supply"]}), ("rating_asked", {})],
)
def test_a_hold_that_arrives_while_the_form_is_open_stops_it(desk, ana, standing, kind, data):
    form = desk.open(f"demobilize/checked_out?r={ANA}")
    ana.send(sent(kind, ANA, 5, **data))
    page = desk.send(form)
    assert "Nothing was saved: Ana is held" in page.text
    assert "Check out now" not in page.text
    assert standing(ANA)[0] != "released"


def test_demobilization_alone_waits_for_commands_approval(ana, sign_in, standing):
    demob = sign_in("demob", "Priya")
    assert "Release not approved" in demob.open(f"demobilize/checked_out?r={ANA}").text
    ana.send(sent("release_approved", ANA, 5))
    step(demob, "checked_out", ANA)
    assert standing(ANA) == ("released", [])


def test_a_plan_is_never_bypassed(desk, ana):
    desk.submit("plan/edit")
    assert "has a demobilization plan" in desk.open(f"demobilize/checked_out?r={ANA}").text


@pytest.mark.parametrize("leaving", ["gate", "ics221"])
def test_no_page_links_to_the_steps_that_in_and_out_replace(desk, ana, incident, leaving):
    desk.submit(f"/incidents/{incident.id}/settings", leaving=leaving)
    for path in ("resources", f"resources/{ANA}"):
        page = desk.get(path).text
        assert not any(f"demobilize/{name}" in page for name in ("checked_out", "went_off_site", "back_on_site"))


def test_the_older_addresses_of_out_and_in_still_work(desk, ana, resources):
    for name, presence in (("went_off_site", "off_site"), ("back_on_site", "on_site")):
        step(desk, name, ANA)
        assert resources()["Ana"]["presence"] == presence


def test_a_teams_check_out_is_undone_whole_and_only_at_once(desk, join, standing, resources, monkeypatch):
    join("recorder").send(
        sent("checked_in", TEAM, name="Crew 7", formation="crew"), sent("checked_in", ANA, name="Ana", team=TEAM)
    )
    undo = f"{desk.base}resources/{TEAM}/undo-check-out"
    assert "The check-out is undone" in desk.send(step(desk, "checked_out", TEAM), undo).text
    assert [standing(each) for each in (TEAM, ANA)] == [("checked_in", [])] * 2
    page, later = step(desk, "checked_out", TEAM), times.later(clock.now(), minutes=11)
    monkeypatch.setattr(clock, "now", lambda: later)
    page = desk.send(page, undo)
    assert ("Nothing was undone" in page.text, undo in page.forms, standing(ANA)[0]) == (True, False, "released")


def test_no_undo_is_offered_to_a_namesake_or_once_a_member_is_home(app, desk, join, incident):
    gate = join("recorder demob")
    gate.send(sent("checked_in", TEAM, name="Crew 7", formation="crew"), sent("checked_in", ANA, name="Ana", team=TEAM))
    assert "Undo the check-out" in step(desk, "checked_out", TEAM).text
    with app.app_context():
        accounts.create("Morgan Tate", "other", PASSWORD, ["demob"], False)
    namesake = Desk(app, incident)
    namesake.submit("/sign-in", username="other", password=PASSWORD)
    page = namesake.open(f"resources/{TEAM}").text
    assert ("Crew 7" in page, "Undo the check-out" in page) == (True, False)
    gate.send(sent("arrived_home", ANA) | {"at": clock.now()})
    assert "Undo the check-out" not in desk.open(f"resources/{TEAM}").text
