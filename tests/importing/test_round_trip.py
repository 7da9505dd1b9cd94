"""The resource list comes back as it went out, and nothing comes back clearer than it was."""

import csv
from io import StringIO

import pytest

from app import practice
from app.rules.core.record import GONE, first
from app.rules.core.short_code import short_code
from app.rules.resources.wording import flag_words, hold_words
from app.sheets import resource_list
from app.store import clock, incidents, log, records
from app.store.log import Draft
from tests.importing.conftest import Lists
from tests.support.cast import ENGINE, author, sent, subject
from tests.support.twin import call_all

CLEARING = ("release_approved", "approval_relayed", "signed_off", "signed_on_paper", "inspected", "waived", "briefed")
OWN = "Name or identifier,Short code,Kind,Is a vehicle,Stage,Holds,Flags,Rack\n"
TOO_LATE, NO_TRAVEL_PLAN = hold_words("arrival")[0], hold_words("travel")[0]


def racks(incident):
    return records.plan(incident.id)["operations"]["racks"]


def exported(incident, write=resource_list.as_csv):
    return write(incident, records.resources(incident.id), racks=racks(incident))


def rows(incident):
    table = csv.DictReader(StringIO(exported(incident).decode("utf-8-sig")))
    return {row["Short code"]: row | {"Incident": ""} for row in table}


@pytest.fixture
def hour(request):
    """Starts the clock at this time of day in Denver."""
    with clock.set_back_to(f"2026-07-04T{request.param}-06:00"):
        yield


def test_a_list_imports_into_an_incident_that_has_orders_plans_and_messages(store):
    drill = practice.make(12)
    Lists(drill).add("Name,Kind\nEngine 99,Engine\n")
    assert "Engine 99" in [each["fields"]["name"] for each in records.resources(drill.id)]


@pytest.mark.parametrize(("hour", "too_late"), [("15:15", False), ("20:15", True), ("01:15", True)], indirect=["hour"])
def test_the_practice_incident_imports_back_the_same(store, hour, too_late):
    drill = practice.make(zone="America/Denver")
    away = next(r for r in records.resources(drill.id) if r["stage"] == "checked_in" and not r["flags"])
    log.write(drill.id, author("recorder"), [Draft("went_off_site", away["id"], {})])
    before = rows(drill)
    assert {row["Stage"] for row in before.values()} >= {"Checked in", "Excess", "Checking out", "Released", "Home"}
    for column in ("Off site", "Rack", "Expected back", "On shift since", "Property not returned", "Flags"):
        assert any(row[column] for row in before.values()), column
    assert any(TOO_LATE in row["Holds"] for row in before.values() if row["Stage"] == "Checking out") == too_late
    for write in (resource_list.as_csv, resource_list.as_xlsx):
        copy = Lists(incidents.start("A copy", drill.zone))
        copy.add(exported(drill, write))
        after = rows(copy.incident)
        assert list(after) == list(before)
        for code, was in before.items():
            row = dict(after[code])
            if was["Stage"] in ("Excess", "Checking out"):
                # What was signed is to be signed again. A list has no travel plans, so those are to be entered again.
                held = was["Holds"].replace(TOO_LATE, NO_TRAVEL_PLAN)
                assert {*held.split("; "), "Release not approved"} - {""} <= set(row["Holds"].split("; "))
                row["Holds"] = was["Holds"]
            if row["Flags"] == flag_words("import_doubt")[0]:
                # A dispute belongs to the other log. The row is doubted for it.
                assert was["Flags"].startswith("Two people")
                row["Flags"] = was["Flags"]
            assert row == was
        assert not any(first(resource["steps"], *CLEARING) for resource in copy.active())
        assert {line.outcome for line in copy.read(exported(drill, write))} == {"same"}
    gone = [resource for resource in copy.active() if resource["stage"] in GONE]
    on_a_phone = call_all([["judge", gone, each["id"], each["last_at"]] for each in gone])
    assert [answer["holds"] for answer in on_a_phone] == [each["holds"] for each in gone]


