"""Every form of the desk is sent twice, and acts once. A new form fails here until a story sends it."""

import re
import time
from io import BytesIO

import pytest
from PIL import Image

from app import practice
from app.access import accounts, home_links, invites, phones, posters
from app.actions.ordering import deploying
from app.desk.sending import REPEATABLE
from app.rules.core.roles import ARRIVING
from app.rules.demob.plan_blocks import CHECKLIST
from app.store import clock, imports, lookups, records, tables
from app.store.database import writing
from app.store.upkeep import restores
from tests.poster.passer_by import PasserBy
from tests.sending.twice import TwiceDesk, posting_endpoints
from tests.support.cast import ANA, ENGINE, SCRAWL, TEAM, at, sent, subject
from tests.support.desk_client import PASSWORD, Desk
from tests.support.gate_client import foreign_tags, scan
from tests.support.office import COUNTIES, Office, unit

# The blueprints whose forms each story sends.
STORIES = {
    "gate": "check_in gate gate_mending off_site resource duplicates attention scanner issuers arriving",
    "scene": "board layout teams planned roll_calls closing messages",
    "crews": "swap team_questions",
    "leaving": "plan check_out undo_check_out tracking home",
    "property": "counter counter_scan",
    "ordering": "activation requests filling orders ticking counties county",
    "named_late": "crew_arrival claim_arrivals",
    "practice": "claims claim_photos claim_voiding maps approval shortfall",
    "directory": "directory",
    "hours": "hours hours_mending hours_work volunteers sheet_signing",
    "posters": "posters confirming",
    "set_up": "incidents accounts phones roster kinds importing backups recovery",
}
# Each changes who is signed in, so its second sending finds the door shut. They have tests of their own below.
SIGNING_IN = {"sign_in.first_account", "accounts.password"}
BEN, SAM = subject("Ben"), subject("Sam")
WANTED = {"lines-agency": "Cedar Fire District", "lines-kind": "Engine", "lines-count": "1"}


@pytest.fixture
def twice(app, desk, now):
    return TwiceDesk(app, desk)


def unsent(twice, story):
    forms = posting_endpoints(twice.app) - set(REPEATABLE) - SIGNING_IN
    return {each for each in forms if each.partition(".")[0] in STORIES[story].split()} - twice.sent


def picture():
    Image.new("RGB", (40, 40), "green").save(file := BytesIO(), "PNG")
    return file.getvalue()


def test_every_form_belongs_to_a_story(app):
    forms = posting_endpoints(app) - set(REPEATABLE) - SIGNING_IN
    assert {each.partition(".")[0] for each in forms} == set(" ".join(STORIES.values()).split())


def test_at_the_gate(app, incident, twice, field, resources, tmp_path):
    answer = twice.submit("check-in", name="Kit Ames")
    twice.press(answer, "/undo")
    answer = twice.press(f"resources/{ANA}", "gate/out")
    twice.send(twice.follow(answer, "/time"), happened_at=["0830", ""], suggests=["happened_at"])
    twice.submit("off-site")
    twice.send(twice.follow(f"resources/{ANA}", "/time/"), happened_at=["0820", ""], suggests=["happened_at"])
    twice.submit(f"resources/{ENGINE}/correct", leader="Lee")
    twice.submit(f"resources/{ENGINE}/badge", scanned="COUNTY-0042")
    twice.send(twice.follow(f"resources/{ENGINE}", "/strike/"))
    field.send(sent("checked_in", BEN, 5, name="Ben Ito"), sent("checked_in", SAM, 6, name="B. Ito"))
    twice.submit(f"duplicates/{BEN}/{SAM}", keep=BEN)
    twice.press(f"resources/{BEN}", "/unmerge")
    field.send(sent("seen", subject("Stranger"), 7, name="Stranger"), sent("shift_worked", BEN, 8))
    twice.send(twice.follow("attention", "/review"))
    twice.press("held", "/dismiss")
    [visitor] = foreign_tags(tmp_path / "county", "Visitor")
    scan(twice, visitor)
    twice.submit(f"resources/{resources()['Visitor']['id']}/trust", name="Pine County")
    twice.press("/roster", "/distrust")
    with app.app_context():
        code = invites.create(incident.id, [ARRIVING]).code
    twice.submit(f"/arriving/{code}", name="Crew 7")
    assert unsent(twice, "gate") == set()


