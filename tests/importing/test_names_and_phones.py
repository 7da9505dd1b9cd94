"""Which sheet, rows and columns hold the names, and which the phones."""

from io import BytesIO
from pathlib import Path

import pytest
from openpyxl import Workbook

from app.rules.core.errors import RefusedError
from app.rules.core.search import matches

SAMPLES = Path(__file__).with_name("samples")
BOTH = ["Ada Fixture", "Ben Mockley"]
ROSTER = "Name,Quals,Phone\nAda Fixture,GT,555-0101\nBen Mockley,BT,555-0102\n"


def sample(name):
    return (SAMPLES / name).read_bytes()


def names(lists, content, **choices):
    return sorted(line.name for line in lists.read(content, **choices))


def workbook(sheets):
    book = Workbook(write_only=True)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in text.splitlines():
            sheet.append(row.split(","))
    book.save(file := BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        sample("radio-club.csv"),
        "Callsign,Operator,Grid\nXX0AAA,Ada Fixture,CN85\nXX0BBB,Ben Mockley,CN85",
        "Station,Op,License Class\nXX0AAA,Ada Fixture,Amateur Extra\nXX0BBB,Ben Mockley,General",
        "Member,First,Last\nXX0AAA,Ada,Fixture\nXX0BBB,Ben,Mockley",
        "Call,Name,City\nXX0AAA,Ada Fixture,Cedar Falls\nXX0BBB,Ben Mockley,Pine Hill",
    ],
)
def test_a_radio_clubs_members_go_by_name_and_are_found_by_call_sign(lists, content):
    lists.add(content)
    assert sorted(lists.named()) == BOTH
    found = [name for name, each in lists.named().items() if matches("xx0bbb", each["id"], each["fields"])]
    assert found == ["Ben Mockley"]


@pytest.mark.parametrize(
    "content",
    [
        sample("roster-with-key.csv"),
        sample("roster-with-key.csv").replace(b"\n\n", b"\n"),
        ROSTER + "\nLegend\nGT,Ground Team\nBT,Boat Team",
        ROSTER + "\nGT,Ground Team\nBT,Boat Team",
        ROSTER + "GT-Ground Team,BT-Boat Team,as of July",
        ROSTER + "\nCode,Meaning\nGT,Ground Team\nSRT,Swiftwater",
        ROSTER + "\nYellow - on leave\nSRT - Swiftwater rescue",
        "Name,Agency\nAda Fixture,North\nNotes\n\nBen Mockley,South",
        ROSTER + "Key: GT = Ground Team",
        ROSTER + "\nBT = Boat Team\n* denotes trainee\nPlease return this sheet to the desk",
        "#,Name,Phone,,#,Name,Phone\n1,Ada Fixture,555-0101,,3,Ben Mockley,555-0102\n2,,,,4",
        "Last Name,First Name,Last Name,First Name\nFixture,Ada,Mockley,Ben",
        "Name 1,Name 2,Agency\nAda Fixture,Ben Mockley,North",
        "Name,Volunteer Name,Agency\nAda Fixture,,North\n,Ben Mockley,North",
        "Resource,First,Last\nUS,Ada,Fixture\nUS,Ben,Mockley",
        "Member,Country,Searcher\nYes,US,Ada Fixture\nNo,US,Ben Mockley",
        "Name,Last Name\nAda Fixture,Fixture\nBen Mockley,Mockley",
        "Team,Searcher,Cell\nAlpha,Ada Fixture,555-0101\nBravo,Ben Mockley,555-0102",
    ],
)
def test_the_people_are_found_and_nothing_else(lists, content):
    assert names(lists, content) == BOTH


def test_one_named_key_is_no_key(lists):
    assert names(lists, "Name\nAda Fixture\n\nFrances Key\nJO-ANN SAMPLE") == [
        "Ada Fixture",
        "Frances Key",
        "JO-ANN SAMPLE",
    ]


def test_names_in_two_sets_of_columns_are_all_read(lists):
    assert names(lists, sample("names-in-two-columns.xlsx")) == [*BOTH, "Finn Proto", "Gus Draft"]


def test_a_second_column_of_names_with_no_heading_is_pointed_out_and_can_be_added(lists):
    content = "Ada Fixture,Cy Proto\nBen Mockley,Di Draft"
    assert "Column B seems to hold names too" in " ".join(lists.preview(content).cautions)
    assert names(lists, content, targets={1: "name"}) == [*BOTH, "Cy Proto", "Di Draft"]


@pytest.mark.parametrize("content", [sample("no-names.csv"), "Org,Type,City,Qty\nCedar Fire,Engines,Cedar Falls,3"])
def test_a_list_with_no_names_gives_no_resource(lists, content):
    assert lists.read(content) == []
    assert lists.preview(content).cautions == ["No column holds names. Say which one does."]


def test_rows_under_a_second_table_are_doubted(lists):
    *_, truck = lists.read(ROSTER + "\nVehicles\nUnit,Plate,Agency\nTruck 5,ZZ1,North")
    assert (truck.name, "under the headings in row 6" in truck.doubts[0]) == ("Truck 5", True)


def test_an_odd_row_under_a_list_of_people_is_doubted(lists):
    assert [bool(line.doubts) for line in lists.read(ROSTER + "\nSRT,Swiftwater")] == [False, False, True]


def test_pick_lists_are_no_resources(lists):
    assert names(lists, sample("pick-list-sheet.xlsx")) == ["Ada Fixture"]
    picks = "Name,Agency,Kind,Status,Type\nCy Proto,North,Dog,Open,1\n,South,Horse,Closed,2"
    for title in ("Sheet1", "Lookups"):
        content = workbook({title: picks, "Sheet2": ROSTER})
        assert (names(lists, content), lists.preview(content).cautions) == (BOTH, [])


def test_a_second_sheet_of_people_is_pointed_out(lists):
    preview = lists.preview(workbook({"North": ROSTER, "South": "Name\nCy Proto"}))
    assert preview.cautions == ["The sheet “South” seems to hold a list too. Import it on its own."]


def test_a_licence_is_no_list(lists):
    with pytest.raises(RefusedError, match="driver’s licence"):
        lists.preview(sample("licence-piped.txt"))


def test_an_only_phone_is_kept_whichever_column_it_is_in(lists):
    ada, ben = lists.read(sample("roster-with-key.csv"))
    assert (ada.fields["contact"], ben.fields["contact"]) == ("555-0101", "555-0103")
    assert ben.fields["extra"]["Home"] == "555-0102"
    (ada,) = lists.read("Name,Mobile,Evening Phone\nAda Fixture,,555-0101")
    assert ada.fields["contact"] == "555-0101"


@pytest.mark.parametrize(
    "content",
    [
        sample("iroc-contracts.xml"),
        "Name,Contract #,Contract No\nAda Fixture,2025550101,2025550102",
        "Name,Phone,Emergency Contact Name,Phone\nAda Fixture,,Bo Kin,555-0199",
    ],
)
def test_other_numbers_are_not_its_phone(lists, content):
    assert {line.fields.get("contact") for line in lists.read(content)} == {None}


def test_two_people_with_one_order_number_are_both_flagged(lists):
    lists.add("Name,Order #\nAda Fixture,O-1\nBen Mockley,o 1\nCy Proto,O-2")
    lists.add("Name,Order #\nDi Draft,O-2")
    flagged = [name for name, each in lists.named().items() if "import_doubt" in each["flags"]]
    assert sorted(flagged) == [*BOTH, "Di Draft"]
