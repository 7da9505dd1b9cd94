"""What a leader and a recorder do with an order, each on a `Phone`. `code` is a picture of the order's QR code."""

import re

from playwright.sync_api import expect


def starting(words):
    return re.compile("^" + re.escape(words))


def open_order(leader, code):
    leader.tap("Me")
    leader.tap(re.compile("^Find (my|another) order"))
    leader.scan(code, "Order", "scanned")


def verify(leader, name, lacks=()):
    """From the order's page, by the name on the list."""
    leader.tap(starting(name))
    answer_for(leader, name, lacks)


def verify_by_scan(leader, picture, name, lacks=()):
    leader.tap("Scan crew")
    leader.camera.show(picture)
    expect(leader.page.get_by_role("heading", level=1)).to_have_text(name)
    leader.camera.show(None)
    answer_for(leader, name, lacks)
    leader.tap("Done")


def add_member(leader, name):
    leader.tap("Type a name")
    leader.fill("Name", name)
    answer_for(leader, name)


def answer_for(leader, name, lacks=()):
    for item in lacks:
        leader.page.get_by_label(item, exact=True).check()
    leader.tap("Mark to be replaced" if lacks else "Has everything")
    leader.hears("To be replaced" if lacks else "Verified", name)


def tick_all(leader, title):
    leader.tap(starting(title))
    leader.tap("Tick all")
    leader.hears("ticked")
    leader.tap("Done")


def depart(leader):
    leader.tap("Leave for the incident")
    leader.tap(re.compile("^Leave (now|anyway)"))
    leader.hears("Left for the incident")


def log_mileage(leader, start, end=""):
    """This and the next three start and end on the road log."""
    leader.tap("Log mileage")
    leader.fill("Odometer at the start", str(start))
    leader.fill("Odometer at the end", str(end))
    leader.tap(starting("Save "))
    leader.hears("Mileage")


def finish_mileage(leader, end):
    leader.tap(starting("Finish"))
    leader.fill("Odometer at the end", str(end))
    leader.tap(starting("Save "))
    leader.hears("Mileage")


def log_expense(leader, category, amount, photo=None):
    leader.tap("Log an expense")
    leader.tap(category)
    leader.fill("Amount", amount)
    attach(leader, photo)
    leader.tap("Save the expense")
    leader.hears("Expense")


def report(leader, what, description, photo=None):
    leader.tap("Make a report")
    leader.tap(what)
    leader.fill("To whom or what, and how", description)
    attach(leader, photo)
    leader.tap("Save the report")
    leader.hears("Report saved")


def attach(leader, photo):
    """`photo` is the path of a picture, if there is one."""
    if photo:
        leader.page.locator("input[type=file]").set_input_files(photo)
        leader.shows("1 photo")


def check_in(recorder, code, name, people):
    recorder.scan(code, f"Checked in: {people} {'person' if people == 1 else 'people'}", name)