def test_on_the_scene(twice, field, now, sign_in):
    twice.submit("racks/new", name="Division A")
    twice.send(rack := twice.follow("layout", "/racks/[0-9a-f]"), name="Division B")
    rack_id = rack.response.request.path.rpartition("/")[2]
    twice.submit("racks/new", name="Staging 1", kind="staging")
    twice.send(twice.follow("layout", "/minimum$"), kind="Engine", least="2")
    twice.send(twice.follow("layout", "/minimum\\?"), least="3")
    twice.submit("layout/limits_set", most_days="10")
    twice.submit("layout/periods_set", start=["0600", ""])
    twice.press("board", "board/move", r=TEAM, rack=rack_id)
    twice.submit(f"board/plan?r={TEAM}", starts=["0905", ""], rack="", suggests=["starts"])
    now(70)
    twice.submit("board/planned")
    field.send(sent("checked_in", BEN, 5, name="Ben"), sent("checked_in", SAM, 6, name="Sam"))
    twice.submit(f"teams/new?r={BEN}&r={SAM}", name="Team 9")
    twice.submit("roll-call/roll_call_timer", minutes="30", suggests=["minutes"])
    twice.submit("roll-call/roll_call_started")
    now(72)
    twice.press("roll-call", f"missing/{BEN}")
    twice.press("roll-call", f"answer/{SAM}")
    twice.submit(f"resources/{TEAM}/split", members=ANA)
    twice.submit(f"resources/{ENGINE}/correct", personnel="2", since="wrong")
    twice.submit(f"roll-call/confirm/{TEAM}", reason="One left at dawn", people="2")
    twice.send(twice.follow("roll-call", "roll-call/end"))
    message = twice.submit("messages/new", addressee="resources", subject="Water", message="Send more.")
    replier = TwiceDesk(twice.app, sign_in("resources", "Kit Ames"))
    replier.submit(message.response.request.path, reply="On its way.")
    twice.sent |= replier.sent
    twice.submit("close", anyway="y", suggests=["action"])
    twice.submit("close", suggests=["action"])
    assert unsent(twice, "scene") == set()


def test_on_a_crew(twice, join):
    join("recorder").send(
        sent("checked_in", TEAM, name="ST 9201C", formation="strike_team", personnel=21, leader="Ana"),
        sent("checked_in", ENGINE, name="Engine 12", kind="Engine", personnel=4, team=TEAM),
        sent("checked_in", ANA, name="Ana", team=TEAM),
    )
    twice.submit(f"resources/{TEAM}/number", answer="now 5")
    twice.submit(f"resources/{TEAM}/swap", leaving=ANA, going="home", typed="Ben")
    twice.submit(f"resources/{TEAM}/leader", leader="Ben")
    assert unsent(twice, "crews") == set()


def test_on_leaving(app, incident, twice, field, by_ics221):
    field.send(sent("checked_in", BEN, 5, name="Ben"))
    released = twice.submit(f"demobilize/checked_out?r={BEN}")
    twice.press(released, "undo-check-out")
    twice.submit("plan/edit", general="Engines first.")
    twice.press("plan", "plan/review", checklist=next(iter(CHECKLIST)))
    twice.submit("plan/sign/command")
    field.send(sent("checkout_opened", BEN, 70, units=["supply"]))
    twice.press("demobilize", "plan/apply")
    twice.submit(f"demobilize/declared_surplus?r={TEAM}")
    twice.submit(f"demobilize/checkout_opened?r={TEAM}", another="Kitchen")
    twice.submit(f"demobilize/travel_planned?r={TEAM}", destination="Alder")
    twice.submit(f"demobilize/property_issued?r={ANA}&unit=supply", item="Radio")
    twice.submit(f"demobilize/signed_on_paper?r={BEN}&unit=supply", signed_by="Kit")
    twice.submit("tracking/columns", columns="Flight")
    twice.submit(f"demobilize/tracked?r={BEN}", column0="UA 12")
    twice.submit(f"demobilize/left?r={BEN}")
    with app.app_context():
        link = home_links.link("", incident.id, records.resource(incident.id, BEN))
    twice.submit(f"{link}/road_check_in", place="Alder")
    asked = twice.send_once(twice.open(link), "", {})
    twice.press(twice.send(asked), "/undo")
    assert unsent(twice, "leaving") == set()


