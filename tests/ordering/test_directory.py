"""The county directory and the office's settings, at the desk."""

from datetime import date

import pytest
from flask import url_for

from app.practice import directory as practice
from app.rules.core.documents import new_id
from app.rules.ordering import checklists
from app.rules.ordering.directory import plan_review
from app.store import mobilization
from tests.support.reading import pdf_text

CEDAR, ALDER = (new_id("county", name) for name in ("Cedar", "Alder"))
COUNTY = f"/directory/counties/{CEDAR}"
REVIEW = f"{COUNTY}/reviews/{new_id('plan_review', CEDAR, '1')}"


@pytest.fixture
def now(app):
    def now(practice=False):
        with app.app_context():
            return mobilization.directory(practice)

    return now


@pytest.fixture
def chief(sign_in):
    chief = sign_in("logistics_chief")
    chief.submit("/directory/counties/new", names="Cedar\r\n\r\n  Alder \r\n")
    return chief


def names(directory):
    return [each["fields"]["name"] for each in directory.counties.values()]


def test_a_pasted_list_with_a_duplicate_is_refused_whole_and_kept(chief, now):
    typed = "Birch\ncedar county\nLarch\nLARCH\n---"
    page = chief.submit("/directory/counties/new", names=typed)
    assert "“cedar county” is already in the directory. “LARCH” is given twice. “---” needs a letter" in page.text
    assert (page.forms[""]["names"], names(now()), names(now(practice=True))) == (typed, ["Alder", "Cedar"], [])


def test_adding_counties_leads_back_only_to_this_server(chief):
    for name, back, reached in (("Ash", "/roster?q=1", "/roster?q=1"), ("Elm", "//example.invalid", "/directory/")):
        form = chief.open("/directory/counties/new").forms[""].to_dict() | {"names": name}
        assert chief.client.post("/directory/counties/new", query_string={"back": back}, data=form).location == reached


def test_a_removed_county_comes_back_whole_and_a_renamed_one_frees_its_name(chief, now):
    chief.submit(f"{COUNTY}/coordinator", name="Jo Marsh")
    chief.submit(f"{COUNTY}/name", removed="y")
    assert names(now()) == ["Alder"]
    chief.submit("/directory/counties/new", names="Cedar")
    assert "already in the directory" in chief.submit(f"{COUNTY}/name", name="alder").text
    chief.submit(f"{COUNTY}/name", name="Red Cedar")
    chief.submit("/directory/counties/new", names="Cedar")
    assert (names(now()), now().in_authority(CEDAR)) == (["Alder", "Cedar", "Red Cedar"], {"name": "Jo Marsh"})


def test_authority_passes_down_the_line_and_then_to_whoever_covers(chief, now):
    chief.submit(f"{COUNTY}/coordinator", name="Jo", appointed_on="2020-01-02")
    page = chief.submit(f"{COUNTY}/coordinator", name="Wes", phone="555-0111")
    assert "Jo In authority Oath not filed No ID card" in page.text
    chief.submit(f"/directory/counties/{ALDER}/coordinator", name="Dana", covers=CEDAR)
    chief.send(page, f"{COUNTY}/coordinator/up?who=Wes")
    assert now().in_authority(CEDAR) == {"name": "Wes", "phone": "555-0111"}
    chief.submit(f"{COUNTY}/coordinator?who=Wes", away="y")
    assert now().in_authority(CEDAR) == {"name": "Jo"}
    assert "Covering from Alder" in chief.submit(f"{COUNTY}/coordinator?who=Jo", ended="rescinded").text
    assert now().in_authority(CEDAR) == now().in_authority(ALDER) == {"name": "Dana"}
    chief.submit(f"/directory/counties/{ALDER}/coordinator?who=Dana", removed="y")
    assert (now().in_authority(CEDAR), "Nobody can act" in chief.open("/directory/").text) == ({}, True)


def test_two_people_keep_each_others_work_and_hear_of_a_clash(chief, now):
    chief.submit(f"{COUNTY}/coordinator", name="Jo", phone="555-0101")
    one, other, third, late = (chief.open(f"{COUNTY}/coordinator?who=Jo") for _ in range(4))
    chief.submit(f"{COUNTY}/coordinator", name="Wes")
    chief.send(one, phone="555-0102")
    chief.send(other, title="Coordinator")
    assert now().coordinators(CEDAR) == [{"name": "Jo", "title": "Coordinator", "phone": "555-0102"}, {"name": "Wes"}]
    told = chief.send(third, phone="555-0103")
    assert "Someone else changed “Phone”" in told.text
    chief.send(told)
    assert now().in_authority(CEDAR) == {"name": "Jo", "title": "Coordinator", "phone": "555-0103"}
    chief.submit(f"{COUNTY}/coordinator?who=Jo", name="Jo Marsh")
    told = chief.send(late, email="jo@example.org")
    assert ("renamed or removed" in told.text, told.forms[""]["email"]) == (True, "jo@example.org")


