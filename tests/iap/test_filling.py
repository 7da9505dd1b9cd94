"""Nothing is typed twice."""

import pytest

from tests.iap.section import DIVISION_A, DIVISION_B
from tests.support.cast import subject
from tests.support.office import Office


def column(rows, name="name"):
    return [row.get(name) for row in rows]


def test_the_201_lists_what_was_ordered_beside_what_has_arrived(section):
    section.check_in("Crew 7", kind="Crew", assignment="Division A")
    order = Office(section.incident).order("Engine 12")
    section.do("departed", order.subject)
    engine, crew = section.draft("ics201")["resources"]
    assert crew == {"kind": "Crew", "name": "Crew 7", "arrived": True, "notes": "Division A, Assigned"}
    assert engine == {
        "kind": "Engine, Type 1",
        "name": "Engine 12",
        "ordered_at": order.versions[0]["at"],
        "eta": order.terms["report_at"],
        "notes": "En route",
    }


@pytest.mark.parametrize(
    ("fields", "held"),
    [
        ({"assignment": "planning section chief"}, [{"position": "Planning Section Chief"}]),
        ({"assignment": "PSC2 (T)"}, [{"position": "Planning Section Chief", "trainee": True}]),
        ({"kind": "SOFR", "trainee": True}, [{"position": "Safety Officer", "trainee": True}]),
        ({"assignment": "Division A Supervisor"}, [{"position": "Division/Group Supervisor", "rack": "Division A"}]),
        (
            {"kind": "DIVS", "assignment": "Division B"},
            [{"position": "Division/Group Supervisor", "rack": "Division B"}],
        ),
        ({"kind": "DIVS", "assignment": "Driver"}, []),
        ({"assignment": "Division A"}, []),
    ],
)
def test_the_203_reads_a_position_from_a_check_in_and_marks_a_trainee(section, fields, held):
    section.check_in("Ana Ito", contact="555-0112", **fields)
    assert section.draft("ics203").get("positions", []) == [{**each, "name": "Ana Ito"} for each in held]


def test_someone_named_on_the_203_takes_the_place_of_the_holder_but_not_of_the_trainee(section):
    section.check_in("Ana Ito", assignment="OSC")
    section.check_in("Bo Lund", assignment="OSC", trainee=True)
    section.check_in("Cy Roe", contact="555-0113")
    section.type("ics203", period=2, named=[{"position": "Ops chief", "name": "Cy Roe"}])
    assert column(section.draft("ics204", DIVISION_A)["personnel"]) == ["Ana Ito", "Bo Lund (T)"]
    tomorrow = section.draft("ics204", DIVISION_A, period=2)["personnel"]
    assert (column(tomorrow), column(tomorrow, "contact")) == (["Cy Roe", "Bo Lund (T)"], ["555-0113", None])


def test_a_supervisor_leads_only_the_division_named_for_them_and_never_a_staging_area(section):
    section.check_in("Ana Ito", kind="DIVS", assignment="Division A")
    section.check_in("Bo Lund", assignment="Division Supervisor", location="North Staging")
    section.type("ics203", named=[{"position": "DIVS", "rack": "Division B", "name": "Ana Ito"}])
    held = section.draft("ics203")["positions"]
    assert (column(held), column(held, "rack")) == (["Bo Lund", "Ana Ito"], [None, "Division B"])


def test_a_204_takes_where_to_report_from_the_215_unless_a_resource_has_its_own_note(section):
    for name in ("Engine 12", "Engine 14"):
        section.check_in(name, assignment="Division A")
    section.type("ics215", assignments=[{"rack": "Division A", "location": "Drop Point 1", "arrival": "0600"}])
    section.type("ics204", DIVISION_A, notes=[{"name": "Engine 14", "notes": "Creek bridge"}])
    assert column(section.draft("ics204", DIVISION_A)["resources"], "notes") == ["Drop Point 1, 0600", "Creek bridge"]


