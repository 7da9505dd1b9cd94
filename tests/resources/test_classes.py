"""What a resource is, what a tag may overwrite, and what a search reads: the same on the server and the phone."""

import pytest

from app.rules.core.search import matches
from app.rules.resources.headcount import Teams
from app.rules.resources.resource_kinds import class_of, is_vehicle
from app.rules.resources.vocabulary import KNOWN_KINDS
from tests.resources.test_presence_spans import roll
from tests.support.cast import ENGINE, author, entry, record
from tests.support.twin import call_all

# The fields, the class, and whether it is inspected as a road vehicle.
CASES = [
    ({}, "person", False),
    ({"kind": "Engine"}, "vehicle", True),
    ({"kind": "ENGINE, Type 3"}, "vehicle", True),
    ({"kind": "Type VI brush engines"}, "vehicle", True),
    ({"kind": "Engine boss"}, "person", False),
    ({"kind": "Engine", "vehicle": False}, "vehicle", False),
    ({"kind": "Engine", "formation": "strike_team"}, "group", False),
    ({"kind": "Ground team"}, "group", False),
    ({"kind": "Generator (25 kW)"}, "equipment", False),
    ({"kind": "Air tanker"}, "aircraft", False),
    ({"kind": "Swiftwater rescue boat"}, "watercraft", False),
    ({"kind": "School buses"}, "vehicle", True),
    ({"kind": "Gizmo"}, "person", False),
    ({"kind": "Search and Rescue"}, "person", False),
    ({"kind": "Shelter"}, "person", False),
    ({"kind": "constructor"}, "person", False),
    ({"kind": "Gizmo", "vehicle": True}, "vehicle", True),
    ({"kind": "Gizmo", "personnel": 6}, "group", False),
    ({"kind": "Gizmo", "personnel": 0}, "equipment", False),
    ({"kind": "Engine", "vehicle": True, "resource_class": "equipment"}, "equipment", False),
    *(({"kind": name}, told, told == "vehicle") for name, told in KNOWN_KINDS.items()),
]


def test_the_class_of_each_kind():
    wanted = [[told, inspected] for _, told, inspected in CASES]
    assert [[class_of(fields), is_vehicle(fields)] for fields, _, _ in CASES] == wanted
    answers = call_all([[name, fields] for fields, _, _ in CASES for name in ("classOf", "isVehicle")])
    assert answers == [each for pair in wanted for each in pair]


def checked_in(**fields):
    return record(entry("recorder", "checked_in", 0, name="Unit 1", **fields))


def test_an_engine_needs_an_inspection_without_being_called_a_vehicle():
    assert checked_in(kind="Engine")["holds"] == ["approval", "checkout", "inspection"]


def test_a_generator_is_nobody_and_is_not_called():
    generator = checked_in(kind="Generator")
    count = Teams([generator]).count()
    assert (count.resources, count.people, count.uncounted, roll([generator], 5).lines) == (1, 0, 0, [])


def test_a_ground_team_answers_with_a_head_count():
    arrival = entry("recorder", "checked_in", 0, name="Team 4", kind="Ground team", personnel=6)
    answers = [record(arrival, entry("recorder", "accounted_for", 9, people=people)) for people in (5, 6)]
    assert [roll([team], 5).unaccounted for team in answers] == [1, 0]


def test_a_new_kind_takes_away_the_class_of_the_old_one():
    arrival = entry("recorder", "checked_in", 0, name="Unit 1", kind="Gizmo", resource_class="equipment")
    assert class_of(record(arrival, entry("recorder", "corrected", 1, kind="Engine"))["fields"]) == "vehicle"


FULL = {"name": "Pine Hollow Interagency Hotshot Crew", "agency": "Pine Hollow Rural Fire Protection District"}


@pytest.mark.parametrize("end", ["…", ""], ids=["printed", "on screen"])
@pytest.mark.parametrize("kind", ["expected", "checked_in"])
@pytest.mark.parametrize("tag_minute", [0, 9], ids=["tag first", "tag last"])
def test_a_tags_shortened_text_never_stands_in_place_of_the_whole(end, kind, tag_minute):
    short = {name: text[:24] + end for name, text in FULL.items()}
    whole = entry(author("arriving recorder"), kind, 5, **FULL)
    both = record(whole, entry("kiosk", "checked_in", tag_minute, tag="MUW:A", **short))
    assert ({name: both["fields"][name] for name in FULL}, both["flags"]) == (FULL, [])


def test_search_reads_every_identifier():
    fields = {"name": "Jörg Weiß", "member_id": "FD-20417", "call_sign": "KD7ABC", "plate": "7XYZ 204"}
    fields["extra"] = {"Badge number": "B 5521"}
    steps = [{"kind": "inspected", "data": {"license": "E-99812"}}]
    found = dict.fromkeys(("weiss", "WEIß", "fd20417", "kd7abc", "7xyz204", "b5521", "e99812"), True) | {"5522": False}
    assert {query: matches(query, ENGINE, fields, steps) for query in found} == found
    assert call_all([["matches", query, ENGINE, fields, steps] for query in found]) == list(found.values())


def test_a_code_that_a_keyboard_layout_has_spoiled_is_known_for_one():
    tail = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
    texts = {f"{start}{tail}": True for start in ("MU1Ö", "?U&M", "ЬГ1Ж", "MU1>", "MU1")}
    texts |= {f"MU1:{tail}": False, "MUSTANG-4471": False, tail: False}
    assert call_all([["isSpoiledByLayout", text] for text in texts]) == list(texts.values())
