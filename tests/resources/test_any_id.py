"""Badges, other servers' tags, blank tags and details given ahead, at the desk."""

import re

import pytest

from app.access.tags import read_tag, tag_text
from app.rules.resources.roster import unenrolled
from app.store import incidents
from tests.access.test_tags import altered
from tests.browser.helpers.camera import cut_out_tags
from tests.support.cast import ANA, sent, subject
from tests.support.desk_client import Desk
from tests.support.gate_client import foreign_tags

BADGE = "SALAMANDER\x1d0042-7731"


def scan(desk, text, base=None):
    base = base or desk.base
    return desk.send(desk.open(base), f"{base}scan", scanned=text)


@pytest.mark.sqlite_only
def test_a_badge_is_linked_once_by_hash_and_works_at_the_next_incident(app, desk, join, tmp_path):
    join("recorder").send(sent("checked_in", ANA, name="Ana"))
    assert "no badge that has been linked" in scan(desk, BADGE).text
    desk.submit(f"resources/{ANA}/badge", scanned=BADGE)
    assert "Ana is already checked in" in scan(desk, BADGE.replace("\x1d", "\n")).text
    assert b"0042-7731" not in (tmp_path / "data" / "muster.sqlite3").read_bytes()
    with app.app_context():
        flood = f"/incidents/{incidents.start('Spring Flood', 'UTC').id}/"
    assert "Checked in Ana" in scan(desk, BADGE, flood).text
    _scan, link, _check_in = (link for link in desk.open(f"resources/{ANA}").links if "/strike/" in link)
    desk.submit(link)
    assert "no badge that has been linked" in scan(desk, BADGE, flood).text


def test_a_licence_or_someone_elses_badge_cannot_be_linked(desk, join):
    join("recorder").send(sent("checked_in", ANA, name="Ana"), sent("checked_in", subject("Ben"), name="Ben"))
    desk.submit(f"resources/{ANA}/badge", scanned=BADGE)
    for text, said in ((BADGE, "linked to someone else"), ("@\n\x1e\rANSI 636000100002DL00410278", "driver's licence")):
        assert said in desk.submit(f"resources/{subject('Ben')}/badge", scanned=text).text


@pytest.mark.sqlite_only
def test_another_servers_tag_is_marked_until_the_desk_trusts_that_server(app, desk, resources, tmp_path):
    ana, ben, cy = foreign_tags(tmp_path / "county", "Ana", "Ben", "Cy")
    [dee] = foreign_tags(tmp_path / "state", "Dee")
    for tag in (ana, ben, dee, altered(cy, b"Cy", b"Ed")):
        scan(desk, tag)
    assert {tuple(each["flags"]) for each in resources().values()} == {("foreign_tag",)}
    assert resources()["Ana"]["id"] != ANA
    assert "was altered" in desk.submit(f"resources/{resources()['Ed']['id']}/trust", name="County").text
    desk.submit(f"resources/{resources()['Ana']['id']}/trust", name="Pine County")
    assert sorted(name for name, each in resources().items() if each["flags"]) == ["Dee", "Ed"]
    assert "Ben is already checked in" in scan(desk, ben).text
    roster = desk.open("/roster")
    desk.send(roster, next(action for action in roster.forms if action.endswith("distrust")))
    with app.app_context():
        assert read_tag(cy).trust == "foreign"


def test_a_blank_tag_asks_for_a_name_once(desk, resources):
    sheet = [text for text, _ in cut_out_tags(desk.get("/roster/tags.pdf?blank=tags").data)]
    assert len(set(sheet)) == 8
    desk.send(scan(desk, sheet[0]), name="Sam Ortega")
    assert "Sam Ortega is already checked in" in scan(desk, sheet[0]).text
    assert list(resources()) == ["Sam Ortega"]


@pytest.fixture
def link(desk):
    return next(link for link in desk.submit("invites/arriving").links if "/arriving/" in link).removeprefix(
        "http://localhost"
    )


def test_a_crew_that_gave_its_details_ahead_is_unconfirmed_and_uncounted_until_scanned(
    app, incident, desk, link, resources
):
    crew = Desk(app, incident)
    form = crew.open(link)
    for _ in range(2):
        page = crew.send(form, name="Crew 22", kind="Crew", personnel="20", contact="555-0122")
    assert "not checked in until this is scanned" in page.text
    assert "555-0122" not in page.text
    listed = desk.open("resources").text
    assert ("Unconfirmed" in listed, "0 people here now" in listed, len(resources())) == (True, True, 1)
    with app.app_context():
        scan_text = tag_text({**unenrolled(resources()["Crew 22"]), "issue": 0})
    scan(desk, scan_text)
    listed, arrived = desk.open("resources").text, resources()["Crew 22"]
    assert ("Unconfirmed" in listed, "20 people here now" in listed) == (False, True)
    assert (arrived["fields"]["contact"], arrived["flags"]) == ("555-0122", [])
    assert crew.get(page.response.request.path[:-1]).status_code == 404


def test_a_link_for_crews_joins_no_phone_and_an_invite_is_no_such_link(app, incident, desk, link):
    assert app.test_client().post("/api/v1/join", json={"code": link.split("/")[-1], "name": "X"}).status_code == 403
    code = re.search(r"type: (\S+)", desk.submit("invites/new").text)[1]
    assert Desk(app, incident).get(f"/arriving/{code}").status_code == 404
