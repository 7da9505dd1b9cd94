"""What a list is of, and what it adds to the counts."""

from pathlib import Path

import pytest

from app.rules.resources.headcount import Teams
from app.rules.resources.resource_kinds import is_vehicle

SAMPLES = Path(__file__).with_name("samples")
FLEETS = [
    (SAMPLES / "relief-fleet.csv").read_text(),
    (SAMPLES / "fleet-by-plate.csv").read_text(),
    (SAMPLES / "iroc-contracts.xml").read_text(),
    "Unit #,Year,Make,Model,VIN,Assigned Driver\n101,2019,Ford,F-150,1ZZ,Ada Fixture\n102,2020,GMC,Yukon,2ZZ,Bo Kin",
    "Equipment ID,Description,Department\nA100,2019 FORD F250 CREW CAB,Parks\nA101,2016 CHEVY SILVERADO,Parks",
    "Vehicle,Driver,Agency\nVan 1,Ada Fixture,North\nShuttle,Ben Mockley,North",
    "Name,Type,Odometer\nS-5,Squad,1200\nC-1,Chief,300",
    "Year,Make,Model,Plate\n2019,Ford,Transit,ZZ1\n2019,Ford,Transit,ZZ2",
    "Year,Make,Model,VIN\n2019,Ford,Transit,1ZZ\n2019,Ford,Transit,2ZZ",
    "Name,License #,Make,Model\nBlue Van,ZZ1,Ford,Transit\nCommand Post,ZZ2,Ram,2500",
    "Name,Body style\n2201,Sedan\n2202,Pickup",
]


@pytest.mark.parametrize("content", FLEETS, ids=lambda content: content[:30])
def test_a_fleet_adds_vehicles_and_no_people(lists, roster, content):
    for into in (lists, roster):
        assert into.preview(content).report()["adds"] == "2 vehicles, 0 people"
    lists.add(content, arrived=True)
    assert [is_vehicle(each["fields"]) for each in lists.active()] == [True, True]
    assert Teams(lists.active()).count().people == 0
    assert lists.preview(content).report()["adds"] == "0 vehicles, 0 people"


@pytest.mark.parametrize(
    ("content", "adds"),
    [
        ("Name,Phone,Vehicle Make,Plate\nAda Fixture,555-0101,Ford,ZZ1", "0 vehicles, 1 person"),
        ("Name,Vehicle,Plate\nAda,Ford,ZZ1\n李明,Kia,ZZ2", "0 vehicles, 2 people"),
        (
            "Name,Kind,Plate\nEngine 1,Engine,ZZ1\nE2,,ZZ2\nCrew 7,Crew,\nAda Fixture,,",
            "2 vehicles, 1 person, 1 crew or team",
        ),
        ("Name,Category\nAda Fixture,Boat\nBen Mockley,Ground", "0 vehicles, 2 people"),
        ("Name,Category\nAda Fixture,Personnel\n2201,Vehicles", "1 vehicle, 1 person"),
        (
            "Asset Tag,Item,Serial Number\nG-1,Generator,1\nR-2,Handheld,4",
            "0 vehicles, 0 people, 2 pieces of equipment",
        ),
        ("Vessel,Hull number,Agency\nMorning Star,ZZ1,North", "0 vehicles, 0 people, 1 boat"),
    ],
)
def test_other_lists_are_told_apart(lists, content, adds):
    assert lists.preview(content).report()["adds"] == adds


def test_the_people_that_the_preview_promises_are_those_that_are_counted(lists):
    content = (SAMPLES / "eisuite-resources.csv").read_bytes()
    report = lists.preview(content).report()
    lists.add(content)
    count = Teams(lists.active()).count()
    assert report["adds"] == "1 vehicle, 25 people, 1 crew or team"
    assert report["people"] == f"{count.people} on site, {count.expected} expected"


def test_where_it_cannot_tell_it_says_so_and_one_choice_settles_it(lists):
    content = "Name,Agency\n2201,North\n2202,North"
    assert "2 rows are counted as people only because" in lists.preview(content).cautions[0]
    chosen = lists.preview(content, list_of="vehicles")
    assert (chosen.report()["adds"], chosen.cautions) == ("2 vehicles, 0 people", [])
    assert "but people’s names" in lists.preview("Name,Plate,Seats\nBig Red,ZZ1,5").cautions[0]
    assert lists.preview(FLEETS[1], list_of="people").report()["adds"] == "0 vehicles, 2 people"
