"""A list brings back where everyone is, how they left, and what they are."""

import pytest

from app.rules.resources import progress, sign_in
from app.rules.resources.headcount import Teams
from app.rules.resources.resource_kinds import class_of, is_vehicle
from app.sheets import resource_list
from app.store import gate_settings, incidents, records
from tests.importing.conftest import Lists
from tests.importing.test_round_trip import exported, rows
from tests.support.cast import at, sent, subject

RACK = subject("Division A")
EARLIER = "Name or identifier,Short code,Stage,Kind,Is a vehicle,"
GATE = "Name or identifier,Short code,Stage,Checked out at the gate\nAna,AAA-AA1,{},{}\n"


def came(name, **fields):
    return sent("checked_in", subject(name), 0, name=name, **fields)


def then(name, kind, minute, /, **data):
    return sent(kind, subject(name), minute, **data)


@pytest.fixture(params=[resource_list.as_csv, resource_list.as_xlsx])
def copied(request, join, incident, store):
    """Records the entries, imports their list into another incident, and gives its resources by name."""

    def copied(*entries, leaving="gate"):
        rack = sent("rack_set", incident.id, 0, rack=RACK, name="Division A")
        rack["data"]["kind"] = "division"
        assert set(join("recorder resources demob supply").send(rack, *entries)) == {"recorded"}
        copy = Lists(incidents.start("A copy", incident.zone))
        gate_settings.set_leaving(copy.incident.id, leaving)
        copy.add(exported(incident, request.param))
        assert rows(copy.incident) == rows(incident)
        assert Teams(copy.active()).count() == Teams(records.resources(incident.id)).count()
        assert {line.outcome for line in copy.read(exported(incident, request.param))} == {"same"}
        return copy.named()

    return copied


def test_one_who_is_off_site_stays_so_with_a_card_in_a_rack_and_keeps_the_hours(copied):
    assigned = then("Ana", "status_changed", 30, status="assigned", rack=RACK)
    ana = copied(came("Ana"), assigned, then("Ana", "went_off_site", 180))["Ana"]
    assert ana["presence"] == "off_site"
    assert [round(visit.hours, 2) for visit in sign_in.visits([ana], at(900))] == [3]


@pytest.mark.parametrize("leaving", ["gate", "ics221"])
def test_a_check_out_at_the_gate_is_neither_on_the_road_nor_flagged(copied, leaving):
    out = then("Engine 12", "checked_out", 400, happened_at=at(300))
    engine = copied(came("Engine 12", kind="Engine", personnel=4), out, leaving=leaving)["Engine 12"]
    assert (engine["presence"], engine["holds"], engine["flags"]) == ("gone", [], [])
    assert not progress.is_on_the_road(engine)


def test_a_danger_that_went_through_the_gate_comes_back_with_its_flag(copied):
    radio = then("Ana", "property_issued", 10, unit="supply", item="Radio")
    missing = then("Ana", "accounted_for", 20, missing=True)
    ana = copied(came("Ana"), radio, missing, then("Ana", "checked_out", 60))["Ana"]
    assert ana["holds"] == ["missing", "property:supply"]
    assert "released_with_holds" in ana["flags"]


def test_those_who_were_seen_ahead_of_their_paperwork_are_still_counted(copied):
    named = copied(
        then("Eli", "seen", 10, name="Eli"),
        *(came("Bo"), then("Bo", "checked_out", 60), then("Bo", "seen", 90)),
        *(came("Fay", remote=True), then("Fay", "seen", 90)),
        came("Gus", remote=True),
    )
    presences = {name: each["presence"] for name, each in named.items()}
    assert presences == {"Eli": "on_site", "Bo": "on_site", "Fay": "on_site", "Gus": "remote"}


@pytest.mark.parametrize("since", ["08:30", "09:00"])
def test_one_who_was_seen_after_leaving_is_counted_whatever_time_the_list_gives(lists, since):
    headings = "Name or identifier,Short code,Stage,Check-in time,Release time,Presence,As it is now since\n"
    lists.add(headings + f"Bo,AAA-AA1,Released,2026-07-04 08:00,2026-07-04 09:00,In,2026-07-04 {since}\n")
    assert [each["presence"] for each in lists.active()] == ["on_site"]


def test_the_class_the_call_sign_and_the_plate_come_back(copied):
    named = copied(
        came("Marsh 1", kind="Argo", resource_class="vehicle", call_sign="=M1", plate="007 ABC"),
        came("Cache 2", kind="Trailer", resource_class="equipment", vehicle=False),
    )
    argo, trailer = named["Marsh 1"]["fields"], named["Cache 2"]["fields"]
    assert (argo["call_sign"], argo["plate"], is_vehicle(argo)) == ("=M1", "007 ABC", True)
    assert class_of(trailer) == "equipment"


@pytest.mark.parametrize(("leaving", "flags"), [("gate", []), ("ics221", ["released_with_holds"])])
def test_a_list_cannot_excuse_from_its_ics221_one_who_is_here(lists, leaving, flags):
    gate_settings.set_leaving(lists.incident.id, leaving)
    lists.add(GATE.format("Checked in", ""))
    lists.add(GATE.format("Released", "Yes"), overwrite=True)
    assert [(each["presence"], each["flags"]) for each in lists.active()] == [("gone", flags)]


def test_an_earlier_list_keeps_as_extra_fields_the_headings_that_have_since_been_taken(lists):
    [line] = lists.read(EARLIER + "Call sign,Presence\nAna,AAA-AA1,Expected,Rescue,No,A1,In\n")
    extra = {"Call sign": "A1", "Presence": "In"}
    assert (line.fields, line.steps, line.doubts) == (
        {"name": "Ana", "kind": "Rescue", "vehicle": False, "extra": extra},
        (),
        (),
    )


def test_an_earlier_list_leaves_off_site_one_whose_card_is_in_a_rack(lists):
    lists.add(EARLIER + "Board status,Rack,Off site\nAna,AAA-AA1,Checked in,,,Assigned,Division A,Yes\n")
    assert [each["presence"] for each in lists.active()] == ["off_site"]


def test_a_call_sign_is_the_name_only_where_there_is_no_other(lists):
    [alone] = lists.read("Station,Call sign\nNorth,Medic 5\n")
    [beside] = lists.read("Name,Callsign,License plate\nAna Example,A1,7ABC\n")
    assert alone.name == "Medic 5"
    assert beside.fields == {"name": "Ana Example", "call_sign": "A1", "plate": "7ABC"}


@pytest.mark.parametrize(
    ("text", "resource_class"),
    [
        ("Name,Kind\nBig Red,Skid steer\n", "vehicle"),
        ("Name\nBackhoe 2\n", "vehicle"),
        ("Name\nBoat 3\n", "watercraft"),
        ("Name,Type\nG-14,Generator\n", "equipment"),
        ("Name,Order number,Item\nSmith Logging,E-4,Skidgine\n", "vehicle"),
        ("Name,Role\nAna Example,Transport\n", "person"),
        ("Name,Type\nAna Example,Shelter\n", "person"),
        ("Name\nRadio 1\n", "person"),
    ],
)
def test_what_a_row_is_comes_from_the_vocabulary_and_a_persons_work_is_no_vehicle(lists, text, resource_class):
    [line] = lists.read(text)
    assert class_of(line.fields) == resource_class


def test_a_list_that_calls_an_engine_equipment_is_doubted(lists):
    [line] = lists.read("Name,Kind,What it is\nEngine 4,Engine,Equipment\n")
    assert "not inspected" in line.doubts[0]
