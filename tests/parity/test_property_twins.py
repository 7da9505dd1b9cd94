"""The server and the phone agree on what an item is, who has it, and what finds it."""

import json
from pathlib import Path

from app.rules.core.search import matches
from app.rules.demob import lent_property
from tests.support.cast import ANA, ENGINE, author, entry, record
from tests.support.twin import call_all

CASES = json.loads((Path(__file__).parent / "scenarios/property.json").read_text())
ARRIVAL = entry("recorder", "checked_in", 0, ANA, name="Ana")


def issued(minute=5, **data):
    return entry("supply", "property_issued", minute, ANA, unit="supply", item="Radio", **data)


def test_a_number_is_told_from_a_quantity():
    steps = [record(issued(**data))["steps"][0] for data, _, _ in CASES["items"]]
    items = [number and ["supply", "radio", number] for _, _, number in CASES["items"]]
    words = [words for _, words, _ in CASES["items"]]
    assert json.loads(json.dumps([lent_property.item_of(step["data"]) for step in steps])) == items
    assert [lent_property.item_words(step) for step in steps] == words
    assert call_all([["itemOf", step["data"]] for step in steps]) == items
    assert call_all([["itemWords", step] for step in steps]) == words


def test_a_search_finds_the_holder_of_a_number_until_it_is_back():
    calls, expected = [], []
    for data, query, is_found in CASES["searches"]:
        issue = issued(**data)
        back = entry("supply", "property_settled", 6, ANA, issue=issue.id, outcome="Returned")
        calls += [[query, ANA, {"name": "Ana"}, record(*entries)["steps"]] for entries in ([issue], [issue, back])]
        expected += [is_found, False]
    assert [matches(*call) for call in calls] == expected
    assert call_all([["matches", *call] for call in calls]) == expected


def test_what_is_held_outlasts_a_tour_but_not_a_void_check_in_or_a_merge():
    issue, late = issued(number="K-204"), issued(30, number="K-9")
    returned = [entry("recorder", "checked_out", 10, ANA), entry("recorder", "checked_in", 20, ANA, name="Ana")]
    void = entry("recorder", "struck", 10, ANA, entry=ARRIVAL.id)
    merge = entry(author("resources desk"), "merged", 10, ANA, into=ENGINE)
    resources = [record(ARRIVAL, issue, *more) for more in (returned, [void], [void, late], [merge])]
    assert resources[0]["past_tours"]
    expected = [[issue.id], [], [late.id], []]
    assert [[step["id"] for step in lent_property.still_held(each)] for each in resources] == expected
    assert [[step["id"] for step in held] for held in call_all([["stillHeld", each] for each in resources])] == expected
