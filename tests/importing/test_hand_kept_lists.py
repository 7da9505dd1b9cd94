"""The short cuts that people take on a sign-in sheet or a whiteboard."""

from app.rules.core import times
from app.rules.resources.presence import happened
from app.rules.resources.progress import is_on_the_road
from app.store import clock

SIGN_IN = "Name,Time out,Time in\nAna,,0730\nBo,6:00 AM,10:15 PM\n"


def test_a_sign_in_sheets_times_are_on_the_day_in_its_title(lists):
    preview = lists.preview("Search for a made-up hiker\nDate: 7/3/2026\n" + SIGN_IN)
    assert [(e.stage, e.fields["checked_in_at"][:16], e.released_at[:16], e.doubts) for e in preview.lines] == [
        ("checked_in", "2026-07-03T13:30", "", ()),
        ("released", "2026-07-04T04:15", "2026-07-04T12:00", ()),
    ]
    assert "July 3, 2026" in " ".join(preview.remarks)


def test_with_no_date_anywhere_one_who_signed_in_is_here_and_doubted(lists):
    ana = lists.read(SIGN_IN)[0]
    assert times.later(clock.now(), hours=-25) < ana.fields["checked_in_at"] <= clock.now()
    assert (ana.stage, "0730 has no date" in ana.doubts[0]) == ("checked_in", True)


def test_a_vehicle_is_known_in_a_column_of_mixed_types(lists):
    lines = lists.read("Unit,Type\nE-41,Type 1 Engine\nBC-1,Command\nR-5,2\n")
    assert [(line.fields.get("vehicle"), line.fields["type"]) for line in lines] == [
        (True, "1"),
        (None, "Command"),
        (None, "2"),
    ]


def test_a_ditto_is_the_value_above(lists):
    lines = lists.read('Name,Agency\nAna,BLM\nBo,""""\nCy,Ditto\n')
    assert [line.fields["agency"] for line in lines] == ["BLM"] * 3


def test_bullets_and_numbers_are_no_part_of_a_name(roster):
    assert [line.name for line in roster.read("1. Ana Example\n- Bo Sample\n4 Peaks Crew\n")] == [
        "Ana Example",
        "Bo Sample",
        "4 Peaks Crew",
    ]


def test_social_security_numbers_are_left_out_under_any_heading(roster):
    preview = roster.preview("Name,ID\nAna,000-12-3456\n")
    assert (preview.lines[0].fields, preview.remarks[-1][-9:]) == ({"name": "Ana"}, "column B.")


def test_one_who_signed_out_on_another_list_has_left_at_the_gate_and_is_not_on_the_road(lists):
    lists.add("Name,Time in,Time out\nBo,2026-07-04 07:00,2026-07-04 12:00\n")
    (bo,) = lists.active()
    assert (bo["presence"], bo["flags"], is_on_the_road(bo)) == ("gone", [], False)
    assert (bo["steps"][-1]["kind"], happened(bo["steps"][-1])[:16]) == ("checked_out", "2026-07-04T18:00")
