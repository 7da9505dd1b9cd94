"""Resource typing: the type that capabilities earn, and tables that an agency changes."""

import pytest

from app.desk.directory.tables import id_of
from app.practice import directory as practice
from app.rules.core.documents import new_id
from app.rules.ordering.directory import typing_units
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.directory.typing_defaults import USUAL_TABLES
from app.store import mobilization
from tests.support.reading import pdf_text

PUMPER = {"Pump": "1000", "Tank": "400", "2.5-inch hose": "1200", "1.5-inch hose": "500", "1-inch hose": "300"}
TEAM = {"Engines": "5", "Leaders": "1", "Crew of each engine": "4", "People": "21"}
WEAKEST = "Type of its least capable engine"


def practised(app):
    with app.app_context():
        return mobilization.directory(practice=True)


@pytest.mark.parametrize(
    ("kind", "has", "earned"),
    [
        ("Engine", PUMPER | {"People": "4"}, 1),
        ("Engine", PUMPER | {"People": "3"}, 2),
        ("Engine", PUMPER | {"People": "4", "Pump": "999.9"}, 2),
        ("Engine", PUMPER | {"People": "2"}, None),
        ("Engine", PUMPER | {"People": "2", "Tank": "750"}, 4),
        ("Engine", PUMPER, None),
        ("Aerial", {"Aerial reach": "74", "Elevated stream": "500", "Ground ladders": "115", "People": "4"}, 2),
        ("Tender", {"Tank": "3000", "Pump": "100", "People": "2"}, 3),
        ("Portable pump", {"Pump": "49"}, None),
        ("Engine strike team", TEAM | {WEAKEST: "1"}, 1),
        ("Engine strike team", TEAM | {WEAKEST: "3"}, 3),
        ("Engine strike team", TEAM | {WEAKEST: "0"}, None),
    ],
)
def test_a_resource_is_the_most_capable_type_that_it_meets_in_full(kind, has, earned):
    assert USUAL_TABLES[kind].type_of(has) == earned


def test_least_staffing_forgives_spelling_and_does_not_guess():
    known = {("Engine", "Type I"): 4, ("Water tender", "2"): 2, ("Aerial", "1L"): 4, ("strike team", "T3"): 16}
    unknown = [("Engine", "6"), ("Engine boss", "1"), ("Truck", "1"), ("Portable pump", "1"), ("", None)]
    expected = known | {("Engine", None): 2} | dict.fromkeys(unknown)
    assert {asked: Directory("", []).least_staffing(*asked) for asked in expected} == expected


def test_an_aerial_that_is_typed_again_stays_a_platform():
    has = {"Aerial reach": "100", "Elevated stream": "500", "Ground ladders": "115", "People": "4"}
    assert typing_units.typed(USUAL_TABLES["Aerial"], {"type": "2P"}, has)["type"] == "1P"


def test_a_departments_resource_is_saved_with_its_type_and_capabilities(app, desk):
    with app.app_context():
        practice.make()
    cedar = new_id("county", "Cedar")
    department = new_id("department", cedar, "Cedar Volunteer Fire")
    address = f"/practice-directory/departments/{department}/resource/type?unit=Tender+17"

    def tender():
        return next(each for each in practised(app).units(cedar) if each["name"] == "Tender 17")

    assert "Tank (gal) must be a number" in desk.submit(address, has_tank="1,5", save="yes").text
    page = desk.submit(address, has_tank="2,500")
    assert "It is Type 2 Type 1 Falls short Pump: has 120 gpm, needs 300 gpm" in page.text
    assert desk.open(address).forms[""]["has_tank"] == "1000"
    assert "saved as Type 1" in desk.send(page, has_pump="500", has_people="3", save="yes").text
    assert (tender()["type"], tender()["personnel"], desk.open(address).forms[""]["has_tank"]) == ("1", 3, "2500")
    assert "meets no type" in desk.submit(address, has_pump="", save="yes").text
    assert "type" not in tender()


def test_an_agency_adds_a_kind_a_type_and_a_measure_and_can_take_them_back(app, desk):
    def send(address, rows, **more):
        columns = ("name", "type_1", "type_2")
        return desk.submit(
            address, **{f"measures-{c}": [row[n] for row in rows] for n, c in enumerate(columns)}, **more
        )

    new, rows = "/practice-directory/types/new", [("People", "4", "2"), ("Sonar", "Y", "")]
    assert "already a kind with a table" in send(new, rows, name="engine").text
    for row, said in (
        (("Length", "long", ""), "“long” is neither"),
        (("Length", "yes", "3"), "not both"),
        (("Length", "", ""), "at least one type"),
        (("People", "2.5", ""), "whole numbers"),
    ):
        assert said in send(new, [row], name="Boat").text
    send(new, rows, name="Boat")
    assert "Sonar: needed" in desk.submit(f"/practice-directory/types/{id_of('Boat')}", has_people="5").text
    pump = f"/practice-directory/types/{id_of('Portable pump')}/edit"
    send(pump, [("Pump", "500", "250"), ("People", "2", "1")], **{"measures-type_4": "20"})
    changed = practised(app)
    assert (changed.least_staffing("Rescue boat", "2"), changed.least_staffing("Portable pump", "1")) == (2, 2)
    assert changed.tables["Portable pump"].type_of({"Pump": "20"}) == 4
    printed = pdf_text(desk.get("/practice-directory/types.pdf").data)
    assert all(words in printed for words in ("Boat Type 1 Type 2", "Sonar Yes", "Pump (gpm) 1,000 500 120 70"))
    for address in (pump, f"/practice-directory/types/{id_of('Boat')}/edit"):
        desk.submit(address, removed="y")
    assert practised(app).tables == USUAL_TABLES