def test_at_the_property_counter(twice, field):
    twice.press(f"property?r={ANA}&unit=communications", "property/scan", scanned="K-204")
    returned = twice.press("property?number=K-204", "property/take-back")
    twice.press(returned, "property/undo")
    assert unsent(twice, "property") == set()


def test_in_ordering(app, incident, twice, join):
    with app.app_context():
        office = Office(incident)
        request = office.request()
        office.offer(request, "Alder", unit("Engine 12"))
    twice.submit("activation/request", affected="Cedar and Birch")
    fill = twice.open(f"requests/{request}/lines/1")
    terms = {"report_at": ["1500", ""], "report_to": "North Staging"}
    with app.app_context():
        [offer] = office.now.requests[0].offers(office.now.requests[0].lines[0])
    twice.send(fill, offer=deploying.offer_key(offer), suggests=terms, **terms)
    order = twice.follow(f"requests/{request}", "/orders/[^/.]+$").response.request.path
    twice.submit(f"{order}/amend", report_to="South Staging", reason="The road is shut")
    twice.submit(f"{order}/crew", **{"crew-name": "Ana Ruiz", "crew-phone": ""})
    checklist = twice.follow(order, "/checklists/")
    with app.app_context():
        items = office.now.directory.checklists[checklist.response.request.path.rpartition("/")[2]].items
    twice.send(checklist, items=items[0])
    shift = {"shifts-day": clock.now()[:10], "shifts-start": "1500", "shifts-location": "The center"}
    staff = twice.submit("staff-order", name="Lee Ortiz", **shift).response.request.path
    twice.submit(f"{staff}/cancel", reason="Not needed")
    with app.app_context():
        cancelled = office.now.order(staff.rpartition("/")[2])
    join("recorder").send(sent("checked_in", cancelled.subject, 61, name="Lee Ortiz", order=cancelled.number))
    twice.submit(f"{staff}/reinstate", reason="Needed after all")
    twice.submit(f"requests/{request}/inquiry", counties=COUNTIES["Birch"], deadline=["1300", ""])
    offered = {
        "offers-agency": "Birch Fire",
        "offers-name": "Engine 5",
        "offers-kind": "Engine",
        "offers-travel_hours": "2",
    }
    twice.send(twice.follow(f"requests/{request}", f"/inquiries/.*/{COUNTIES['Birch']}"), **offered)
    asked = twice.submit("requests/new", county=COUNTIES["Cedar"], asked_by="Jo", **WANTED)
    twice.submit(f"{asked.response.request.path}/decide", verdict="approve")
    twice.press("counties", f"{COUNTIES['Alder']}/link")
    with app.app_context():
        link = f"/county/{invites.of_county(incident.id, COUNTIES['Alder']).shown}"
    twice.submit(f"{link}/request", **WANTED)
    twice.send(twice.follow(link, "/inquiries/"), phone="555-0199")
    twice.send(twice.follow(link, "/crew$"), **{"crew-name": "Ana B. Ruiz", "crew-phone": ""})
    twice.press(link, "/departed")
    twice.submit(f"{order}/cancel", reason="Turned back")
    twice.press(twice.send(twice.follow(link, "/back_at_base")), "/not-home")
    twice.press(order, "/back_at_base|/arrived_home")
    twice.base = twice.submit("/incidents/new", name="Pine Flood").response.request.path
    situation = {"asked_through": "county", "asked_by": "Jo", "event": "Flood", "affected": "Pine"}
    twice.submit("activation/request", suggests=[*situation, "asked_at"], **situation)
    twice.submit("activation/activated")
    assert unsent(twice, "ordering") == set()


