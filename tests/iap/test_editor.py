"""The action plan's pages at the desk."""

import re

import pytest

from app.actions.iap.editing import digest
from app.rules.core import times
from app.rules.iap.forms import FORMS
from app.store import clock
from tests.iap.at_the_desk import Office, sheet
from tests.iap.section import DIVISION_A, DIVISION_B
from tests.support import office as ordering
from tests.support.reading import pdf_text


@pytest.fixture
def office(app, incident, desk):
    return Office(app, incident, desk)


def test_every_form_has_its_blocks_in_the_editor_and_every_link_on_it_opens(office):
    office.check_in("Engine 12", kind="Engine", assignment="Division A", contact="555-0112")
    links = set(office.desk.open("action-plan").links)
    for name, form in FORMS.items():
        page = office.desk.open(sheet(name))
        assert all(f"{block.number} {block.title}" in page.text for block in form.blocks)
        links |= set(page.links)
    ours = [link for link in links if "/action-plan" in link and ".pdf" not in link]
    assert [link for link in ours if office.desk.get(link).status_code != 200] == []
    assert "Engine 12" in pdf_text(office.desk.get("action-plan/1/iap.pdf").data)


def test_a_save_answers_with_what_the_next_must_have_seen_and_a_stale_one_is_shown_the_other_value(office):
    first = office.save("ics208", "message", message="Watch for <b>snags</b>\r\n")
    assert office.save("ics208", "message", first.json["seen"], message="Watch for <b>snags</b>!").status_code == 200
    stale = office.save("ics208", "message", first.json["seen"], message="Drink water")
    assert (stale.status_code, "seen" in stale.json) == (409, False)
    assert "Morgan Tate changed" in stale.json["choice"]
    assert stale.json["choice"].count("Watch for &lt;b&gt;snags&lt;/b&gt;!") == 2
    assert office.typed("ics208") == {"message": "Watch for <b>snags</b>!"}


def test_a_table_is_saved_without_its_blank_lines_and_a_bad_cell_is_named(office):
    cells = {"required-rack": ["Division A", ""], "required-kind": ["Engine", ""]}
    bad = office.save("ics215", "required", **cells, **{"required-count": ["two", ""]})
    assert bad.json == {"mistake": "Required, row 1: How many must be a whole number from 0 to 999."}
    saved = office.save("ics215", "required", **cells, **{"required-count": ["2", ""]})
    rows = [{"rack": "Division A", "kind": "Engine", "count": 2}]
    assert (office.typed("ics215")["required"], saved.json["seen"]) == (rows, digest(rows))
    office.save("ics215", "required", saved.json["seen"])
    assert office.typed("ics215") == {}


def test_each_role_reads_and_writes_only_its_forms(office, sign_in):
    medic, recorder = sign_in("medical", "Nell Avery"), sign_in("recorder", "Riley Chen")
    assert "ICS 206" in medic.open("action-plan").text
    assert f"{medic.base}action-plan" in medic.open("").links
    assert office.save("ics206", "procedures", by=medic, procedures="Call Command").status_code == 200
    closed = ("ics205a", "ics205a.pdf", "iap.pdf", "approve", "ics206/approve", "map.jpg")
    assert {medic.get(f"action-plan/1/{path}").status_code for path in closed} == {403}
    assert {office.save("ics208", "message", by=who, message="x").status_code for who in (medic, recorder)} == {403}
    read = recorder.open(sheet("ics206"))
    assert ("Call Command" in read.text, "<textarea" in read.response.text) == (True, False)
    assert "Sensitive" in recorder.open(sheet("ics205a")).text


def test_a_period_rack_field_or_version_that_does_not_exist_is_not_found(office):
    paths = ("0", "3", "1/ics204", f"1/ics202?rack={DIVISION_A}", "1/ics202.pdf?version=1", "1/map.jpg")
    assert {office.desk.get(f"action-plan/{path}").status_code for path in paths} == {404}
    assert {office.save("ics201", field).status_code for field in ("period", "map")} == {404}


