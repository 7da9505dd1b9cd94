"""From the release until it is home: alarms, the leader's link, the missing, and reassignment."""

import zxingcpp

from app.store import incidents, records
from tests.demob.test_demobilization import release
from tests.resources.test_desk_work import step
from tests.support.cast import ANA, ENGINE, TEAM, sent
from tests.support.desk_client import Desk
from tests.support.reading import pdf_pages, pdf_text


def test_the_road_alarms_follow_the_clock_and_what_the_leader_reports(desk, field, now, resources):
    release(field, travel_hours=6, dispatch_address="dispatch@example.org")
    assert "Due Jul 04 14:14 (15:14 there)" in desk.open("road").text
    notice = desk.open(f"demobilize/home_notified?r={TEAM}")
    assert all(
        words in notice.text for words in ("Left: Jul 04 09:14 CDT", "arrive: Jul 04 15:14 CDT", "Ana, Engine 12")
    )
    assert any(link.startswith("mailto:dispatch@example.org?subject=Task%20Force") for link in notice.links)
    desk.send(notice, who="Red Mesa Dispatch")
    assert "Red Mesa Dispatch" in pdf_text(desk.get(f"ics221.pdf?r={ENGINE}").data)
    now(170)
    assert desk.open("").text.count("No check-in from the road") == 1
    now(410)
    assert "Overdue at home" in desk.open("").text
    assert (
        "Sun 5 Jul 05:00. With no date, it was taken as tomorrow" in step(desk, "delayed", TEAM, eta=["5:00", ""]).text
    )
    step(desk, "delayed", TEAM, eta=["1700", ""])
    assert "Overdue" not in desk.open("").text
    step(desk, "arrived_home", TEAM, members=[TEAM, ANA])
    assert [resources()[name]["stage"] for name in ("Task Force 2", "Ana", "Engine 12")] == [
        "released",
        "home",
        "released",
    ]


def test_the_code_on_the_221_reports_home_with_no_account_and_for_that_tour_only(app, incident, desk, field, resources):
    release(field, travel_hours=2)
    [code] = zxingcpp.read_barcodes(pdf_pages(desk.get(f"ics221.pdf?r={TEAM}").data)[0])
    link, leader = code.text.removeprefix("http://localhost"), Desk(app, incident)
    assert "555-0112" not in leader.open(link).text
    assert {each["stage"] for each in resources().values()} == {"released"}
    assert "is before it left" in leader.confirm(leader.submit(f"{link}/delayed", eta=["0700", "2026-07-04"])).text
    assert "has your report" in leader.submit(f"{link}/road_check_in", place="Fuel stop").text
    assert "Everyone is recorded as home" in leader.send(leader.submit(link)).text
    assert {(each["stage"], each["steps"][-1]["by"]) for each in resources().values()} == {("home", "Ana, by link")}
    for broken in (link[:-2], link[:-1] + ("A" if link[-1] != "A" else "B"), link + "é", "/home/x"):
        assert leader.get(broken).status_code == 404
    field.send(sent("checked_in", TEAM, 61, name="Task Force 2"))
    assert leader.get(link).status_code == 404


def test_the_link_names_who_is_home_before_it_records_that_and_can_undo_it(app, incident, desk, field, resources, now):
    release(field, travel_hours=2)
    [code] = zxingcpp.read_barcodes(pdf_pages(desk.get(f"ics221.pdf?r={TEAM}").data)[0])
    link, leader = code.text.removeprefix("http://localhost"), Desk(app, incident)

    def home():
        return {name for name, each in resources().items() if each["stage"] == "home"}

    assert "Ana Not home yet: Engine 12." in leader.submit(link, members=[ANA]).text
    step(desk, "arrived_home", TEAM, members=[ANA])
    asked = leader.submit(link)
    assert ("Task Force 2 Engine 12 Nothing is sent yet" in asked.text, home()) == (True, {"Ana"})
    done = leader.send(asked)
    leader.send(asked)
    assert home() == {"Task Force 2", "Engine 12", "Ana"}
    assert "No longer recorded as home: Task Force 2, Engine 12." in leader.send(done, f"{link}/undo").text
    assert home() == {"Ana"}
    now(400)
    assert "Overdue at home" in desk.open("").text
    leader.send(leader.submit(link))
    assert ("That was sent twice" in leader.send(done, f"{link}/undo").text, len(home())) == (True, 3)
    unstamped = leader.send(done, f"{link}/undo", form_stamp=[])
    assert ("Nothing was left to undo" in unstamped.text, len(home())) == (True, 3)