def test_a_place_and_its_time_come_back_however_they_came_about(lists):
    def went(name, minute, rack="", status="available"):
        return sent("status_changed", subject(name), minute, status=status, **({"rack": subject(rack)} if rack else {}))

    def came(name, **fields):
        return sent("checked_in", subject(name), name=name, **{"location": "Staging 1", **fields})

    here, kinds = lists.incident, {"Staging 1": "staging", "Division A": "division"}
    entries = [sent("rack_set", here.id, rack=subject(name), name=name, kind=kind) for name, kind in kinds.items()]
    entries += [came("Engine 1", kind="Engine"), went("Engine 1", 30, "Division A", "assigned")]
    entries += [came("Ana", aboard=subject("Engine 1"))]
    entries += [came("Ben", aboard=subject("Engine 1")), went("Ben", 10, "Division A", "assigned")]
    entries += [came("Engine 2"), went("Engine 2", 20, "Division A", "assigned"), went("Engine 2", 40, "Staging 1")]
    entries += [came("Cal", location="Main gate"), went("Cal", 5, "Staging 1"), went("Cal", 50)]
    entries += [came("Dee", location="Main gate")]
    log.append(here.id, author("recorder resources"), entries, all_or_nothing=True)
    before = rows(here)
    assert {
        row["Name or identifier"]: (row["Place now"], row["As it is now since"][-5:]) for row in before.values()
    } == {
        **{"Engine 1": ("Division A", "08:30"), "Ana": ("Division A", "08:30"), "Ben": ("Division A", "08:10")},
        **{"Engine 2": ("Staging 1", "08:40"), "Cal": ("", "08:50"), "Dee": ("Main gate", "08:00")},
    }
    # The list does not say which rack Cal left, so in the copy he has been in none from the start.
    before[short_code(subject("Cal"))]["As it is now since"] = "2026-07-04 08:00"
    for write in (resource_list.as_csv, resource_list.as_xlsx):
        copy = Lists(incidents.start("A copy", here.zone))
        copy.add(write(here, records.resources(here.id), racks=racks(here), only="Kind: any"))
        assert rows(copy.incident) == before
        assert not first(copy.named()["Ana"]["steps"], "status_changed")


def test_a_time_of_moving_that_is_still_to_come_is_not_taken(lists):
    headings = "Name or identifier,Short code,Check-in time,Rack,As it is now since\n"
    lists.add(headings + "Ana,AAA-AA1,2026-07-04 08:00,Division A,2099-01-01 08:00\n")
    [row] = rows(lists.incident).values()
    assert (row["Place now"], row["Flags"]) == ("Division A", "")
    assert row["As it is now since"] < "2099"


def test_in_a_list_from_before_these_columns_such_a_heading_is_an_extra_field(lists):
    lists.add(OWN.replace("\n", ",Place now\n") + "Ana,AAA-AA1,Person,,Checked in,,,Division A,Tent 4\n")
    [row] = rows(lists.incident).values()
    assert (row["Place now"], row["Other: Place now"]) == ("Division A", "Tent 4")


def test_a_check_out_in_another_list_opens_with_the_usual_boxes_unsigned(lists):
    text = "Name,Status\nEngine 4,Checking out\n"
    assert "Ground Support Unit must sign" in lists.read(text)[0].notes[0]
    lists.add(text)
    [engine] = lists.active()
    assert engine["stage"] == "checking_out"
    assert {"approval", "inspection", "signoff:supply", "signoff:ground_support"} <= set(engine["holds"])


def test_one_that_had_left_is_flagged_only_for_what_its_list_says(lists):
    lists.add("Name,Status\nEngine 1,F\n")
    lists.add("Name,Status\nEngine 1,D\nEngine 2,Home\n")
    lists.add(
        OWN
        + "Engine 3,AAA-AA3,Engine,Yes,Released,Time Unit has not signed,Left with a failed safety item\n"
        + 'Engine 4,AAA-AA4,Engine,Yes,Home,,"Reported home, but never released"\n'
    )
    assert {name: (each["holds"], each["flags"]) for name, each in lists.named().items()} == {
        "Engine 1": ([], []),
        "Engine 2": ([], []),
        "Engine 3": (["signoff:time"], ["import_doubt", "released_with_holds"]),
        "Engine 4": ([], ["home_without_release"]),
    }


def test_a_list_cannot_clear_one_that_muster_has_on_scene(lists):
    lists.add("Name,Status\nEngine 4,C\n")
    lists.add("Name,Status\nEngine 4,D\n", overwrite=True)
    assert [each["flags"] for each in lists.active()] == [["released_with_holds"]]


def test_a_phone_cannot_pass_its_release_off_as_imported(join):
    phone = join("recorder resources demob")
    phone.send(sent("checked_in", name="Engine 12"), sent("released", ENGINE, 5, listed_holds=[]))
    assert phone.records()[ENGINE]["flags"] == ["released_with_holds"]


@pytest.mark.parametrize("hold", ["No passed release inspection", "Owes us lunch"])
def test_a_hold_that_cannot_be_brought_along_is_doubted(lists, hold):
    [line] = lists.read(OWN + f"Ana,AAA-AA1,Person,,Checked in,{hold}\n")
    assert hold in line.doubts[0]


def test_undoing_takes_back_the_racks_that_stand_empty(lists):
    job = lists.add(OWN + "Ana,AAA-AA1,,,Checked in,,,Division A\nBo,AAA-AA2,,,Checked in,,,Division B\n")
    log.write(job.log, author("recorder"), [Draft("checked_in", ENGINE, {"name": "E4", "assignment": "Division B"})])
    lists.undo(job)
    assert [rack["name"] for rack in racks(lists.incident).values() if not rack["removed"]] == ["Division B"]
