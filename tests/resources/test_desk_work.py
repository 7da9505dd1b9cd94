"""Checking in and out, correcting and reviewing at the desk."""

import re

import pytest

from app import practice
from app.rules.core import times
from app.store import clock, held, records
from tests.support.cast import ANA, ENGINE, TEAM, at, sent
from tests.support.crawl import crawl, shape

MARKUP = '<script>alert(1)</script> & "{{ 7*7 }}" \'; DROP TABLE entries;--'


@pytest.fixture
def gate(join):
    phone = join("recorder")
    phone.send(sent("checked_in", name="Engine 12", order_number="E-12", personnel=4, vehicle=True, kind="Engine"))
    return phone


def step(desk, name, about=ENGINE, unit="", **typed):
    typed |= {"passed": "y", "operator": "Cy", "purpose": "release"} if name == "inspected" else {}
    return desk.submit(f"demobilize/{name}?r={about}&unit={unit}", **typed)


def test_every_link_of_the_practice_incident_opens(app, desk):
    with app.app_context():
        incident = practice.make(60, "America/Denver")
    opened = list(crawl(desk, [f"/incidents/{incident.id}/"], shape))
    for address, response, page in opened:
        assert response.status_code == 200, address
        assert not (page and re.search(r"[0-9a-f]{8}-[0-9a-f]{4}-|None\b(?! *[A-Z])|\{['\"]", page.text)), address
    assert len(opened) > 200


def test_a_walk_up_sent_twice_is_checked_in_once(app, incident, desk, resources):
    form = desk.open("check-in")
    for name in ("Sam Ortega", "Sam Ortega", "Kit Ames"):
        assert f"Checked in {name}" in desk.send(form, name=name).text
    assert {name: len(each["steps"]) for name, each in resources().items()} == {"Sam Ortega": 1, "Kit Ames": 1}
    assert resources()["Kit Ames"]["steps"][0]["by"] == "Morgan Tate"


def test_a_radio_check_in_takes_an_earlier_time_in_the_incidents_zone(desk, resources, now):
    now(8 * 60)
    desk.submit("check-in", name="Engine 3", by_radio="y", checked_in_at=["2:30 pm", "2026-07-04"], weight="5,100")
    fields = resources()["Engine 3"]["fields"]
    assert (fields["checked_in_at"], fields["by_radio"], fields["weight"]) == (
        "2026-07-04T20:30:00.000000Z",
        True,
        5100,
    )


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"name": ""}, "Name or identifier is needed."),
        ({"personnel": "four"}, "Number of people must be a whole number"),
        ({"agency": "x" * 201}, "the limit is 200"),
        ({"checked_in_at": ["2590", ""]}, "Check-in time should be a time such as 1430"),
        ({"checked_in_at": ["1200", "2099-01-01"]}, "Check-in time is in the future"),
        ({"departed_at": ["1200", "0001-01-01"]}, "Departure time must be in the years"),
        ({"agency": "a\0b"}, "broken character"),
    ],
)
def test_a_bad_value_is_named_and_the_rest_of_the_form_is_kept(desk, resources, typed, said):
    page = desk.submit("check-in", **{"name": "Engine 3", "remarks": "Flat tire", **typed})
    assert said in page.text
    assert page.forms[""]["remarks"] == "Flat tire"
    assert resources() == {}


def test_a_team_is_followed_by_its_members_and_nobody_counts_twice(desk):
    page = desk.submit("check-in", name="Crew 5", formation="crew", personnel="20")
    for name in ("Ana", "Ben"):
        page = desk.send(page, name=name)
    assert "1 resource and 20 people here now" in desk.open("resources").text


def test_a_correction_keeps_what_a_phone_changed_while_the_form_was_open(desk, gate, resources):
    form = desk.open(f"resources/{ENGINE}/correct")
    gate.send(sent("corrected", ENGINE, 5, personnel=5))
    desk.send(form, agency="Red Mesa", order_number="")
    engine = resources()["Engine 12"]
    assert (engine["fields"]["personnel"], engine["fields"]["agency"], engine["flags"]) == (5, "Red Mesa", [])
    assert (engine["fields"]["checked_in_at"], "order_number" in engine["fields"]) == (at(0), False)


def test_a_struck_check_in_leaves_the_list_and_stays_in_the_history(desk, gate, resources):
    [strike] = [link for link in desk.open(f"resources/{ENGINE}").links if "/strike/" in link]
    page = desk.submit(strike, reason="Scanned by mistake")
    assert all(words in page.text for words in ("Checked in by Riley Chen", "Voided by Morgan Tate", "by mistake"))
    assert "Engine 12" not in desk.open("resources").text
    assert "Engine 12" in desk.open("resources?show=struck").text


def test_the_desk_offers_release_only_when_nothing_holds_the_resource(desk, gate, resources):
    step(desk, "checkout_opened", units=["supply"], another="Weather desk")
    step(desk, "release_approved")
    step(desk, "signed_off", unit="supply")
    page = step(desk, "signed_on_paper", unit="Weather desk", signed_by="R. Frost")
    assert resources()["Engine 12"]["holds"] == ["inspection"]
    assert "Engine 12 failed: Brakes" in step(desk, "inspected", failed=["8"]).text
    assert "Sign and release" not in page.text
    assert "Engine 12 is held. " in desk.open(f"demobilize/released?r={ENGINE}").text
    assert "Sign and release" in step(desk, "inspected", failed=[]).text
    step(desk, "released")
    step(desk, "arrived_home")
    assert (resources()["Engine 12"]["stage"], resources()["Engine 12"]["flags"]) == ("home", [])


