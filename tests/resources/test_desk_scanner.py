"""Every scan at the desk is a sighting, and a script gets its answer with no page load."""

import pytest

from app.access.tags import tag_text
from app.rules.core.short_code import short_code
from app.rules.resources.roster import blank, unenrolled
from tests.support.cast import ANA, ENGINE, sent, subject
from tests.support.gate_client import kinds, post, scan, undo

TWIN = subject("Twin")


@pytest.fixture
def tag(app):
    def tag(about, **fields):
        with app.app_context():
            return tag_text(unenrolled({"id": about, "fields": fields, "last_at": ""}) if fields else blank(about))

    return tag


def test_a_scan_brings_back_someone_who_is_off_site_and_a_repeat_is_a_sighting(desk, field, tag, resources):
    field.send(sent("went_off_site", ANA, 30))
    html = scan(desk, tag(ANA, name="Ana"), back=f"{desk.base}board")["html"]
    assert all(words in html for words in ("Ana is in.", f"/undo?back={desk.base}board", "Change the time"))
    assert "Ana is already checked in" in scan(desk, tag(ANA, name="Ana"))["html"]
    assert kinds(resources()["Ana"]) == ["checked_in", "went_off_site", "back_on_site", "seen"]
    assert "Ana is" not in desk.open("").text


def test_only_the_check_in_page_set_to_out_scans_out(desk, field, tag, resources):
    ways = [desk.open(path).forms[f"{desk.base}scan"]["way"] for path in ("check-in", "resources?way=out")]
    assert ways == ["in", "in"]
    page = desk.send(desk.open("check-in?way=out"), f"{desk.base}scan", scanned=tag(ENGINE, name="Engine 12"))
    assert "Engine 12 is out. 3 people" in page.text
    assert (page.forms[f"{desk.base}scan"]["way"], resources()["Engine 12"]["presence"]) == ("out", "off_site")


def test_a_scan_out_of_someone_unknown_is_recorded_under_their_name(desk, tag, resources):
    assert "Ben is out." in scan(desk, tag(TWIN, name="Ben"), way="out")["html"]
    assert (resources()["Ben"]["presence"], resources()["Ben"]["flags"]) == ("off_site", ["no_check_in"])


def test_a_short_code_is_a_scan_however_it_is_typed(desk, field, resources):
    scan(desk, short_code(ANA).lower().replace("-", ""), way="out")
    assert resources()["Ana"]["presence"] == "off_site"


def test_a_merged_duplicates_tag_moves_the_one_that_was_kept(desk, field, tag, now):
    field.send(sent("checked_in", TWIN, name="Ana"))
    desk.submit(f"duplicates/{ANA}/{TWIN}", keep=ANA)
    field.send(sent("checked_out", ANA, 61))
    now(70)
    assert "Checked in Ana" in scan(desk, tag(TWIN, name="Ana"))["html"]
    assert (field.records()[ANA]["presence"], field.records()[ANA]["flags"]) == ("on_site", [])


def test_a_linked_badge_is_read_with_caps_lock_on(desk, field):
    desk.submit(f"resources/{ANA}/badge", scanned="Sal-0042x")
    assert "Ana is already checked in" in scan(desk, "sAL-0042X")["html"]
    assert post(desk, "scan/badge", reading=["anasAL-0042X", "sAL-0042X", "Sal-0042x"]).json == {"badge": "sAL-0042X"}
    assert post(desk, "scan/badge", reading=["ana"]).json == {"badge": None}
    assert f'data-badge="{desk.base}scan/badge"' in desk.get("").text


@pytest.mark.parametrize("start", ["MU1Ö", "mu1ö", "?U&M", "ЬГ1Ж", "MU1", "MUOÖ"])
def test_a_code_typed_through_the_wrong_layout_says_so(desk, tag, resources, start):
    assert "different keyboard layouts" in scan(desk, start + tag(ANA, name="Ana")[4:])["html"]
    assert resources() == {}


@pytest.mark.parametrize("text", ["MUPPET-12", "MU1:AAAA", ""])
def test_other_text_is_not_blamed_on_the_layout(desk, text):
    assert "That code is no tag" in scan(desk, text)["html"]


def test_a_tags_shortened_text_replaces_nothing(desk, field, tag, resources, now):
    full = {
        "name": "Upper Cedar Ridge Volunteer Mountain Rescue Team " * 3 + "7",
        "agency": "Red Mesa County " * 5 + "SAR",
    }
    field.send(sent("checked_in", TWIN, **full), sent("checked_out", TWIN, 5))
    scan(desk, tag(TWIN, **full))
    back = resources()[full["name"]]
    assert (back["presence"], back["fields"]["agency"], back["flags"]) == ("on_site", full["agency"], [])


def test_a_blank_tag_opens_the_form_and_does_again_once_that_is_undone(desk, tag):
    form = f"{desk.base}check-in/{TWIN}?blank=tag"
    assert scan(desk, tag(TWIN)) == {"go": form}
    undo(desk, desk.submit(form, name="Ben"))
    assert scan(desk, tag(TWIN)) == {"go": form}


def test_an_account_that_may_not_record_is_shown_the_resource_and_told(sign_in, field, tag, resources):
    viewer = sign_in("viewer", "Avery")
    assert scan(viewer, tag(ANA, name="Ana")) == {"go": f"{viewer.base}resources/{ANA}"}
    assert "The scan was not recorded" in viewer.open(f"resources/{ANA}").text
    assert kinds(resources()["Ana"]) == ["checked_in"]


def test_staging_counts_a_newcomer_whom_it_may_not_check_in(sign_in, tag, resources):
    scan(sign_in("staging", "Sam"), tag(TWIN, name="Ben"))
    assert (resources()["Ben"]["presence"], resources()["Ben"]["flags"]) == ("on_site", ["no_check_in"])


def test_a_parcel_is_taken_in_before_its_page_opens(desk):
    assert scan(desk, "MUP:AAAA") == {"go": f"{desk.base}runner"}
    assert "The code:" in desk.open("runner").text
