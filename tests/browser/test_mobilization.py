"""From the request for help to the claim, through the desk, two counties' links and two phones."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import zxingcpp
from playwright.sync_api import expect

from app.store import clock
from tests.browser.helpers import departure
from tests.browser.helpers.accessibility import inspect
from tests.support.cast import sent
from tests.support.reading import pdf_pages, pdf_text

CREW = ("Ana Ruiz", "Sam Lee", "Bo Park", "Di Orr")


class Screen:
    """A desk or a county's page. Each one that it passes through is checked as in `test_screens`."""

    def __init__(self, page, name, faults):
        self.page, self.name, self.faults = page, name, faults

    def control(self, name):
        return self.page.get_by_role("link", name=name, exact=True).or_(
            self.page.get_by_role("button", name=name, exact=True)
        )

    def go(self, *names):
        for name in names:
            with self.page.expect_navigation():
                self.control(name).first.click()

    def type(self, typed, line=0):
        for label, text in typed.items():
            self.page.get_by_label(label, exact=True).nth(line).fill(text)

    def shows(self, words, look=""):
        expect(self.page.locator("main")).to_contain_text(words)
        if look:
            self.faults += inspect(self.page, f"{self.name}-{look}")

    def pdf(self, name):
        return self.page.request.get(
            self.page.evaluate("(to) => new URL(to, location).href", self.control(name).first.get_attribute("href"))
        ).body()


def activate(desk):
    desk.go("Set-up", "Incidents", "Request activation of the mobilization plan")
    desk.page.get_by_label("Asked for by").select_option("county")
    desk.type(
        {
            "Name and title": "Jo Marsh",
            "Kind of event": "Wildfire",
            "Counties affected": "Cedar",
            "Staging area": "North Staging",
        }
    )
    desk.go("Record the request", "Activate the plan")
    desk.type({"Decided by": "Lee Ortiz"})
    desk.go("Activate the plan")
    assert "Wildfire" in pdf_text(desk.pdf("Notice of activation"))
    desk.go("Requests", "Add the counties")
    desk.type({"Names, one on each line": "Alder\nBirch\nCedar"})
    desk.go("Add", "Counties", *["Make its link"] * 3)
    desk.shows("Withdraw", "counties")
    return [link.inner_text() for link in desk.page.locator("[id^=link-]").all()]


def request(cedar, desk):
    cedar.go("Request resources")
    cedar.type({"Person making the request, and title": "Jo Marsh", "Requesting agency": "Cedar Fire District"})
    cedar.type({"Kind": "Engine", "Type": "1", "How many": "3", "Report to staging by": "2359"})
    cedar.shows("Resources requested", "request")
    cedar.go("Send the request")
    desk.go("Requests", "R-1", "Decide")
    desk.type({"How many": "2"})
    desk.go("Record the decision", "Ask counties")
    desk.page.get_by_label("Alder").check()
    desk.page.get_by_label("Birch").check()
    desk.type({"Answer by": "2359"})
    desk.go("Ask them")


def offer(county, *units):
    county.page.reload()
    county.shows("This is not an order to deploy")
    county.go("Answer")
    for line, (agency, name, hours) in enumerate(units):
        if line:
            county.control("Add a line").click()
        county.type(
            {"Agency": agency, "Unit": name, "Kind": "Engine", "Type": "1", "People": "4", "Hours away": hours}, line
        )
    county.type({"Your name": "Pat Quill"})
    county.shows("2 × Engine", "answer" * (len(units) > 1))
    county.go("Send the answer")


def printed_code(pdf):
    (page,) = pdf_pages(pdf, dpi=200)
    ((start, end),) = [(code.position.top_left, code.position.bottom_right) for code in zxingcpp.read_barcodes(page)]
    return page.crop((start.x - 40, start.y - 40, end.x + 40, end.y + 40))