def test_a_departments_resources_are_lines_of_an_answer_and_no_name_is_used_twice(chief, now):
    engine = {"units-name": "Engine 1", "units-kind": "Engine", "units-type": "1", "units-personnel": "3"}
    page = chief.submit(f"{COUNTY}/departments/new", name="<b>Mill</b>", non_municipal="y", **engine)
    assert "<b>Mill</b> Not municipal" in page.text
    assert "already in this county" in chief.submit(f"{COUNTY}/departments/new", name="<B>mill</B>").text
    [address] = [link for link in page.links if link.startswith("/directory/departments/")]
    assert "Short of its type. People: has 3, needs 4" in chief.open(address).text
    assert "already in this department" in chief.submit(f"{address}/resources/new", **engine).text
    editing = chief.open(f"{address}/resource?unit=Engine+1")
    chief.submit(f"{address}/resources/new", **{"units-name": "Tender 2", "units-kind": "Tender"})
    assert "Short of" not in chief.send(editing, personnel="4").text
    assert now().units(CEDAR) == [
        {"agency": "<b>Mill</b>", "name": "Engine 1", "kind": "Engine", "type": "1", "personnel": 4},
        {"agency": "<b>Mill</b>", "name": "Tender 2", "kind": "Tender"},
    ]
    chief.submit(f"{address}/name", removed="y")
    assert now().units(CEDAR) == []


def test_a_review_keeps_who_ticked_what_and_prints_it(chief, sign_in, now):
    second = sign_in("command", "Sam Ortega")
    mine, theirs = chief.open(REVIEW), second.open(REVIEW)
    chief.send(mine, chart="y", duties="y", received_on="2016-02-01")
    second.send(theirs, chart="y", radio="y", reviewer="<i>Sam</i>")
    page = chief.submit(REVIEW, duties=[], approved_on="2016-02-29", decision="approved")
    [review] = now().reviews(CEDAR)
    ticked = {item: step["by"] for item, step in plan_review.ticks(review).items()}
    assert ticked == {"chart": "Morgan Tate", "radio": "Sam Ortega"}
    assert "is overdue. It was due by Feb 28, 2021" in page.text
    printed = pdf_text(chief.get(f"{REVIEW}.pdf").data)
    for words in ("line codes Sam Ortega", "<i>Sam</i>", "02/01/2016", "2 of 32 items met", "due by 02/28/2021"):
        assert words in printed
    for typed, said in (
        ({"approved_on": "2199-01-01"}, "“Final approval on” is in the future"),
        ({"adopted_on": "2016-02-02"}, "is earlier than “Final approval on”"),
        ({"supervisor_decision": "corrections"}, "cannot have a final approval"),
    ):
        assert said in chief.submit(REVIEW, **typed).text
    assert now().reviews(CEDAR) == [review]


@pytest.mark.parametrize(
    ("today", "state"),
    [("2024-12-31", "current"), ("2025-01-01", "soon"), ("2025-06-30", "soon"), ("2025-07-01", "overdue")],
)
def test_a_plan_is_due_five_years_after_its_last_final_approval(today, state):
    reviews = [{"fields": each} for each in ({"approved_on": "2020-06-30"}, {"approved_on": "2014-01-01"}, {})]
    assert plan_review.review_status(reviews, date.fromisoformat(today)) == (state, "2025-06-30")


def test_names_and_checklists_are_settings_with_a_way_back(chief, now):
    one, other = chief.open("/directory/office"), chief.open("/directory/office")
    chief.send(one, state="Example", plan="Our plan")
    chief.send(other, phone="555-0100")
    assert {"state": "Example", "plan": "Our plan", "phone": "555-0100"}.items() <= now().office.items()
    address = "/directory/checklists/ppe"
    assert "at most 40" in chief.submit(address, items="\n".join(map(str, range(41)))).text
    assert "at least one item" in chief.submit(address, items=" ").text
    for _ in range(2):
        chief.submit(address, items="Helmet\r\n\r\nFire shelter ")
        assert now().checklists["ppe"].items == ["Helmet", "Fire shelter"]
        chief.submit(address, usual="y")
        assert now().checklists == checklists.USUAL


def test_the_practice_directory_is_made_once_and_says_that_it_is_made_up(app, chief, sign_in, now):
    with app.test_request_context():
        practice.make()
        made, address = now(practice=True), url_for("directory.page", practice=True)
        practice.make()
    assert (now(practice=True), names(made)) == (made, ["Alder", "Birch", "Cedar", "Juniper", "Larch"])
    page = chief.open(address)
    assert "Plan review overdue: Larch Plan review due soon: Birch" in page.text
    assert ("made up" in page.text, "made up" in chief.open("/directory/").text) == (True, False)
    assert not [link for link in page.links if link.startswith("/directory/") and link != "/directory/"]
    assert "PRACTICE" in pdf_text(chief.get(f"{REVIEW}.pdf".replace("/directory/", address)).data)
    assert (now().units(CEDAR), sign_in("viewer", "Avery").get(address).status_code) == ([], 403)
