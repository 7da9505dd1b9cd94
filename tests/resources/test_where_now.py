"""The list, the search, the overview, the board and the exports give where each resource is now."""

import csv
import json
import re
import zipfile
from io import BytesIO, StringIO
from random import Random

import pytest

from app import exports
from app.paper.kit.preparer import Preparer
from app.rules.resources.headcount import Teams
from app.rules.resources.whereabouts import is_found_now, whereabouts
from app.store import log
from tests.resources.test_one_count import _KINDS
from tests.support import days
from tests.support.cast import at, record, sent, subject
from tests.support.reading import pdf_text
from tests.support.scene import arrival, expected
from tests.support.shift import did, laid_out, moved
from tests.support.stories import as_sent
from tests.support.twin import call_all

RACKS = {"Staging 1": "staging", "Staging 10": "staging", "Division A": "division"}


def came(name, minute=0, **fields):
    return sent("checked_in", subject(name), minute, name=name, **fields)


def went(name, minute, rack, status="assigned"):
    return sent("status_changed", subject(name), minute, status=status, rack=subject(rack), rack_name=rack)


@pytest.fixture
def scene(incident, join):
    """Engine 12 took Ana to Division A, and Engine 14 has come back from there. Minute 0 is 08:00."""
    phone = join("recorder resources", place="Staging 1")
    statuses = phone.send(
        *(sent("rack_set", incident.id, rack=subject(name), name=name, kind=kind) for name, kind in RACKS.items()),
        came("Engine 12", kind="Engine", personnel=4),
        came("Ana", 1, aboard=subject("Engine 12")),
        came("Engine 14", 2, kind="Engine", personnel=3, assignment="Division A"),
        came("Dozer 3", 3, kind="Dozer", personnel=1),
        came("Ben", 4, location="Main gate"),
        came("Cal", 5, assignment="Division A"),
        went("Engine 12", 30, "Division A"),
        went("Engine 14", 40, "Staging 1", "available"),
        went("Dozer 3", 50, "Staging 10", "mechanical"),
        sent("checked_out", subject("Cal"), 60),
    )
    assert set(statuses) == {"recorded"}
    return phone


def words(html):
    return " ".join(re.sub(r"<[^>]+>", " ", html).split())


def listed(desk, query=""):
    """By name, the words of each row from its place to its time."""
    rows = re.findall(
        r'<th scope="row">(.*?)</th>.*?<td class="place">(.*?)<td class="tight">', page(desk, query), re.S
    )
    return {words(name): words(rest) for name, rest in rows}


def page(desk, query):
    return desk.open(f"resources?{query}").response.text


def table(response):
    return list(csv.DictReader(StringIO(response.data.decode("utf-8-sig"))))


def test_the_list_gives_the_present_place_its_status_and_since_when(scene, desk):
    assert listed(desk) == {
        "Engine 12": "Division A Assigned since Jul 04 08:30 In",
        "Ana": "Division A Assigned since Jul 04 08:30 In",
        "Engine 14": "Staging 1 Available since Jul 04 08:40 In",
        "Dozer 3": "Staging 10 Out: mechanical since Jul 04 08:50 In",
        "Ben": "Main gate Available since Jul 04 08:04 In",
        "Cal": "Checked out since Jul 04 09:00",
    }


def test_the_time_of_one_who_is_out_is_that_of_their_going(scene, desk):
    scene.send(sent("went_off_site", subject("Ana"), 70))
    assert listed(desk)["Ana"] == "Division A Assigned Out since Jul 04 09:10"
    assert "Assigned, Division A · out since Jul 04 09:10" in desk.open("check-in?q=Ana").text


def test_the_list_sorts_by_place_and_by_the_longest_wait(scene, desk):
    assert list(listed(desk, "sort=place")) == ["Cal", "Ana", "Engine 12", "Ben", "Engine 14", "Dozer 3"]
    assert list(listed(desk, "sort=since")) == ["Ben", "Ana", "Engine 12", "Engine 14", "Dozer 3", "Cal"]


@pytest.mark.parametrize(
    ("query", "stated", "names"),
    [
        (f"rack={subject('Division A')}", "Place: Division A", {"Engine 12", "Ana"}),
        ("rack=none", "Place: In no rack", {"Ben"}),
        ("rack=nonesuch", "Place: Unknown", set()),
        ("status=available", "Board status: Available", {"Engine 14", "Ben"}),
        ("status=out", "Board status: Out of service", {"Dozer 3"}),
        (f"rack={subject('Staging 1')}&status=assigned", "Board status: Assigned", set()),
        ("location=Main+gate", "Check-in location: Main gate", {"Ben"}),
        ("q=Division+A", "Search: Division A", {"Engine 12", "Ana"}),
    ],
)
def test_a_filter_keeps_the_same_rows_on_screen_and_in_the_file_and_both_state_it(scene, desk, query, stated, names):
    assert set(listed(desk, query)) == names
    assert f"{stated}. Show everything" in desk.open(f"resources?{query}").text
    file = desk.get(f"resources.csv?{query}")
    assert stated.replace(":", "") in file.headers["Content-Disposition"]
    assert {row["Name or identifier"]: row["This list has only"] for row in table(file)} == dict.fromkeys(names, stated)