def test_in_naming_a_crew_late(app, incident, twice, join):
    with app.app_context():
        order = Office(incident).order(crew=["Ana Ruiz"])
    join("recorder").send(sent("checked_in", order.subject, 61, name="Engine 12", checked_in_at=at(-180)))
    twice.submit("orders/D-1/crew/check-in", checked_in_at=["", ""])
    twice.send(twice.follow(twice.follow("claims", "/claims/[0-9a-f-]{36}$"), "/came-with"))
    assert unsent(twice, "named_late") == set()


def test_in_claims_and_the_action_plan(app, twice):
    with app.app_context():
        twice.base = f"/incidents/{practice.make(20, 'America/Denver').id}/"
    claim = twice.follow("claims", "/claims/[0-9a-f-]{36}$").response.request.path
    twice.submit(f"{claim}/rates", person="41")
    twice.send(twice.follow(claim, "/travel"), left=["0100", clock.now()[:8] + "01"])
    day = clock.now()[:10]
    page = twice.open(f"{claim}/add/loss")
    order = re.search(r"D-[0-9]+", page.text)[0]
    twice.send(page, order=order, what="damage", day=day, description="A cracked mirror")
    twice.send(twice.follow(claim, "/cost"), amount="120")
    twice.send(twice.follow(claim, "/photo\\?"), picture=picture())
    twice.send(twice.open(f"{claim}/add/expense"), order=order, day=day, category="Repairs", amount="120")
    twice.press(claim, "/count_both")
    twice.press(claim, "/donate")
    twice.submit(f"{claim}/served", officer="The clerk", how="By hand", suggests=["total"])
    twice.press(claim, "/withdraw")
    twice.send(twice.open(f"{claim}/add/loss"), order=order, what="loss", day=day, description="Hose", amount="120")
    twice.send(twice.follow(claim, "/void\\?"))
    twice.send(twice.follow(claim, "/responsibility"), to="Birch Fire", since=["0830", ""])
    twice.press("action-plan/1/ics201", "/map$", map=picture())
    editor = twice.open("action-plan/1/ics201")
    editor.forms[f"{twice.base}action-plan/1/map/remove"] = editor.forms[f"{twice.base}action-plan/1/map"]
    twice.press(editor, "/map/remove")
    twice.submit("action-plan/1/ics201/approve")
    twice.submit("action-plan/1/request", asked_by="Jo", **WANTED)
    twice.submit("action-plan/1/approve")
    assert unsent(twice, "practice") == set()


def test_in_the_directory(twice):
    county = twice.follow(twice.submit("/directory/counties/new", names="Alder"), "/counties/[0-9a-f-]{36}$")
    here = county.response.request.path
    twice.submit(f"{here}/name", name="Alder Falls")
    for name in ("Jo Marsh", "Kit Ames"):
        twice.submit(f"{here}/coordinator", name=name)
    twice.send(twice.follow(here, "coordinator\\?who"), phone="555-0101")
    twice.press(here, "/up")
    twice.send(twice.follow(here, "/reviews/"), reviewer="Lee")
    department = twice.follow(twice.submit(f"{here}/departments/new", name="Alder Fire"), "/departments/[0-9a-f-]{36}$")
    there = department.response.request.path
    twice.submit(f"{there}/name", name="Alder Volunteer Fire")
    twice.submit(f"{there}/resources/new", **{"units-name": "Engine 1", "units-kind": "Engine"})
    twice.send(twice.follow(there, "/resource\\?"), personnel="4")
    twice.send(twice.follow(there, "/resource/type"), has_people="3", save="")
    twice.submit("/directory/office", state="Made-up State")
    twice.send(twice.follow("/directory/checklists", "/checklists/"), items="Fuel")
    twice.submit("/directory/types/new", name="Sandbagger", **{"measures-name": "People", "measures-type_1": "2"})
    twice.send(twice.follow("/directory/types", "/edit"), note="As agreed")
    # It only works a type out, and stores nothing.
    assert unsent(twice, "directory") == {"directory.worksheet"}