def test_one_who_is_reported_missing_holds_the_team_until_found(desk, field, resources):
    for kind, typed in {"release_approved": {}, "checkout_opened": {"units": []}}.items():
        step(desk, kind, TEAM, **typed)
    step(desk, "inspected")
    field.send(sent("accounted_for", ANA, 30, missing=True))
    assert [resources()[name]["holds"] for name in ("Ana", "Engine 12")] == [["missing"], ["team"]]
    assert "Ana is reported missing" in desk.open(f"resources/{TEAM}").text
    assert "Nothing was saved" in desk.open(f"demobilize/released?r={TEAM}").text
    step(desk, "found", ANA)
    step(desk, "released", TEAM)
    assert {(each["stage"], *each["flags"]) for each in resources().values()} == {("released",)}


def test_one_who_is_reported_missing_is_not_brought_home_with_the_team(app, incident, desk, field, resources):
    release(field, travel_hours=2)
    field.send(sent("accounted_for", ANA, 5, missing=True))
    assert "released_with_holds" in resources()["Ana"]["flags"]
    [code] = zxingcpp.read_barcodes(pdf_pages(desk.get(f"ics221.pdf?r={TEAM}").data)[0])
    link = code.text.removeprefix("http://localhost")
    everyone = {"members": [TEAM, ANA, ENGINE]}
    assert ANA not in Desk(app, incident).open(link).forms[""].getlist("members")
    for answer in (Desk(app, incident).submit(link, **everyone), step(desk, "arrived_home", TEAM, **everyone)):
        assert "Reported missing: Ana." in answer.text
    assert {each["stage"] for each in resources().values()} == {"released"}
    step(desk, "arrived_home", TEAM)
    assert [name for name, each in resources().items() if each["stage"] == "home"] == ["Engine 12"]


def test_a_delay_cannot_bring_it_home_before_it_left(desk, field):
    release(field, travel_hours=2)
    assert "is before it left" in desk.confirm(step(desk, "delayed", TEAM, eta=["0700", "2026-07-04"])).text


def test_a_reassigned_resource_is_expected_there_and_tracked_until_it_checks_in(app, desk, field, resources):
    with app.app_context():
        flood, slide = (incidents.start(name, "UTC") for name in ("Spring Flood", "Slide"))

    def there(incident):
        with app.app_context():
            return {r["fields"]["name"]: r for r in records.resources(incident.id) if r["stage"] != "struck"}

    release(field)
    step(desk, "reassigned", TEAM, incident=slide.id)
    assert len(there(slide)) == 3
    entry = sent("reassigned", ENGINE, 61, incident=flood.id, incident_name="Spring Flood", order_number="E-77")
    field.send(entry, entry)
    engine = there(flood)["Engine 12"]
    assert (engine["stage"], engine["flags"], engine["fields"]["order_number"]) == ("expected", [], "E-77")
    assert sorted(there(slide)) == ["Ana", "Task Force 2"]
    page = desk.submit(f"/incidents/{flood.id}/check-in/{ENGINE}")
    assert (there(flood)["Engine 12"]["stage"], resources()["Engine 12"]["stage"]) == ("checked_in", "home")
    assert (there(flood)["Engine 12"]["flags"], "Checked in Engine 12" in page.text) == ([], True)
    strike = next(link for link in desk.open(f"/incidents/{flood.id}/resources/{ENGINE}").links if "/strike/" in link)
    desk.submit(strike)
    assert (there(flood)["Engine 12"]["stage"], resources()["Engine 12"]["stage"]) == ("expected", "released")
