"""Accounts, and who may open what."""

import re
from uuid import uuid4

import pytest

from app import practice
from app.access import accounts, invites
from app.desk.common.permissions import DESK_ROLES
from app.store import log
from app.store.log import Draft
from tests.support.cast import ANA, ENGINE, author, sent
from tests.support.crawl import route
from tests.support.desk_client import PASSWORD, Desk

PUBLIC = {"sign_in.form", "sign_in.sign_out", "sign_in.first_account", "home.report", "home.undo"}
PUBLIC |= {"connect.page", "connect.certificate", "arriving.form", "arriving.tag", "here.page", "here.send"}
PUBLIC |= {"sheet_signing.page"}
PUBLIC |= {
    f"county.{name}" for name in ("page", "ask", "answer", "crew", "report", "paper", "confirm_home", "undo_home")
}
# They serve files, or check a phone's own token.
NOT_THE_DESK = {
    "static",
    "field.file",
    "health.healthz",
    "join.join",
    "come_along.come_along",
    "sync.sync",
    "sync.leave",
    "reading.records",
    "reading.openapi",
    "photos.put",
    "photos.get",
    "news.addressees",
    "news.fetch",
}


def any_address(rule, incident):
    address = re.sub(r"<any\('?([\w.-]+).*?>", r"\1", rule.rule.replace("<uuid:incident_id>", incident.id))
    return re.sub("<.*?>", str(uuid4()), re.sub("<int:.*?>", "1", address))


def test_every_route_states_who_may_use_it(app):
    views = {name: view for name, view in app.view_functions.items() if name not in NOT_THE_DESK}
    assert [name for name, view in views.items() if not hasattr(view, "rule")] == []
    assert {name for name, view in views.items() if view.rule is None} == PUBLIC


def test_no_desk_page_answers_a_stranger(app, incident):
    app.config["WTF_CSRF_ENABLED"] = False
    rules = [rule for rule in app.url_map.iter_rules() if rule.endpoint not in NOT_THE_DESK | PUBLIC]
    for rule in rules:
        for method in rule.methods & {"GET", "POST"}:
            response = app.test_client().open(any_address(rule, incident), method=method)
            assert (response.status_code, response.location[:8]) == (302, "/sign-in"), rule
    assert len(rules) > 25


def test_the_first_account_link_works_once(app, incident):
    with app.app_context():
        link = f"/setup/{accounts.setup_token()}"
    desk = Desk(app, incident)
    assert desk.get("/setup/guess").status_code == 404
    assert "one-time link" in desk.open("/").text
    assert "10 to 200 characters" in desk.submit(link, name="Morgan", username="morgan", password="short").text
    assert "Sign out" in desk.submit(link, name="Morgan", username="morgan", password=PASSWORD).text
    assert Desk(app, incident).get(link).status_code == 404


def test_a_wrong_password_is_refused_and_case_in_a_username_is_forgiven(app, incident, desk):
    other = Desk(app, incident)
    assert "do not match" in other.submit("/sign-in", username="morgan tate", password=PASSWORD + "!").text
    assert "Sign out" in other.submit("/sign-in", username=" MORGAN TATE ", password=PASSWORD).text


@pytest.mark.parametrize("elsewhere", ["//example.invalid", "/\\example.invalid", "https://example.invalid"])
def test_signing_in_leads_only_to_this_server(app, incident, desk, elsewhere):
    other = Desk(app, incident)
    form = other.open("/sign-in").forms[""].to_dict() | {"username": "Morgan Tate", "password": PASSWORD}
    assert other.client.post("/sign-in", query_string={"next": elsewhere}, data=form).location == "/"


def test_a_new_password_ends_other_sessions(app, incident, desk):
    other = Desk(app, incident)
    other.submit("/sign-in", username="Morgan Tate", password=PASSWORD)
    assert "is changed" in desk.submit("/password", present=PASSWORD, password="another made-up one").text
    assert "Sign out" not in other.open("/").text


def test_a_disabled_account_is_signed_out_at_once(desk, sign_in):
    viewer = sign_in("viewer", "Avery")
    [address, own] = [link for link in desk.open("/accounts").links if re.fullmatch("/accounts/.{36}", link)]
    desk.submit(address, active=[])
    assert "Sign out" not in viewer.open("/").text
    assert "lock yourself out" in desk.submit(own, admin=[]).text


def test_a_form_without_its_token_saves_nothing(desk, resources):
    assert desk.client.post(desk.base + "check-in", data={"name": "Engine 12"}).status_code == 400
    assert resources() == {}


