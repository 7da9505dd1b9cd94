"""What an ICS 215 has. A false need orders what is here already, and a false "have" leaves a division short."""

import pytest

from tests.iap.section import DIVISION_A, DIVISION_B

STRIKE_TEAM = {"formation": "strike_team", "kind": "Engine"}


def card(section, name, **fields):
    return section.check_in(name, assignment="Division A", **fields)


def has(section, required):
    rows = [{"rack": "Division A", "kind": kind, "count": count} for kind, count in required.items()]
    section.type("ics215", required=rows)
    return [row["have"] for row in section.draft("ics215")["counts"]]


@pytest.mark.parametrize(
    ("fields", "wanted", "have"),
    [
        (STRIKE_TEAM | {"personnel": 21, "type": "1"}, "Engine type 3", 5),
        (STRIKE_TEAM | {"personnel": 1}, "Engine", 0),
        (STRIKE_TEAM, "Strike team, engine", 1),
        (STRIKE_TEAM, "Dozer strike team", 0),
        ({"kind": "Dozer Strike Team"}, "Dozer", 2),
        ({"formation": "task_force", "kind": "Engine"}, "Engine", 0),
        ({"formation": "crew", "kind": "Hotshots"}, "Hotshots", 1),
        ({"formation": "crew"}, "Hand crew", 1),
        ({"kind": "Type 3 Engine"}, "Engine type 3", 1),
        ({"kind": "Engine"}, "Engines", 1),
        ({"kind": "Engine"}, "Engine type 3", 0),
        ({"kind": "Engine boss"}, "Engine", 0),
        ({"vehicle": True}, "Tender", 1),
    ],
)
def test_one_line_counts_as_what_it_is(section, fields, wanted, have):
    card(section, "Tender 9", **fields)
    assert has(section, {wanted: 9}) == [have]


@pytest.mark.parametrize("fields", [STRIKE_TEAM, {"kind": "Engine"}], ids=["a strike team", "no formation"])
def test_a_team_of_engines_counts_as_its_engines_and_not_its_leaders_car(section, fields):
    team = card(section, "ST 7", type="1", **fields)
    for name in ("Engine 71", "E-72", "Eng 73", "3474", "Engine 75", "Battalion 3"):
        section.check_in(name, vehicle=True, team=team)
    assert has(section, {"Engine type 1": 5}) == [5]


def test_a_strike_team_whose_engines_have_left_it_has_none(section):
    engine = section.check_in("Engine 71", kind="Engine", team=card(section, "ST 7", **STRIKE_TEAM))
    section.do("corrected", engine, team=None)
    section.do("status_changed", engine, status="assigned", rack=DIVISION_B)
    assert has(section, {"Engine": 5}) == [0]


def test_what_is_spare_for_an_exact_kind_meets_a_looser_one(section):
    for number, type_ in enumerate("1133"):
        card(section, f"Engine {number}", kind="Engine", type=type_)
    assert has(section, {"Engine": 1, "Engine type 3": 2, "Engine type 1": 1}) == [1, 2, 1]


def test_a_spare_strike_team_counts_as_its_engines(section):
    for name in ("ST 1", "ST 2"):
        card(section, name, **STRIKE_TEAM)
    assert has(section, {"Strike team": 1, "Engine": 5}) == [1, 5]


def test_a_working_engine_of_a_resting_team_counts(section):
    team = card(section, "ST 7", **STRIKE_TEAM)
    engine, _ = (section.check_in(f"Engine {number}", kind="Engine", team=team) for number in (1, 2))
    section.do("status_changed", team, status="rest", rack=DIVISION_A)
    section.do("status_changed", engine, status="assigned", rack=DIVISION_A)
    assert has(section, {"Engine": 2}) == [1]


def test_a_dozer_on_a_transport_counts(section):
    section.check_in("Dozer 4", kind="Dozer", aboard=card(section, "Transport 4", kind="Truck"))
    assert has(section, {"Dozer": 1}) == [1]
