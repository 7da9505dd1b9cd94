"""A small incident stays small, and the practice incidents show what they say that they do."""

import re

from app import practice
from app.rules.resources.summary import summarize
from app.store import clock, gate_settings, incidents, records
from tests.support.cast import ANA, sent


def menu(page):
    """Returns the labels of the main menu, with the present one in capitals."""
    nav = re.search(r'<nav aria-label="Main">(.*?)</nav>', page.response.text, re.DOTALL)[1]
    links = re.findall(r"<a ([^>]*)>.*?</svg>\s*([^<]+)</a>", nav, re.DOTALL)
    return [label.upper() if "aria-current" in attributes else label for attributes, label in links]


def test_its_desk_has_five_pages_even_with_a_radio_lent(desk, join):
    lent = sent("property_issued", ANA, 1, unit="communications", item="Radio", number="K 204")
    join("recorder communications").send(sent("checked_in", ANA, name="Ana"), lent)
    listed = desk.open("resources")
    assert menu(listed) == ["Overview", "Check-in", "RESOURCES", "Paperwork", "Set-up"]
    (lent_out,) = (link for link in listed.links if link.endswith("/property"))
    assert menu(desk.open(lent_out)) == menu(listed)


def test_set_up_leads_to_each_of_its_pages_and_stays_the_present_one(desk):
    page = desk.open("/set-up")
    links = re.findall(r'<a href="([^"]+)"><strong>', page.response.text)
    assert len(links) == 8
    assert {menu(desk.open(link))[-1] for link in links} == {"SET-UP"}


def test_set_up_lists_only_what_an_account_may_open(sign_in):
    text = sign_in("recorder").open("/set-up").text
    assert ("Posters" in text, "Accounts" in text, "Roster" in text) == (True, False, False)


def test_the_small_practice_incident_is_offered_first_and_has_only_a_gate(app, desk):
    choosing = desk.open("/incidents")
    assert choosing.text.index("small search") < choosing.text.index("large fire")
    overview = desk.send(choosing, "/incidents/practice?size=small")
    assert len(menu(overview)) == 5
    with app.app_context():
        (made,) = (each for each in incidents.newest_first() if each.practice)
        summary = summarize(records.resources(made.id), clock.now())
        assert not gate_settings.by_ics221(made.id)
    assert (summary.people_on_site, summary.people_off_site, summary.people_gone) == (10, 1, 1)


def test_the_large_practice_incident_shows_the_gate_staging_and_the_yard(store):
    made = practice.make()
    kinds = {entry.kind for entry in records.whole_log(made.id)}
    assert {"went_off_site", "back_on_site", "status_changed", "minimum_set", "inspected", "repair_noted"} <= kinds
