"""Staging areas on the server: those that invites make, racks that phones add, and minimums."""

import pytest
from click.testing import CliRunner

from app.cli import main
from app.rules.resources import staging
from app.rules.resources.rack_names import new_rack_id
from app.store import records
from tests.conftest import ApiPhone
from tests.support.cast import TEAM, sent, subject
from tests.support.twin import call_all

AREA, DIVISION_C = new_rack_id("Staging 1", {}), new_rack_id("Division C", {})


@pytest.fixture
def rack_names(app, incident):
    def rack_names():
        with app.app_context():
            racks = records.plan(incident.id)["operations"]["racks"]
        return [rack["name"] for rack in racks.values() if not rack["removed"]]

    return rack_names


@pytest.fixture
def invited(app, desk, now):
    def invited(job="Staging", place="Staging 1"):
        poster = desk.submit("invites/new", roles=job, place=place)
        return ApiPhone(app, poster.response.request.path.rpartition("/")[2], "Riley Chen")

    return invited


def briefing(phone):
    return phone.sync(briefing="")["briefing"]


def adding(incident, name="Division C", minute=0, **data):
    return sent("rack_set", incident.id, minute, rack=DIVISION_C, name=name, kind="division", **data)


def engine(name, **fields):
    return sent("checked_in", subject(name), **{"name": name, "kind": "Engine", "personnel": 3, **fields})


def test_a_staging_invite_makes_its_area_once(invited, rack_names):
    phones = [invited(), invited(place="staging-1")]
    assert [briefing(phone)["area"] for phone in phones] == [AREA, AREA]
    assert rack_names() == ["Staging 1"]


def test_a_gate_invite_makes_no_board(invited, rack_names):
    assert briefing(invited("Gate"))["area"] == ""
    assert rack_names() == []


def test_a_staging_invite_with_no_place_is_for_the_only_area(invited, rack_names):
    invited()
    assert (briefing(invited(place=""))["area"], rack_names()) == (AREA, ["Staging 1"])


def test_a_staging_invite_for_a_division_is_refused(desk, rack_names):
    desk.submit("racks/new", name="Division A")
    assert "“Division A” is a division" in desk.submit("invites/new", roles="Staging", place="Division A").text
    assert rack_names() == ["Division A"]


def test_the_command_line_makes_the_area_too(app, incident, rack_names, monkeypatch):
    monkeypatch.setattr("app.cli.opening.create_app", lambda: app)
    for role, place in (("recorder", "North Gate"), ("staging", "Staging 1")):
        assert CliRunner().invoke(main, ["invite", "--role", role, "--place", place]).exit_code == 0
    assert rack_names() == ["Staging 1"]


def test_an_area_stays_a_phones_own_when_it_is_renamed_and_another_takes_its_name(invited, desk, now, rack_names):
    first = invited()
    now(70)
    desk.submit(f"racks/{AREA}", name="Fairgrounds")
    assert (briefing(first)["area"], briefing(invited())["area"], rack_names()) == (AREA, AREA, ["Fairgrounds"])
    now(80)
    desk.submit("racks/new", name="Staging 1", kind="staging")
    now(90)
    assert briefing(first)["area"] == AREA
    assert briefing(invited())["area"] not in (AREA, "")


def test_two_phones_and_the_desk_that_add_one_name_add_one_rack(incident, join, desk, now, rack_names):
    desk.submit("racks/new", name="Division C")
    assert join("staging").send(adding(incident, "division c", 10, if_new=True)) == ["recorded"]
    assert join("operations").send(adding(incident, "DIVISION C", 61, if_new=True)) == ["recorded"]
    assert rack_names() == ["Division C"]


def test_a_rack_that_a_phone_adds_unaware_of_its_removal_is_back(incident, join, now, rack_names):
    join("resources").send(adding(incident, removed=True))
    join("staging").send(adding(incident, minute=5, if_new=True))
    assert rack_names() == ["Division C"]


def test_staging_can_neither_rename_nor_remove_a_rack_nor_set_a_minimum(incident, join, now, rack_names):
    answers = join("staging").send(
        adding(incident, if_new=True),
        adding(incident, "Division D", 1),
        adding(incident, minute=2, if_new=True, removed=True),
        sent("minimum_set", incident.id, 3, rack=AREA, kind="Engine", least=1),
    )
    assert (answers, rack_names()) == (["recorded", "held", "held", "held"], ["Division C"])


def test_a_shortfall_needs_attention_until_it_is_met_or_ended(invited, sign_in):
    phone, chief = invited(), sign_in("operations_chief", "Pat Iyer")
    chief.submit(f"racks/{AREA}/minimum", kind="Engines", type="1", least="2")
    assert briefing(phone)["scene"]["minimums"] == [{"rack": AREA, "kind": "Engines", "type": "1", "least": 2}]
    phone.send(engine("Engine 1", type="Type I"), engine("Brush 6", type="6"))
    assert "Staging 1 is short: Engines, Type 1 1 available" in chief.open("attention").text
    phone.send(engine("Engine 2", type="1"))
    assert "is short" not in chief.open("attention").text
    phone.send(sent("status_changed", subject("Engine 2"), 5, status="mechanical", rack=AREA))
    assert "keep at least 2 Short: 1 available" in chief.open("layout").text
    chief.submit(f"racks/{AREA}/minimum?kind=engine&type=T1", least="0")
    assert "is short" not in chief.open("attention").text


def test_only_what_could_be_sent_now_counts_towards_a_minimum(incident, invited, desk, join):
    phone, chief = invited(), join("operations_chief")
    phone.send(
        sent("checked_in", TEAM, name="ST 1", formation="strike_team", kind="Engine"),
        *(engine(name, team=TEAM) for name in ("Engine 1", "Engine 2")),
        *(engine(name) for name in ("Off site", "Missing", "Sent")),
        sent("checked_in", subject("Boss"), name="Boss", kind="Engine boss"),
        sent("went_off_site", subject("Off site"), 1),
        adding(incident, if_new=True),
        sent("status_changed", subject("Sent"), 1, status="assigned", rack=DIVISION_C),
    )
    chief.send(
        sent("accounted_for", subject("Missing"), 1, missing=True),
        sent("minimum_set", incident.id, rack=AREA, kind="Engine", least=9),
    )
    assert "Engine: keep at least 9 Short: 2 available" in desk.open("layout").text


def test_the_phone_reads_a_kind_and_a_type_as_the_server_does():
    kinds = (
        "Engine",
        "ENGINES",
        "Engine, Type 3",
        "Brush engine T6",
        "Bus",
        "Buses",
        "Engine bosses",
        "Crew (IHC)",
        "",
    )
    given = [{"kind": kind, "type": typed} for kind in kinds for typed in ("", "1", "Type III", "t2", "2IA", "ALS")]
    sorts = [staging.sort_of(each) for each in given]
    assert staging.Sort("engine", "3") in sorts
    assert call_all([["sortOf", each] for each in given]) == [sort._asdict() for sort in sorts]
    pairs = [(found, wanted) for found in sorts for wanted in sorts]
    asked = [["meets", found._asdict(), wanted._asdict()] for found, wanted in pairs]
    assert call_all(asked) == [staging.meets(*pair) for pair in pairs]
