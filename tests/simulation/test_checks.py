"""The simulation's checks can fail."""

from collections import Counter
from dataclasses import replace

import pytest

from app.rules.core.entry import Author, Entry
from tests.simulation import checks
from tests.support.cast import ANA, ENGINE

AT = "2026-07-04T14:00:00.000000Z"
GALE = Author("gate", "Gale", frozenset({"recorder"}), "North Staging")
SAVED = {"id": "first", "kind": "checked_in", "subject": ANA, "at": AT, "data": {"name": "Ana Ito"}}
ENTRY = Entry("first", "checked_in", ANA, AT, SAVED["data"], GALE, AT, AT)
RECORD = {"id": ANA, "stage": "checked_in"}
PHONE = {
    **{"id": "gate", "name": "Gale", "roles": ["recorder"], "place": "North Staging"},
    **{"saved": [SAVED], "interrupted": [], "waiting": [], "records": [RECORD], "shown": [RECORD]},
}


def headings(faults):
    return [fault.split(":")[0] for fault in faults]


@pytest.mark.parametrize(
    ("log", "found"),
    [
        ([ENTRY], []),
        ([], ["Lost"]),
        ([ENTRY, ENTRY], ["Doubled"]),
        ([ENTRY, replace(ENTRY, id="second")], ["Doubled or invented"]),
        ([replace(ENTRY, author=replace(GALE, id="runner"))], ["Wrong author"]),
        ([replace(ENTRY, data={})], ["Altered"]),
    ],
)
def test_a_saved_entry_must_be_in_the_log_once_and_as_it_was_made(log, found):
    assert headings(checks.of_log([PHONE], log)) == found


@pytest.mark.parametrize(("ids", "found"), [("", []), ("a", []), ("ab", ["Doubled or invented"])])
def test_a_save_that_was_cut_short_may_arrive_but_only_once(ids, found):
    phone = PHONE | {"saved": [], "interrupted": [SAVED]}
    assert headings(checks.of_log([phone], [replace(ENTRY, id=each) for each in ids])) == found


@pytest.mark.parametrize(
    ("change", "found"),
    [
        ({}, []),
        ({"waiting": ["first"]}, ["Still waiting on Gale"]),
        ({"records": []}, ["Unlike the server"]),
        ({"records": [RECORD, {"id": ENGINE}]}, ["Unlike the server"]),
        ({"shown": [RECORD | {"stage": "released"}]}, ["Unlike the server"]),
    ],
)
def test_a_phone_must_end_with_the_servers_records_and_nothing_waiting(change, found):
    assert headings(checks.of_phone(PHONE | change, [RECORD])) == found


def test_a_run_that_misses_a_mishap_fails():
    assert checks.of_tally(Counter(checks.MISHAPS) - Counter(["login page"])) == ["Never happened: login page"]