def test_a_204_has_its_leaders_head_counts_contacts_and_only_its_own_channels(section):
    engine = section.check_in("Engine 12", kind="Engine", personnel=4, leader="Ana Ito", assignment="Division A")
    section.check_in("Ana Ito", aboard=engine, contact="555-0112")
    section.do("status_changed", section.check_in("Bo Lund", aboard=engine), status="assigned", rack=DIVISION_B)
    assignments = ["All", "Div A, Div B", "Division B", "branch i", "Division AB", "Air operations"]
    section.type(
        "ics205", channels=[{"name": each, "assignment": each, "number": "3", "rx": "154.28 N"} for each in assignments]
    )
    sheet = section.draft("ics204", DIVISION_A)
    (row,) = sheet["resources"]
    assert (row["name"], row["leader"], row["people"], row["contact"]) == ("Engine 12", "Ana Ito", 3, "555-0112")
    assert column(sheet["communications"]) == ["All", "Div A, Div B", "branch i"]
    assert (sheet["branch"], sheet["communications"][0]["contact"]) == ("Branch I", "Ch 3, RX 154.28 N")
    assert column(section.draft("ics204", DIVISION_B)["resources"]) == ["Bo Lund"]


def test_an_assignment_planned_for_the_next_period_is_on_its_204_and_not_on_todays(section):
    engine = section.check_in("Engine 12", assignment="Division A")
    section.do("assignment_planned", engine, rack=DIVISION_B, starts=section.plan(2).period.start)
    lists = [
        section.draft("ics204", rack, period).get("resources", [])
        for period in (1, 2)
        for rack in (DIVISION_A, DIVISION_B)
    ]
    assert list(map(column, lists)) == [["Engine 12"], [], [], ["Engine 12"]]


def test_the_205a_lists_each_contact_of_those_present_once_in_order(section):
    section.check_in("Zed Orr", assignment="Safety Officer", contact="555-0101")
    section.check_in("Engine 12", kind="Engine", leader="Ana Ito", contact="555-0102")
    section.do("released", section.check_in("Gone Home", contact="555-0103"))
    assert section.draft("ics205a")["contacts"] == [
        {"position": "Leader, Engine 12", "name": "Ana Ito", "contact": "555-0102"},
        {"position": "Safety Officer", "name": "Zed Orr", "contact": "555-0101"},
    ]


def test_the_215_has_what_is_in_service_on_the_board_and_needs_the_rest(section):
    team = section.check_in("Strike Team 1", formation="strike_team", kind="Engine", assignment="Division A")
    for number in range(3):
        engine = section.check_in(f"Engine {number}", kind="Engine", type="3", team=team)
    section.do("status_changed", engine, status="mechanical", rack=DIVISION_A)
    section.check_in("Engine 9", kind="Engine", type="6", assignment="Division B")
    wanted = [("division a", "Engine", 5), ("Division B", "Engine type 3", 1), ("Division B", "engine", 0)]
    section.type("ics215", required=[dict(zip(("rack", "kind", "count"), row, strict=True)) for row in wanted])
    sheet = section.draft("ics215")
    assert [(row["required"], row["have"], row["need"]) for row in sheet["counts"]] == [(5, 2, 3), (1, 0, 1), (0, 1, 0)]
    assert sheet["totals"][0] == {"kind": "Engine", "required": 5, "have": 3, "need": 3}


def test_one_channel_may_name_several_divisions(section):
    both = ["Divisions A and B", "div a/b", "Div. C, A, and B"]
    section.type("ics205", channels=[{"name": each, "assignment": each} for each in (*both, "Division B and a dozer")])
    assert column(section.draft("ics204", DIVISION_A)["communications"]) == both
    assert len(section.draft("ics204", DIVISION_B)["communications"]) == 4


def test_the_215_knows_a_strike_teams_listed_engines_by_their_names(section):
    team = section.check_in("ST 7", formation="strike_team", type="1", assignment="Division A")
    for name in ("Engine 71", "Engine 72", "Chief's car"):
        section.check_in(name, vehicle=True, team=team)
    section.type("ics215", required=[{"rack": "Division A", "kind": "Engine type 1", "count": 3}])
    assert section.draft("ics215")["totals"][0]["have"] == 2


def test_a_command_post_has_cards_and_no_204(section):
    section.do("rack_set", section.incident.id, rack=(post := subject("ICP")), name="ICP", kind="facility")
    section.check_in("Zed Orr", location="ICP")
    assert (post in section.plan().assigned.cards, post in section.plan().racks("ics204")) == (True, False)