def test_the_board_and_the_check_in_page_find_what_is_there_now(scene, desk):
    board = desk.open("board?q=Division+A").text
    assert "Engine 12" in board
    assert "Engine 14" not in board
    assert "Staging 1 3 people in · 1 resource" in board
    found = desk.open("check-in?q=Division+A").text.partition("Someone new")[0]
    assert re.search(r"Engine 12 In Engine · 4 people Assigned, Division A since Jul 04 08:30", found)
    assert "Engine 14" not in found
    assert "Cal" not in found
    assert "Ana In" in found


def test_the_exports_give_the_present_place_status_and_since(scene, desk, app, incident):
    columns = ("Check-in location", "Place now", "Board status", "As it is now since")
    rows = {row["Name or identifier"]: [row[each] for each in columns] for row in table(desk.get("resources.csv"))}
    assert rows["Ana"] == ["Staging 1", "Division A", "Assigned", "2026-07-04 08:30"]
    assert rows["Ben"] == ["Main gate", "Main gate", "Available", "2026-07-04 08:04"]
    assert rows["Cal"] == ["Staging 1", "", "", ""]
    with app.app_context():
        written = exports.FILES["resources"][".json"](exports.Source(incident, Preparer("", "", at(600))))
    now = {each["fields"]["name"]: each["whereabouts"] for each in json.loads(written)}
    place = {"place": "Division A", "rack": subject("Division A"), "status": "assigned"}
    assert (now["Ana"], now["Cal"]) == (place | {"back_at": None, "since": at(30)}, None)


def test_the_ics_210_and_the_assignments_are_on_the_paperwork_page_and_in_the_package(scene, desk):
    links = desk.open("paperwork").links
    assert {desk.base + "ics210.pdf", desk.base + "assignments.xlsx"} <= set(links)
    assert "Engine 12 with 1 member · 4 people Assigned Staging 1" in pdf_text(desk.get("ics210.pdf").data)
    assert [row["Place"] for row in table(desk.get("assignments.csv")) if row["Name"] == "Cal"] == ["Division A"]
    names = zipfile.ZipFile(BytesIO(desk.get("package.zip").data)).namelist()
    assert {"forms/ics210.pdf", "lists/assignments.csv", "lists/assignments.xlsx"} <= set(names)


def test_an_incident_with_no_racks_hears_no_word_of_the_board(join, desk):
    join("recorder", place="Main gate").send(came("Ana"), came("Ben", 1), sent("went_off_site", subject("Ben"), 9))
    assert listed(desk) == {"Ana": "Main gate In since Jul 04 08:00", "Ben": "Out since Jul 04 08:09"}
    for path in ("", "resources", "check-in?q=Ana"):
        assert not re.search(r"\brack|Available|Board status|Place", desk.open(path).text), path
    assert "Here now, by check-in location Main gate 1 person" in desk.open("").text
    assert "ICS 210" not in desk.open("paperwork").text


def test_each_number_on_the_overview_leads_to_those_that_it_counts(scene, desk):
    scene.send(sent("went_off_site", subject("Ana"), 70))
    links = re.findall(r'<a href="([^"]+)" aria-label="Division A, (\w+): (\d+)"', desk.open("").response.text)
    found = {
        what: (number, set(listed(desk, link.replace("&amp;", "&").split("?")[1]))) for link, what, number in links
    }
    assert found == {"resources": ("1", {"Engine 12", "Ana"}), "in": ("3", {"Engine 12"}), "out": ("1", {"Ana"})}


def _numbers(held):
    """Resources, people in, out and remote, and those with no head count, from what a rack is said to hold."""
    patterns = (r"(\d+) resource", r"(\d+) (?:person|people) in", r"(\d+) out", r"(\d+) remote", r"(\d+) with no head")
    return [sum(map(int, re.findall(pattern, held))) for pattern in patterns]


def _on_the_overview(html):
    found = {}
    for name, notes, cells in re.findall(r'<th scope="row">\s*<a[^>]*>(.*?)</a>(.*?)</th>(.*?)</tr>', html, re.S):
        found[name] = [*map(int, words(cells).split()), *_numbers(notes)[3:]]
    return found


