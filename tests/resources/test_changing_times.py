"""Changing the time of an In or an Out from the history, and showing when it happened."""

from io import BytesIO

import pytest
from openpyxl import load_workbook

from app.rules.resources import gate
from app.rules.resources.presence import happened, left_at
from tests.support.cast import ANA, TEAM, at, sent, subject
from tests.support.gate_client import change_time, presences, press, undo
from tests.support.reading import pdf_text

BEN = subject("Ben")


@pytest.fixture
def recorder(sign_in, field):
    return sign_in("recorder", "Riley")


def address(resource, kind):
    step = next(step for step in resource["steps"] if step["kind"] == kind)
    return f"resources/{resource['id']}/time/{step['id']}"


def retime(desk, resource, kind, clock):
    return desk.submit(address(resource, kind), happened_at=[clock, ""])


def times_out(resources):
    leavings = ("went_off_site", "checked_out")
    return {happened(step) for each in resources().values() for step in each["steps"] if step["kind"] in leavings}


def test_not_coming_back_takes_the_time_of_the_out(recorder, resources, field):
    field.send(sent("went_off_site", ANA, 30))
    assert "1 person, at Jul 04 08:30." in press(recorder, "gone", ANA).text
    assert left_at(resources()["Ana"]["steps"]) == at(30)


@pytest.mark.parametrize("kind", ["went_off_site", "checked_out"])
def test_an_out_and_its_check_out_keep_one_time_whichever_is_changed(recorder, resources, now, kind):
    press(recorder, "gone", TEAM, press(recorder, "out", TEAM))
    for minute, clock, meant in ((70, "0820", 20), (80, "0850", 50), (90, "0830", 30)):
        now(minute)
        assert "is now at" in retime(recorder, resources()["Task Force 2"], kind, clock).text
        assert times_out(resources) == {at(meant)}
        states = {
            (each["presence"], gate.since(each), len(each["steps"]), *each["flags"]) for each in resources().values()
        }
        assert states == {("gone", at(meant), 3)}


def test_undoing_a_check_out_whose_time_was_changed_leaves_them_out(recorder, resources):
    page = change_time(recorder, press(recorder, "gone", TEAM, press(recorder, "out", TEAM)), "0830")
    assert times_out(resources) == {at(30)}
    undo(recorder, page)
    assert (set(presences(resources).values()), times_out(resources)) == ({"off_site"}, {at(30)})


def test_an_earlier_out_is_changed_only_between_the_entries_around_it(recorder, resources, field):
    field.send(sent("went_off_site", ANA, 30), sent("back_on_site", ANA, 40))
    for clock in ("0840", "0845"):
        assert "not before the next entry of Ana" in retime(recorder, resources()["Ana"], "went_off_site", clock).text
    assert "before the previous entry" in retime(recorder, resources()["Ana"], "went_off_site", "0700").text
    stale = address(resources()["Ana"], "went_off_site")
    retime(recorder, resources()["Ana"], "went_off_site", "0810")
    retime(recorder, resources()["Ana"], "back_on_site", "0815")
    ana = resources()["Ana"]
    assert (ana["presence"], gate.since(ana), times_out(resources)) == ("on_site", at(15), {at(10)})
    assert "cannot be changed" in recorder.open(stale).text


def test_the_history_and_the_overview_say_when_it_happened(recorder, resources, field):
    field.send(sent("checked_in", BEN, 50, name="Ben"), sent("went_off_site", BEN, 55, happened_at=at(52)))
    retime(recorder, resources()["Ben"], "checked_in", "0810")
    page = recorder.open(f"resources/{BEN}")
    assert sum("/time/" in link for link in page.links) == 2
    assert all(words in page.text for words in ("08:10 Checked in", "08:52 Went off site", "recorded Jul 04 08:55"))
    assert "When, if not now" not in page.text
    overview = recorder.open("").text
    assert "Went off site Jul 04 08:52 (recorded Jul 04 08:55)" in overview
    assert "Checked in Jul 04 08:10 (recorded Jul 04 08:50)" in overview


def test_changing_an_earlier_time_is_no_sighting_of_someone_missing(recorder, resources, field):
    field.send(sent("seen", ANA, 20), sent("accounted_for", ANA, 30, missing=True))
    retime(recorder, resources()["Ana"], "seen", "0815")
    assert (happened(resources()["Ana"]["steps"][-1]), resources()["Ana"]["flags"]) == (at(15), [])


def test_every_entry_after_closing_asks_for_the_package_again(desk, resources, field, now):
    desk.submit("close", anyway="y")
    assert "arrived since" not in desk.open("").text
    now(70)
    retime(desk, resources()["Ana"], "checked_in", "0750")
    assert "1 entry has arrived since" in desk.open("").text
    desk.submit(f"resources/{ANA}/strike/{resources()['Ana']['steps'][0]['id']}", reason="Never came")
    assert "2 entries have arrived since" in desk.open("").text
    desk.submit("close")
    desk.submit("close", anyway="y")
    assert "arrived since" not in desk.open("").text


def test_a_filter_takes_two_spellings_for_one_agency(recorder, field):
    spellings = {"Bo": "Ridge SAR", "Cy": "ridge  sar", "Di": "Ridge SAR"}
    field.send(*(sent("checked_in", subject(name), name=name, agency=agency) for name, agency in spellings.items()))
    page = recorder.get("resources").text
    assert page.lower().count('<option value="ridge') == page.count('<option value="Ridge SAR"') == 1
    assert "3 lines" in recorder.open("resources?agency=Ridge SAR").text


def test_the_list_and_the_papers_give_the_changed_time_out(desk, field, resources, now):
    now(63)
    press(desk, "gone", TEAM, press(desk, "out", TEAM))
    now(70)
    retime(desk, resources()["Task Force 2"], "went_off_site", "0837")
    papers = [pdf_text(desk.get(name).data) for name in ("sign-in.pdf", "summary.pdf")]
    report = str([list(sheet.values) for sheet in load_workbook(BytesIO(desk.get("time.xlsx").data))])
    assert ("7, 4, 8, 37" in report, "7, 4, 9, 3" in report) == (True, False)
    for text in (desk.open("resources").text, *papers):
        assert ("08:37" in text, "09:03" in text) == (True, False)
    assert "09:03" not in pdf_text(desk.get("ics211.pdf").data)