def test_from_activation_to_the_claim_and_de_activation(server, desk, new_phone):
    faults, browser = [], desk.context.browser
    desk.goto(server.url)
    desk = Screen(desk, "mobilize", faults)
    links = activate(desk)
    alder, birch, cedar = (
        Screen(browser.new_page(viewport={"width": 320, "height": 640}), "county", faults) for _ in links
    )
    for county, link in zip((alder, birch, cedar), links, strict=True):
        county.page.goto(link)
    request(cedar, desk)
    offer(birch, ("Birch Fire", "Birch 7", "5"))
    offer(alder, ("Alder Fire", "Engine 12", "2"), ("Alder Fire", "Engine 14", "3"))
    birch.page.reload()
    birch.shows("Birch 7")
    assert not re.search("Alder|Engine 1", birch.page.content())

    desk.go("Fill from the offers")
    expect(desk.page.locator("tbody label")).to_have_text(["Engine 12", "Engine 14", "Birch 7"])
    desk.page.get_by_label("Engine 12").check()
    desk.shows("Exact fit", "fill")
    desk.go("Issue the orders")
    desk.shows("1 unfilled", "request")
    desk.go("D-1", "Amend")
    desk.type({"Report to": "South Staging", "Reason": "The north road is closed"})
    desk.go("Issue the amended order")
    desk.shows("South Staging (was North Staging)")
    alder.go("List the crew")
    for line, name in enumerate(CREW):
        alder.type({"Full name": name, "Cell phone": f"555-011{line}"}, line)
    alder.go("Save the crew")
    printed = alder.pdf("Order")
    assert "South Staging" in pdf_text(printed)

    leader = new_phone().join(server.invite("leader"), "Ana Ruiz")
    departure.open_order(leader, printed_code(printed))
    for name in CREW:
        departure.verify(leader, name)
    departure.tick_all(leader, "Before leaving")
    departure.depart(leader)
    leader.tap("Road log")
    departure.log_mileage(leader, 41_200, 41_337)
    departure.log_expense(leader, "Fuel", "148.19")
    leader.drain()
    cedar.shows("Engine 12, Alder Fire En route")

    gate = new_phone().join(server.invite("recorder"))
    gate.context.set_offline(True)
    departure.check_in(gate, printed_code(printed), "Engine 12", 4)
    gate.walk_up("Engine 99")
    gate.context.set_offline(False)
    gate.drain()
    resources = server.resources()
    assert {name: each["flags"] for name, each in resources.items() if each["flags"]} == {"Engine 99": ["no_order"]}
    assert {resources[name]["fields"]["aboard"] for name in CREW} == {resources["Engine 12"]["id"]}
    alder.shows("Engine 12 Checked in", "page")
    desk.go("Overview")
    desk.shows("Arrived with no order")
    desk.go("Mobilize")
    desk.shows("Approved with amendment", "board")
    desk.go("Activation")
    desk.shows("De-activation waits for 1 resource", "activation")

    release(server, [resources[name]["id"] for name in ("Engine 12", *CREW)])
    alder.go("It is home", "Yes, they are home")
    cedar.shows("Engine 12, Alder Fire Home")
    desk.go("Orders", "D-1")
    desk.shows("Before leaving 10 of 10", "order")

    desk.go("Claims", "Alder Fire to Cedar Fire District", "Set rates")
    desk.type({"Per person-hour": "31.50", "Per apparatus-hour": "85.25", "Per mile": "0.655"})
    desk.go("Save rates")
    # How long the travel took depends on this machine.
    while (
        travel := desk.page.get_by_role("listitem").filter(has_text="· Travel").get_by_role("button", name="Donate")
    ).count():
        with desk.page.expect_navigation():
            travel.first.click()
    shift, miles = Decimal("554.13"), Decimal("89.74")  # 6.5 h at 85.25, and 137 miles at 0.655, each rounded up
    total = f"${shift + miles + Decimal('148.19')}"
    expect(desk.page.locator("#total")).to_have_text(total)
    desk.shows("Fuel", "claim")
    assert total in pdf_text(desk.pdf("PDF"))

    desk.go("Activation", "De-activate the plan")
    desk.type({"Decided by": "Lee Ortiz"})
    desk.go("De-activate the plan")
    assert "Engine 12" in pdf_text(desk.pdf("Notice of de-activation"))
    birch.shows("has been de-activated")
    assert faults == []


def release(server, subjects):
    """With a shift of six and a half hours for the engine. `test_surplus_to_home` does the check-out on screen."""
    start = datetime.now(ZoneInfo(server.incident.zone)).replace(hour=8, minute=0) - timedelta(days=1)
    shift = {"start": start.isoformat(), "end": (start + timedelta(hours=6.5)).isoformat()}
    steps = [
        ("release_approved", {}),
        ("checkout_opened", {"units": []}),
        ("inspected", {"failed": []}),
        ("released", {}),
    ]
    entries = [
        sent("shift_worked", subjects[0], **shift),
        *(sent(kind, each, **data) for kind, data in steps for each in subjects),
    ]
    server.sync_as("time command demob ground_support")(*(entry | {"at": clock.now()} for entry in entries))
