"""What an import writes, what it leaves alone, and how it is taken back."""

import pytest

from app.importing import running
from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.core.roles import DESK
from app.rules.engine.validation import ROSTER
from app.sheets import resource_list, roster_list
from app.store import imports, incidents, log, records
from app.store.log import Draft
from tests.importing.conftest import Lists
from tests.support.cast import ENGINE

GATE = Author("gate", "Riley Chen", frozenset({"recorder", "resources", DESK}))
LIST = """Order,Name,Agency,Status,Check-in,Release date,Cell,Shirt,Flags,Notes
E-1,Engine 4,Example Falls FD,C,7/3/2026 1430,,+1 202 555 0111,,,=1+1
E-1.1,"Sample, Dana",Example Falls FD,C,7/3/2026 1430,,,007,two,"One line
and another"
E-2,Engine 4,Sampleton VFD,P,7/3/2026 1500,,,,,
O-7,Kim Placeholder,BLM,F,,,,,,
O-9,Lee Example,BLM,D,7/1/2026 0700,7/2/2026 1800,,,,
"""


def at_the_gate(lists, kind, subject=ENGINE, **data):
    log.write(lists.incident.id, GATE, [Draft(kind, subject, data)])


def gist(lists):
    return sorted((r["id"][-7:], r["stage"], {**r["fields"], "team": "team" in r["fields"]}) for r in lists.active())


@pytest.mark.parametrize("into", ["lists", "roster"])
def test_importing_twice_adds_nothing_and_an_undone_import_can_be_made_again(request, into):
    lists = request.getfixturevalue(into)
    job = lists.add(LIST)
    first, version = gist(lists), records.version(job.log)
    assert imports.report(lists.add(LIST))["counts"]["same"] == len(first) == 5
    assert records.version(job.log) == version
    lists.undo(job)
    assert lists.active() == []
    lists.add(LIST)
    assert gist(lists) == first


def test_a_row_is_known_again_after_its_name_is_corrected(lists):
    lists.add("Name\nAna Exmaple\n")
    at_the_gate(lists, "corrected", lists.active()[0]["id"], name="Ana Nguyễn")
    lists.add("Name\nAna Exmaple\n")
    assert list(lists.named()) == ["Ana Nguyễn"]


def test_one_who_has_checked_in_is_not_doubled_or_overruled_unless_asked(lists):
    at_the_gate(lists, "checked_in", name="Dana Sample", contact="555-0100")
    text = 'Name,Agency,Phone,Status\n"SAMPLE, DANA",BLM,555-0199,D\n'
    assert "stays “555-0100”" in imports.report(lists.add(text))["rows"][0][2]
    [dana] = lists.active()
    assert (dana["stage"], dana["fields"]["agency"], dana["fields"]["contact"]) == ("checked_in", "BLM", "555-0100")
    job = lists.add(text, overwrite=True)
    assert [(r["stage"], r["fields"]["contact"]) for r in lists.active()] == [("released", "555-0199")]
    lists.undo(job)
    assert [(r["stage"], r["fields"]) for r in lists.active()] == [("checked_in", dana["fields"])]


def test_a_later_list_checks_in_one_who_was_expected(lists):
    lists.add("Order,Name\nE-3,ENGINE 612\n")
    lists.add("Order,Name,Check-in\ne 3,E612,7/3/2026 1430\n")
    assert [(r["stage"], r["flags"]) for r in lists.active()] == [("checked_in", [])]


def test_two_lists_that_number_their_rows_do_not_swallow_each_other(roster):
    roster.add("ID,Name\n1,Ana Example\n")
    assert "same member" in imports.report(roster.add("ID,Name\n1,Bo Sample\n"))["rows"][0][2]
    assert len(roster.named()) == 2


def test_two_that_share_a_short_code_stay_two(roster):
    for _ in range(2):
        roster.add("Name or identifier,Short code\nAna,ABC-123\nBo,ABC-123\n")
    assert list(roster.named()) == ["Ana", "Bo"]


def test_someone_on_the_roster_keeps_the_id_on_their_tag(lists, roster):
    roster.add("ID,Name,Phone\n007,Renée Sample,555-0101\n")
    lists.add("Member ID,Name\n7,Renee Sample\n")
    [holder], [resource] = roster.active(), lists.active()
    assert (resource["id"], resource["fields"]["contact"]) == (holder["id"], "555-0101")


def test_a_merged_duplicate_does_not_come_back(lists):
    lists.add("Name\nBob Sample\n")
    duplicate = lists.active()[0]["id"]
    at_the_gate(lists, "checked_in", name="Robert Sample")
    at_the_gate(lists, "merged", duplicate, into=ENGINE)
    lists.add("Name\nBob Sample\n")
    assert [each["id"] for each in lists.active()] == [ENGINE]


def test_undoing_keeps_one_who_has_since_arrived(lists):
    job = lists.add("Name,Agency\nAna,BLM\nBo,BLM\n")
    at_the_gate(lists, "checked_in", lists.named()["Ana"]["id"], name="Ana")
    lists.undo(job)
    assert [name for _, name in imports.report(job)["kept"]] == list(lists.named()) == ["Ana"]


def test_an_import_that_stops_is_finished_by_the_next(roster, monkeypatch):
    monkeypatch.setattr(running, "_BATCH", 2)
    job = imports.begin(imports.receive(ROSTER, "list.csv", "Morgan"), "importing")
    with pytest.raises(RefusedError, match="still working"):
        roster.add(LIST)
    with pytest.raises(ZeroDivisionError):
        running.carry_out(job, lambda: roster.preview(LIST), lambda done, total: 1 / 0)
    assert (imports.find(job.id).state, len(roster.active())) == ("stopped", 2)
    roster.add(LIST)
    assert len(roster.active()) == 5


@pytest.mark.parametrize("write", [resource_list.as_csv, resource_list.as_xlsx])
def test_the_resource_list_imports_back_the_same(lists, write):
    lists.add(LIST)
    written = write(lists.incident, lists.active())
    assert {(line.outcome, line.notes, line.doubts) for line in lists.read(written)} == {("same", (), ())}
    other = Lists(incidents.start("Another", "Europe/Warsaw"))
    other.add(written)
    assert gist(other) == gist(lists)
    assert resource_list.as_csv(lists.incident, other.active()) == resource_list.as_csv(lists.incident, lists.active())


@pytest.mark.parametrize("write", [roster_list.as_csv, roster_list.as_xlsx])
def test_the_roster_imports_back_the_same(roster, write):
    job = roster.add(LIST)
    before, written = gist(roster), write(records.holders())
    assert {line.outcome for line in roster.read(written)} == {"same"}
    roster.undo(job)
    roster.add(written)
    assert gist(roster) == before