def test_a_change_after_approval_is_a_new_draft_and_the_old_version_still_prints(office):
    engine = office.check_in("Engine 12", assignment="Division A")
    assert "Left out, with nothing on them: ICS 205, ICS 206, ICS 208" in office.desk.open("action-plan/1/approve").text
    approved = office.desk.submit("action-plan/1/approve").text
    assert (approved.count("Approved, version 1"), "Approve the plan" in approved) == (5, False)
    office.do("status_changed", engine, status="assigned", rack=DIVISION_B)
    assert "Changed: Resources assigned. Changed since version 1" in office.desk.open("action-plan").text
    editor = office.desk.submit(sheet("ics204", "/approve"))
    new, old = dict.fromkeys(link for link in editor.links if "version=" in link)
    assert ["Engine 12" in pdf_text(office.desk.get(link).data) for link in (old, new)] == [True, False]


def test_what_changed_while_the_approver_looked_is_not_approved_until_they_look_again(office):
    page = office.desk.open("action-plan/1/approve")
    office.save("ics208", "message", message="Drink water")
    refused = office.desk.send(page, name="Chief Ortiz")
    assert "changed since you opened it" in refused.text
    assert "By Chief Ortiz" in office.desk.send(refused).text
    assert "approved already" in office.desk.send(refused, name="Chief Lee").text


def test_the_board_moving_on_does_not_unsettle_a_period_that_is_over(office, monkeypatch):
    engine = office.check_in("Engine 12", assignment="Division A")
    office.desk.submit("action-plan/1/approve")
    tomorrow = times.later(clock.now(), hours=12)
    monkeypatch.setattr(clock, "now", lambda: tomorrow)
    office.do("status_changed", engine, status="assigned", rack=DIVISION_B)
    assert "Changed since" not in office.desk.open("action-plan/1").text
    office.save("ics202", "emphasis", emphasis="Safety")
    assert office.desk.open("action-plan/1").text.count("Changed since") == 1


def test_what_the_215_needs_fills_a_request_once_ordering_has_begun(office, incident):
    office.check_in("Engine 12", kind="Engine", type="3", assignment="Division A")
    rows = {"rack": ["Division A"] * 2, "kind": ["Engine type 3", "Dozer"], "count": ["3", "0"]}
    office.save("ics215", "required", **{f"required-{name}": cells for name, cells in rows.items()})
    assert f"{office.desk.base}activation/request" in office.desk.open(sheet("ics215")).links
    assert "Ordering has not begun" in office.desk.open("action-plan/1/request").text
    with office.app.app_context():
        ordering.Office(incident)
    page = office.desk.open(
        next(link for link in office.desk.open(sheet("ics215")).links if link.endswith("1/request"))
    )
    assert [page.forms[""].getlist(f"lines-{name}") for name in ("kind", "type", "count")] == [["Engine"], ["3"], ["2"]]
    cedar = {"county": ordering.COUNTIES["Cedar"]}
    made = office.desk.send(page, **cedar, **{"lines-agency": "Cedar Fire", "lines-count": "1"}).text
    assert re.search("The request is recorded.*Division A: 2 Engine type 3", made)
    rest = office.desk.open("action-plan/1/request")
    assert [rest.forms[""][f"lines-{name}"] for name in ("agency", "count")] == ["Cedar Fire", "1"]
    office.desk.send(rest)
    assert re.search(
        "All of that is already requested: 1 .* R-1, 1 .* R-2", office.desk.open("action-plan/1/request").text
    )


def test_its_author_and_the_approver_are_told_of_a_channel_that_is_on_no_204(office):
    cells = {"channels-name": ["TAC 2", "TAC 9"], "channels-assignment": ["Div A", "East flank"]}
    office.save("ics205", "channels", **cells)
    for page in ("action-plan/1/approve", sheet("ics205")):
        assert "no such rack: TAC 9 is assigned to “East flank”." in office.desk.open(page).text