def test_a_failure_that_arrives_while_the_release_form_is_open_stops_it(desk, gate, join, resources):
    for name, typed in {"checkout_opened": {"units": []}, "release_approved": {}, "inspected": {}}.items():
        step(desk, name, **typed)
    form = desk.open(f"demobilize/released?r={ENGINE}")
    join("ground_support").send(sent("inspected", failed=[8]) | {"at": times.later(clock.now(), seconds=1)})
    assert "Nothing was saved" in desk.send(form).text
    assert resources()["Engine 12"]["stage"] == "checking_out"


def test_a_team_action_carries_to_its_members_less_those_unticked(desk, gate, resources):
    gate.send(
        sent("checked_in", TEAM, name="Team", formation="task_force"),
        sent("checked_in", ANA, name="Ana", team=TEAM),
        sent("corrected", ENGINE, 1, team=TEAM),
    )
    form = desk.open(f"demobilize/checkout_opened?r={TEAM}")
    assert set(form.forms[""].getlist("members")) == {TEAM, ANA, ENGINE}
    desk.send(form, members=[TEAM, ENGINE])
    stages = {name: each["stage"] for name, each in resources().items()}
    assert stages == {"Team": "checking_out", "Engine 12": "checking_out", "Ana": "checked_in"}


def test_a_reviewed_flag_clears_and_says_who_reviewed_it(desk, gate, resources):
    step(desk, "left")
    assert "Release not approved" in desk.open("").text
    desk.submit(f"resources/{ENGINE}/review?flag=released_with_holds", remarks="Called the leader")
    assert resources()["Engine 12"]["flags"] == []
    assert "Flag reviewed by Morgan Tate" in desk.open(f"resources/{ENGINE}").text


def test_a_held_entry_is_accepted_once_with_its_own_time_and_author(app, incident, desk, join, resources):
    join("supply", name="Walt").send(sent("checked_in", name="Tender 4"))
    page = desk.open("held")
    assert "Tender 4" in page.text
    for _ in range(2):
        desk.send(page, next(action for action in page.forms if action.endswith("accept")))
    [check_in] = resources()["Tender 4"]["steps"]
    assert (check_in["at"], check_in["by"]) == (at(0), "Walt, accepted by Morgan Tate")


def test_a_malformed_entry_is_readable_and_can_only_be_dismissed(app, incident, desk, gate):
    gate.send(sent("checked_in", ANA, name="Ana \ud83d", personnel="lots"), 7, {"data": [1]})
    page = desk.open("held")
    assert "Name: Ana ? Personnel: lots" in page.text
    assert not any(action.endswith("accept") for action in page.forms)
    for action in page.forms:
        if action.endswith("dismiss"):
            desk.send(page, action)
    with app.app_context():
        assert (held.count(incident.id), len(held.everything(incident.id))) == (0, 3)


@pytest.mark.parametrize("query", ["q=e+12", "q=ENGINE", "kind=Engine", "show=present&agency=(none)&sort=-people"])
def test_the_list_states_its_filter(desk, gate, query):
    gate.send(sent("checked_in", ANA, name="Ana", agency="Red Mesa"))
    page = desk.open(f"resources?{query}")
    assert "Showing only" in page.text
    assert "1 resource and 4 people" in page.text
    export = desk.get(f"resources.csv?{query}")
    assert "only" in export.headers["Content-Disposition"]
    assert ("Engine 12" in export.text, "Ana" in export.text) == (True, False)


def test_a_poll_with_nothing_new_has_no_body(desk, gate, monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: at(10))
    seen = re.search(r'data-version="(.*?)"', desk.get("resources").text)[1]
    assert desk.get("resources", headers={"X-Seen": seen}).status_code == 204
    gate.send(sent("corrected", ENGINE, 1, personnel=3))
    assert "3 people" in desk.get("resources", headers={"X-Seen": seen}).text


def test_a_phone_that_has_gone_quiet_needs_attention(desk, gate, monkeypatch):
    assert "not heard from" not in desk.open("").text
    later = times.later(clock.now(), minutes=45)
    monkeypatch.setattr(clock, "now", lambda: later)
    assert "1 phone not heard from" in desk.open("").text
    gate.sync(waiting=7, clock=times.later(later, minutes=-60))
    assert "7 still to send Clock 60 min slow" in desk.open("phones").text


def test_users_text_stays_text_on_every_page(app, incident, desk, join):
    texts = dict.fromkeys(("name", "agency", "kind", "location", "remarks", "order_number", "odd key"), MARKUP)
    phone = join("recorder demob", name=MARKUP, place=MARKUP)
    phone.send(sent("checked_in", **texts), sent("checkout_opened", units=[MARKUP[:50]]), sent("inspected", **texts))
    desk.submit("/roster/new", name=MARKUP)
    desk.submit(f"/incidents/{incident.id}/settings", name=MARKUP)
    one = f"resources/{ENGINE}"
    for path in (
        "",
        "resources",
        one,
        f"{one}/correct",
        "attention",
        "held",
        "board",
        "demobilize",
        "phones",
        "check-in",
        "/roster",
    ):
        page = desk.open(path)
        assert MARKUP in page.text
        assert "<script>alert" not in page.response.text
    for path in ("ics211.pdf?location=a%0d%0aSet-Cookie:x", f"ics221.pdf?r={ENGINE}"):
        response = desk.get(path)
        assert (response.mimetype, response.data[:4]) == ("application/pdf", b"%PDF")
        assert not re.search("[<>\r\n]", response.headers["Content-Disposition"])
    with app.app_context():
        assert records.resource(incident.id, ENGINE)["fields"]["name"] == MARKUP