def test_a_viewer_sees_the_list_but_no_phone_number_and_no_way_to_write(join, sign_in):
    join("recorder").send(sent("checked_in", name="Engine 12", contact="555-0112"))
    viewer = sign_in("viewer")
    page = viewer.open(f"resources/{ENGINE}")
    assert "Engine 12" in page.text
    assert "555-0112" not in page.response.text
    assert all(viewer.get(link).status_code == 200 for link in page.links if link.startswith("/"))
    for closed in ("check-in", "ics211.pdf", "resources.csv", "/roster", "invites/new", f"resources/{ENGINE}/correct"):
        assert viewer.get(closed).status_code == 403


def test_a_units_account_signs_no_line_but_its_own(join, sign_in):
    join("recorder").send(sent("checked_in", name="Engine 12"))
    supply = sign_in("supply")
    assert supply.get(f"demobilize/signed_off?r={ENGINE}&unit=supply").status_code == 200
    assert supply.get(f"demobilize/signed_off?r={ENGINE}&unit=time").status_code == 403
    assert supply.get(f"demobilize/left?r={ENGINE}").status_code == 403


def test_an_invite_carries_its_roles_and_place_until_it_is_withdrawn(app, desk):
    poster = desk.submit("invites/new", place="East Gate", location_kind="base", roles=["recorder", "supply"])
    [code] = re.findall(r"\b\w{4}-\w{4}-\w{4}\b", poster.text.partition("and type")[2])

    def join(code=code, name="Riley"):
        return app.test_client().post("/api/v1/join", json={"code": code, "name": name})

    briefing = join(code.lower().replace("-", " ")).json["briefing"]
    assert (briefing["roles"], briefing["place"]) == (["recorder", "supply"], "East Gate")
    assert join(name=" ").json["message"] == "Your name is needed."
    phones = desk.open("phones")
    assert "Riley" in phones.text
    desk.send(phones, next(action for action in phones.forms if action.endswith("withdraw")))
    assert (join().status_code, join().json["error"]) == (403, "unknown_invite")


@pytest.mark.parametrize(
    ("ticked", "roles", "named"),
    [
        ({}, {"recorder"}, "Gate"),
        ({"roles": ["Staging"]}, {"staging", "recorder"}, "Staging"),
        ({"roles": ["Gate", "Vehicle inspector", "supply"]}, {"recorder", "ground_support", "supply"}, "Supply Unit"),
        ({"roles": ["demob"]}, {"demob"}, "Signs check-outs"),
    ],
)
def test_an_invite_is_for_jobs_or_roles_and_is_named_by_its_job(app, incident, desk, ticked, roles, named):
    assert f"{named} at East" in desk.submit("invites/new", place="East", **ticked).text
    assert f"{named}East" in desk.open("phones").text
    with app.app_context():
        assert [invite.roles for invite in invites.of_incident(incident.id)] == [roles]


def test_a_kiosk_does_not_get_the_gates_roles_by_an_oversight(desk):
    assert "takes no other job" in desk.submit("invites/new", roles=["Gate", "Kiosk"]).text
    assert "Choose at least one" in desk.submit("invites/new", roles=[]).text


def test_a_password_is_asked_for_after_the_name(desk):
    for path in ("/sign-in", "/accounts/new"):
        [form] = [form for form in desk.open(path).forms.values() if "password" in form]
        assert list(form).index("username") < list(form).index("password")


def test_no_role_is_offered_a_remedy_that_it_may_not_take(app, sign_in):
    with app.app_context():
        incident = practice.make(20)
        lost = [Draft("checked_in", ANA, {"name": "Ana"}), Draft("accounted_for", ANA, {"missing": True})]
        log.write(incident.id, author("recorder"), lost)
    tried = {}
    for role in DESK_ROLES:
        desk = sign_in(role, role)
        steps = [link for link in desk.open(f"/incidents/{incident.id}/attention").links if "/demobilize/" in link]
        tried |= {(role, route(app, link)[1]["name"]): desk.get(link).status_code for link in steps}
    assert set(tried.values()) == {200}
    assert ("command", "found") in tried


def test_an_account_with_no_roles_opens_only_its_own_pages(app, incident, sign_in):
    nobody = sign_in("")
    assert "Set-up" not in nobody.open("/").text
    opened = set()
    for rule in app.url_map.iter_rules():
        is_guarded = rule.endpoint not in NOT_THE_DESK | PUBLIC and "GET" in rule.methods
        if is_guarded and nobody.get(any_address(rule, incident)).status_code != 403:
            opened.add(rule.endpoint)
    assert opened == {"incidents.home", "incidents.choose", "accounts.password"}


def test_backups_are_for_an_administrator_and_for_a_role_at_one_incident(app, incident, sign_in):
    assert "Backups" in sign_in("", "Avery", admin=True).open("/backups").text
    visitor = sign_in("", "Blake")
    with app.app_context():
        accounts.set_roles_at(accounts.sign_in("Blake", PASSWORD), incident.id, ["resources"])
    assert "Backups" in visitor.open("/backups").text