@pytest.mark.parametrize("seed", range(12))
def test_on_any_day_the_board_its_header_cards_and_the_overview_agree(seed, app, incident, desk, join):
    random = Random(seed)
    made = days.day(random, length=45, kinds=[*_KINDS, *["status_changed"] * 20])
    join("resources").send(*(sent("rack_set", incident.id, rack=key, **rack) for key, rack in days.RACKS.items()))
    with app.app_context():
        for number, entry in enumerate(random.sample(made.entries, len(made.entries))):
            log.append(incident.id, entry.author, [as_sent(entry)], received=at(900))
            if number % 20 == 0:
                # The overview keeps its counts up from what changes.
                desk.open("")
    html = desk.open("board").response.text
    sections = re.findall(r'<section class="rack".*?<h2>(.*?)</h2>\s*<p>(.*?)</p>(.*?)</section>', html, re.S)
    board = {name: _numbers(held) for name, held, _ in sections}
    pattern = r"(Staging 1|Division A|In no rack) (?:Staging area |Division )?When printed: (.*?) Resource cards"
    printed = {name: _numbers(held) for name, held in re.findall(pattern, pdf_text(desk.get("files/ics219.pdf").data))}
    assert board == printed == _on_the_overview(desk.open("").response.text)

    for name, _, cards in sections:
        assert sum(map(int, re.findall(r"People in: (\d+)", words(cards)))) == board[name][1]
    summary = desk.get("summary.json").json
    assert [sum(numbers[n] for numbers in board.values()) for n in (1, 2, 3)] == [
        summary[f"people_{where}"] for where in ("on_site", "off_site", "remote")
    ]
    assert summary["people_on_site"] > 0


def searched():
    racks = laid_out(RACKS | {"Old camp": "facility"})["racks"]
    racks[subject("Old camp")] |= {"removed": True, "removed_at": at(20)}
    return racks, [
        record(arrival("Engine 12", kind="Engine", location="Staging 1"), moved("Engine 12", 30, "Division A")),
        record(arrival("Ana", 1, aboard="Engine 12", location="Staging 1", assignment="Staging 1")),
        record(arrival("Engine 14", assignment="Division A"), moved("Engine 14", 9, "Staging 1", "available")),
        record(arrival("Tender 1", location="Staging 10")),
        record(arrival("Ben", location="Main gate", assignment="Kitchen")),
        record(arrival("Cal", location="Main gate", assignment="Kitchen"), did("Cal", "checked_out", 5)),
        record(arrival("Dee", location="Main gate", assignment="Kitchen"), moved("Dee", 5, "Old camp")),
        record(arrival("Eli", location="Main gate"), did("Eli", "went_off_site", 5)),
        record(arrival("Fay", location="Old camp")),
        record(expected("Gus", assignment="Kitchen")),
    ]


FOUND = {
    "division a": ["Engine 12", "Ana"],
    "Div": ["Engine 12", "Ana"],
    "Staging 1": ["Engine 14"],
    "staging": ["Engine 14", "Tender 1"],
    "Main gate": ["Ben"],
    "Main": [],
    "Kitchen": ["Ben", "Gus"],
    "Old camp": [],
    "vision": [],
    "engine 14": ["Engine 14"],
}


def test_a_search_finds_what_is_at_a_place_now_and_not_what_has_left_it():
    racks, resources = searched()
    teams = Teams(resources)
    for query, names in FOUND.items():
        found = [each for each in resources if is_found_now(query, teams, each, racks, each["fields"])]
        assert [each["fields"]["name"] for each in found] == names, query
    assert call_all([["foundNow", query, resources, racks] for query in FOUND]) == list(FOUND.values())


def test_a_check_in_location_stands_only_for_one_who_is_in_and_was_never_moved():
    racks, resources = searched()
    now = {each["fields"]["name"]: whereabouts(Teams(resources), each, racks) for each in resources[4:]}
    assert {name: each and each.words for name, each in now.items()} == {
        **{"Ben": "Main gate", "Cal": None, "Dee": "In no rack"},
        **{"Eli": "In no rack", "Fay": "In no rack", "Gus": None},
    }


def test_on_any_day_a_phone_gives_each_the_same_place_as_the_desk():
    calls, wanted = [], []
    for seed in range(40):
        resources = days.folded(days.day(Random(seed)).entries)
        for resource in resources:
            resource["fields"]["location"] = Random(resource["id"]).choice(("Main gate", "Staging 1"))
        racks, teams = days.RACKS if seed % 4 else {}, Teams(resources)
        calls.append(["whereEachIs", resources, racks])
        places = [whereabouts(teams, each, racks) for each in resources]
        wanted.append([now and {"rack": now.rack, "place": now.place, "status": now.status} for now in places])
    assert call_all(calls) == wanted