def test_with_hours(twice, field, now):
    twice.send(twice.follow("hours", f"{ANA}/time-out"), left=["0830", ""])
    twice.submit("hours/work", work="Ground search")
    now(18 * 60)
    doubt = re.search('name="only" value="(.*?)"', twice.get("hours").text)[1]
    twice.press("hours", "hours/right", only=doubt)
    twice.press("hours?checked=1", "hours/doubtful", only=doubt)
    twice.submit("hours/volunteers", value="30")
    twice.press("hours/volunteers", "/choose", unpaid=ANA)
    sheet = twice.follow(twice.follow("hours/sheets", "hours/sheets/"), "^/sign/")
    twice.send(sheet, signed_by="Lee", signature=SCRAWL, suggests=["as_of", "digest"])
    assert unsent(twice, "hours") == set()


def test_with_posters(app, incident, twice):
    twice.submit("posters", place="North Gate")
    twice.submit("posters/settings", notice="Stay off the levee.")
    with app.app_context():
        [poster] = posters.of_incident(incident.id)
    for name in ("Ana Ito", "Ben Cole"):
        PasserBy(app, poster).arrives(name)
    with app.app_context():
        ana, ben = (each["id"] for each in records.resources(incident.id))
    twice.press(f"resources/{ana}", "/confirm")
    twice.submit(f"posters/{poster.code}/withdraw")
    twice.submit(f"posters/{poster.code}/void", r=ben)
    assert unsent(twice, "posters") == set()


def test_in_setting_up(app, incident, twice, field):
    twice.submit(f"/incidents/{incident.id}/settings", number="CO-TST-7")
    twice.submit("/incidents/new", name="Pine Flood")
    twice.submit("/accounts/new", name="Kit", username="kit", password=PASSWORD)
    with app.app_context():
        kit, [phone] = accounts.sign_in("kit", PASSWORD), phones.of_incident(incident.id)
    twice.submit(f"/accounts/{kit.id}", roles="recorder")
    twice.submit(f"/accounts/{kit.id}/at/{incident.id}", roles="demob")
    twice.submit("invites/new", place="South Gate")
    twice.submit("invites/new", place="Staging 1", roles="Staging")
    twice.submit("invites/arriving")
    twice.submit("phones/token", name="Dispatch")
    twice.press("phones", "/withdraw")
    twice.submit(f"phones/{phone.id}/revoke")
    twice.submit("/roster/new", name="Sam Ortega")
    holder = twice.press(f"resources/{ANA}", "/roster/from")
    twice.submit(holder.response.request.path, agency="Alder Fire")
    twice.submit(f"/roster/{ANA}/reissue")
    twice.submit("/kinds", **{"kinds-name": "Sandbagger", "kinds-resource_class": "equipment", "kinds-tile": "true"})
    for start in ("import", "/roster/import"):
        preview = twice.submit(start, pasted="Name\tAgency\nLee Ortiz\tAlder Fire\n")
        twice.send(preview, action="import", then=lambda: wait_for_imports(app))
    twice.press("/backups", "/backups/now")
    with app.app_context(), writing() as connection:
        restores.note(connection, at(0), True)
    twice.press("/restored", "/dismiss")
    twice.press("/incidents", "/practice")
    assert unsent(twice, "set_up") == set()


def wait_for_imports(app):
    with app.app_context():
        while any(row.state in imports.BUSY for row in lookups.rows(tables.imports)):
            time.sleep(0.02)


def test_the_first_account_is_made_once(app, incident):
    with app.app_context():
        link = f"/setup/{accounts.setup_token()}"
    desk = Desk(app, incident)
    form = desk.open(link)
    for _ in range(2):
        desk.send(form, name="Morgan", username="morgan", password=PASSWORD)
    with app.app_context():
        assert [each.name for each in accounts.everyone()] == ["Morgan"]


def test_a_password_is_changed_once_and_its_second_sending_is_no_error(desk):
    form = desk.open("/password")
    for _ in range(2):
        assert "Your password is changed" in desk.send(form, present=PASSWORD, password="another made-up one").text
