"""Every private value is planted, and every role then reads all that it can."""

import json
import re
from collections import defaultdict
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

from app.access import accounts, invites, order_codes
from app.actions.iap import maps
from app.desk.common.permissions import DESK_ROLES
from app.rules.core.roles import COUNTY, ROLES
from app.rules.engine import privacy
from app.rules.engine.kinds import KINDS
from app.rules.engine.privacy import DETAILS, detail_of, withheld_from
from app.store import mobilization, records
from tests.access.planting import Planted, photo_of_width, text_of
from tests.browser.helpers import unlinked_pages
from tests.support.cast import ANA
from tests.support.crawl import crawl, route
from tests.support.desk_client import Desk

# These only redirect, or show nothing of any incident.
NO_DATA = {"static", "field.file", "health.healthz", "reading.openapi", "sign_in.first_account", "connect.certificate"}
NO_DATA |= {"phones.new_address", "incidents.home", "duplicates.choose"}
TESTED_ELSEWHERE = {
    "reading.records": "below, as each phone",
    "backups.download": "the whole database, for administrators alone",
    "photos.get": "for Ground Support's phones alone, in tests/demob/test_inspection_photos.py",
    "runner.records": "sealed for one phone, in tests/parcels",
    "runner.records_file": "sealed for one phone, in tests/parcels",
}
FORMS_ON_SCREEN = {"tracking.page", "editor.page"}
# Whoever may open a form of the action plan reads the phone numbers on it.
PLAN_FORMS = {"editor.page", "plan_papers.one"}
FOR_A_COUNTY = (privacy.CONTACTS, privacy.ORDER_CONTACTS, privacy.COSTS)


@pytest.fixture
def incident(app):
    with app.app_context():
        return unlinked_pages.make(20)


@pytest.fixture
def planted(app, incident):
    with app.app_context():
        return Planted(incident)


@pytest.fixture
def printed_codes(monkeypatch):
    """What the QR code of each order says, as it is printed."""
    said, contents = [], order_codes.contents

    def noted(*arguments):
        said.append(contents(*arguments))
        return said[-1]

    monkeypatch.setattr(order_codes, "contents", noted)
    return said


def every_address(app, desk, planted):
    """Returns addresses for every route: those about what was planted, and one for each other sort of link."""
    numbers = (planted.order.number, planted.staff_order)
    with app.app_context():
        [account] = accounts.everyone()
        unlinked = [*unlinked_pages.addresses(planted.incident), *unlinked_pages.at_the_gate(account.author)]
        planted.at_the_gate(route(app, unlinked[-1])[1]["incident_id"], ANA)
        resources = records.resources(planted.incident.id)
        county = invites.create(planted.incident.id, [COUNTY], planted.order.terms["county"]).shown
        request = mobilization.of(planted.incident).requests[0].id
        maps.attach(planted.incident.id, account.author, 1, photo_of_width(50))
    previews = [
        desk.submit(page, pasted="Name\nPat Quill").response.request.path for page in ("import", "/roster/import")
    ]
    leaving = [each["id"] for each in resources if each["stage"] in ("checking_out", "released")]
    about = [
        *(f"resources/{each}" for each in (planted.engine, planted.returner, leaving[0])),
        f"resources/{planted.engine}/correct",
        f"demobilize/travel_planned?r={leaving[0]}",
        *(f"requests/{request}/inquiry", f"requests/{request}/lines/1", "action-plan/1/map.jpg"),
        f"messages/{planted.message}",
        f"messages/{planted.message}.pdf",
        *(f"photos/{photo}.jpg" for photo in planted.photos),
        *(f"orders/{number}{what}" for number in numbers for what in ("", "/amend", "/crew")),
        *(f"mobilize/{what}/{number}.pdf" for number in numbers for what in ("order", "crew", "checklists")),
    ]
    starts = [*(desk.base + each for each in about), f"/roster/{planted.holder}", *unlinked, *previews]
    starts += [f"/county/{county}", f"/county/{county}/orders/{planted.homeward}/arrived_home"]
    for rule in app.url_map.iter_rules():
        if "GET" in rule.methods and rule.endpoint not in NO_DATA | TESTED_ELSEWHERE.keys():
            starts += [each for each in spelt_out(rule.rule, planted.incident) if "<" not in each]

    def sort_of(address):
        endpoint, given = route(app, address)
        return endpoint, *(given.get(name) for name in ("what", "name", "ending", "kind"))

    started = set(map(sort_of, starts))

    def if_new(address):
        if address in starts:
            return address
        sort = sort_of(address)
        return None if sort in started or sort[0] in NO_DATA | TESTED_ELSEWHERE.keys() else sort

    opened = crawl(desk, starts, if_new)
    return [address for address, response, _ in opened if response.status_code == 200 and not response.history]


def spelt_out(pattern, incident):
    """Returns a route's address for each choice that it offers."""
    choices = re.search(r"<any\((.*?)\):\w+>", pattern)
    if not choices:
        return [pattern.replace("<uuid:incident_id>", incident.id)]
    spelt = [pattern.replace(choices[0], choice.strip(" '"), 1) for choice in choices[1].split(",")]
    return [address for each in spelt for address in spelt_out(each, incident)]


@pytest.fixture
def read(planted, printed_codes):
    """A function that opens an address, and gives the response and the detail and place of each planted value in it."""

    def read(reader, address):
        printed_codes.clear()
        response = reader.client.get(address)
        assert response.status_code < 500, address
        text = text_of(response.data) + json.dumps(printed_codes)
        # A page may repeat its own address.
        return response, [planted.planted[mark] for mark in planted.found_in(text) - planted.found_in(address)]

    return read


