"""The Check-in page finds someone before it makes a new record, and asks what a thing is."""

import pytest

from app.rules.resources.resource_kinds import class_of, is_vehicle
from app.store import agency_kinds, records
from tests.resources.test_presence import expect
from tests.support.cast import ANA, ENGINE, TEAM, sent, subject
from tests.support.desk_client import Desk
from tests.support.gate_client import presences, press

BEN = subject("Ben")


def found(desk, query):
    return desk.open(f"check-in?{query}").text.partition("Someone new")[0]


def test_the_search_covers_the_expected_the_present_and_the_roster(app, incident, desk, field, resources):
    expect(app, incident, BEN, name="Ben Weiß", agency="Red Mesa")
    desk.submit("/roster/new", name="Cy Weiss", contact="555-0199")
    field.send(sent("corrected", ANA, 1, name="Ana Weiss"))
    page = desk.open("check-in?q=weiss")
    assert "Ben Weiß Expected Red Mesa In Cy Weiss On the roster In Ana Weiss In Out" in page.text
    with app.app_context():
        [cy] = records.holders()
    for about in (BEN, cy["id"]):
        assert press(desk, "in", about, page).response.request.args["q"] == "weiss"
    assert set(presences(resources).values()) == {"on_site"}
    assert (resources()["Ben Weiß"]["fields"]["agency"], resources()["Cy Weiss"]["fields"]["contact"]) == (
        "Red Mesa",
        "555-0199",
    )


def test_someone_from_the_roster_joins_the_team_that_is_being_added_to(app, desk, field, resources):
    desk.submit("/roster/new", name="Cy Roe")
    press(desk, "in", "", desk.open(f"check-in?member_of={TEAM}"))
    assert resources()["Cy Roe"]["fields"]["team"] == TEAM


@pytest.mark.parametrize("typed", ["ben weiss", "Weiß, Ben"])
def test_a_listed_name_comes_back_with_their_in_button_and_what_was_typed(app, incident, desk, resources, typed):
    expect(app, incident, BEN, name="Ben Weiß")
    page = desk.submit("check-in", name=typed, contact="555-0112")
    assert ("that name is listed already" in page.text, page.forms[""]["contact"]) == (True, "555-0112")
    press(desk, "in", BEN, page)
    assert presences(resources) == {"Ben Weiß": "on_site"}


def test_someone_else_of_that_name_is_checked_in_once_and_is_no_likely_duplicate(desk, field):
    page = desk.submit("check-in", name="Ana")
    assert 'name="someone_else" value="not ana"' in page.response.text
    assert "listed already" in desk.send(page, name="Engine 12", someone_else="not ana").text
    for _ in range(2):
        assert "Checked in Ana." in desk.send(page, someone_else="not ana").text
    assert ("5 people in" in desk.open("").text, "duplicate" in desk.open("attention").text) == (True, False)


def test_search_reads_plates_and_only_what_the_account_may_read(desk, sign_in, field):
    field.send(
        sent("corrected", ANA, 1, extra={"Locker": "zq77"}), sent("inspected", ENGINE, 2, failed=[], license="XK 42")
    )
    viewer = sign_in("viewer", "Avery")
    assert "Task Force 2" in desk.open("board?q=xk42").text
    assert ["Nothing matches" in each.open("resources?q=zq77").text for each in (desk, viewer)] == [False, True]
    assert "Task Force 2" not in viewer.open("board?q=zq77").text
    assert "Engine 12" in found(desk, "q=xk42")


@pytest.mark.parametrize("path", ["check-in", "/roster/new", f"resources/{ANA}/correct", "arriving"])
def test_a_kind_that_does_not_tell_is_asked_about_before_saving(app, incident, desk, field, path):
    if path == "arriving":
        path = next(link for link in desk.submit("invites/arriving").links if "/arriving/" in link)
        desk, path = Desk(app, incident), path.removeprefix("http://localhost")
    page = desk.submit(path, name="Unit 9", kind="Gizmo")
    assert "Muster does not know what “Gizmo” is" in page.text
    assert "Nothing was saved" not in desk.send(page, resource_class="equipment").text
    with app.app_context():
        saved = [
            each for each in (*records.resources(incident.id), *records.holders()) if each["fields"]["name"] == "Unit 9"
        ]
    assert [class_of(each["fields"]) for each in saved] == ["equipment"]


def test_a_corrected_kind_takes_the_old_class_with_it_only_if_it_tells(desk, field, resources):
    for typed, is_now in (
        ({"kind": "Generator"}, "equipment"),
        ({"kind": "Gizmo", "resource_class": "watercraft"}, "watercraft"),
        ({"kind": "Gadget"}, "watercraft"),
        ({"kind": "Tender"}, "vehicle"),
    ):
        desk.submit(f"resources/{ENGINE}/correct", **typed)
        engine = resources()["Engine 12"]
        assert (class_of(engine["fields"]), is_vehicle(engine["fields"]), engine["flags"]) == (
            is_now,
            is_now == "vehicle",
            [],
        )


def save_kinds(desk, *rows):
    columns = dict(
        zip(("kinds-name", "kinds-resource_class", "kinds-tile"), map(list, zip(*rows, strict=True)), strict=True)
    )
    return desk.submit("/kinds", **columns)


def test_the_agencys_own_kind_is_suggested_and_needs_no_question(app, desk, resources):
    assert "Say what a “Gizmo” is." in save_kinds(desk, ("Gizmo", "", "true")).text
    assert "Saved." in save_kinds(desk, ("Gizmo", "vehicle", "true"), ("Diver", "", ""), ("", "", "")).text
    with app.app_context():
        assert agency_kinds.listed() == [("Gizmo", "vehicle", True), ("Diver", "person", False)]
    assert all(f'<option value="{kind}">' in desk.get("check-in").text for kind in ("Gizmo", "Airboat"))
    desk.submit("check-in", name="G-1", kind="gizmo")
    assert is_vehicle(resources()["G-1"]["fields"])


def test_kinds_are_for_administrators_and_resources(sign_in):
    desks = sign_in("viewer", "Ad", admin=True), sign_in("resources", "Re"), sign_in("recorder", "Ri")
    assert [each.get("/kinds").status_code for each in desks] == [200, 200, 403]