def withheld_at(endpoint, response, roles):
    is_a_file = response.mimetype not in ("text/html", "image/jpeg")
    withheld = withheld_from(roles, "paperwork" if is_a_file or endpoint in FORMS_ON_SCREEN else "page")
    return withheld - {privacy.CONTACTS} if endpoint in PLAN_FORMS else withheld


def test_no_page_or_file_shows_a_role_what_is_withheld_from_it(app, incident, planted, desk, read):
    endpoints = {address: route(app, address)[0] for address in every_address(app, desk, planted)}
    routes = {rule.endpoint for rule in app.url_map.iter_rules() if "GET" in rule.methods}
    assert routes - set(endpoints.values()) == NO_DATA | TESTED_ELSEWHERE.keys()
    links = [address for address, endpoint in endpoints.items() if app.view_functions[endpoint].rule is None]
    guarded = {address: endpoint for address, endpoint in endpoints.items() if address not in links}

    leaks, reached = [], defaultdict(set)
    for role in ("administrator", *DESK_ROLES):
        roles = frozenset({role}) - {"administrator"}
        with app.app_context():
            accounts.change(accounts.everyone()[0], roles, admin=not roles, active=True)
        for address, endpoint in guarded.items():
            response, found = read(desk, address)
            for detail, place in found:
                reached[detail].add(role)
                if detail in withheld_at(endpoint, response, roles):
                    leaks.append(f"{role} at {endpoint}: {place}")
    for address in links:
        allowed = FOR_A_COUNTY if address.startswith("/county/") else ()
        _, found = read(Desk(app, incident), address)
        leaks += [f"a link at {endpoints[address]}: {place}" for detail, place in found if detail not in allowed]
    assert leaks == []
    # The crawl can find each detail, and the rule promises no role more than it gets. No page shows a tag's secret.
    for detail in DETAILS:
        promised = detail.on_paperwork if detail is privacy.TAG_SEEDS else detail.readers("paperwork")
        assert promised <= reached[detail], detail.label


def test_no_phone_pulls_what_is_withheld_from_its_role(planted, join):
    everything = dict.fromkeys(("roster_cursor", "epoch", "action_plan", "people")) | {"briefing": ""}
    for role in ROLES:
        phone = join(role)
        pulled = phone.post(entries=[], limit=5000, **everything)
        listed = phone.client.get("/api/v1/records?limit=5000", headers=phone.headers)
        assert (pulled.status_code, listed.status_code) == (200, 200)
        found = dict(map(planted.planted.get, planted.found_in(f"{phone.joined} {pulled.text} {listed.text}")))
        assert found.keys() == set(DETAILS) - withheld_from(frozenset({role}), "phone"), (role, found.values())


def test_a_search_finds_nobody_by_a_detail_that_is_withheld(planted, sign_in):
    marks = [mark for mark, (_, place) in planted.planted.items() if place.endswith("in a second tour")]

    def finds(desk):
        return [planted.planted[mark][1] for mark in marks if "Pat Quill" in desk.open(f"resources?q={mark}").text]

    assert finds(sign_in("demob", "Avery")) == ["extra, in a second tour"]
    assert finds(sign_in("documentation supply viewer", "Blake")) == []


def test_a_file_says_what_was_withheld_from_it(planted, sign_in):
    finance, filer, demob = (sign_in(role, role) for role in ("cost", "documentation", "demob"))
    order = " ".join(text_of(finance.get(f"mobilize/order/{planted.staff_order}.pdf").data).split())
    assert "Lodging, if any [withheld]" in order
    assert "Lodging [withheld] [withheld]" in order
    assert "[withheld]" in text_of(finance.get(f"mobilize/crew/{planted.order.number}.pdf").data)
    assert "road logs are withheld" in text_of(filer.get("mobilize/checklists.pdf").data)
    assert "[withheld]" in demob.get("resources.csv").text
    assert "private details are withheld" in demob.open("held").text
    package = ZipFile(BytesIO(filer.get("package.zip").data))
    listed = re.findall("- (.*)", package.read("WITHHELD.txt").decode())
    assert listed == [privacy.EMERGENCY_CONTACTS.label, privacy.COSTS.label, privacy.TAG_SEEDS.label]
    assert withheld_from(frozenset({"command"}), "paperwork") == set()


def test_a_withheld_cell_is_imported_as_a_blank(desk):
    preview = desk.submit("import", pasted="Name,Phone\nPat Quill,[withheld]\nBo Lund,555-0142")
    assert "555-0142" in preview.text
    assert preview.text.count("[withheld]") < preview.text.count("555-0142")


def test_the_manuals_table_is_the_rule():
    manual = (Path(__file__).parents[2] / "docs" / "security.md").read_text()
    rows = manual.partition("| Private detail |")[2].partition("\n\n")[0].splitlines()[2:]

    def named(roles):
        return ", ".join(label for role, label in ROLES.items() if role in roles)

    cells = [[cell.strip() for cell in row.split("|")[1:-1]] for row in rows]
    assert cells == [[d.label, named(d.everywhere), named(d.at_the_desk), named(d.on_paperwork)] for d in DETAILS]


def test_what_is_private_by_its_nature_is_declared_so():
    """The crawl plants only what is declared, so this guards the declarations."""
    private = {
        "lodging",
        "extra",
        "emergency_contact",
        "cell_numbers",
        "dispatch_address",
        "vendor",
        "description",
        "seed",
    }
    for kind in KINDS.values():
        for field in kind.fields:
            is_personal = field.name in private or field.keyboard == "tel" or field.shape in ("money", "rate")
            is_a_receipt = field.name == "photos" and kind.name != "inspected"
            if kind.record in ("resource", "holder", "claim") and (is_personal or is_a_receipt or kind.name == "rated"):
                assert detail_of(field, kind), f"{kind.name}.{field.name}"
