"""Five made-up lists, in the shapes that offices keep."""

from pathlib import Path

from app.rules.core import times
from app.rules.resources.headcount import Teams

FOLDER = Path(__file__).with_name("samples")


def added(lists, name):
    lists.add((FOLDER / name).read_bytes())
    assert {line.outcome for line in lists.read((FOLDER / name).read_bytes())} == {"same"}
    return lists.named()


def clock(resource, field):
    return times.show(resource["fields"][field], "America/Denver", "%Y-%m-%d %H:%M")


def test_e_isuite(lists):
    ordered = {each["fields"]["order_number"]: each for each in added(lists, "eisuite-resources.csv").values()}
    teams, engine = Teams(ordered.values()), ordered["E-1"]
    assert [each["fields"]["order_number"] for each in teams.members(engine)] == ["E-1.1", "E-1.2", "E-1.10"]
    assert (len(ordered), teams.strength(engine), engine["fields"]["last_work_day"]) == (7, 3, "2026-08-17")
    assert [ordered[number]["stage"] for number in ("E-1", "C-2", "O-7")] == ["checked_in", "excess", "expected"]
    assert ordered["O-8"]["flags"] == ["import_doubt"]


def test_iroc(lists):
    named = added(lists, "iroc-requests.xml")
    assert [each["stage"] for each in named.values()] == ["expected"] * 3
    assert named["Dana R Sample"]["fields"]["team"] == named["ENGINE 612"]["id"]
    assert clock(named["ENGINE 612"], "departed_at") == "2026-08-03 06:00"


def test_an_ics_211_workbook(lists):
    engine, tanker = added(lists, "ics211-workbook.xlsx").values()
    assert (tanker["fields"]["type"], tanker["fields"]["order_number"]) == ("2", "E-13")
    assert (clock(tanker, "checked_in_at"), engine["fields"]["contact"]) == ("2026-08-03 15:45", "2025550111")


def test_a_small_teams_roster(roster):
    named = added(roster, "team-roster-windows.csv")
    assert list(named) == ["Renée Sample", "Pat O’Example", "Noël Specimen"]
    fields = named["Renée Sample"]["fields"]
    assert (fields["member_id"], fields["qualifications"], fields.get("home_unit")) == ("007", "EMT, ROPE, K9", None)


def test_an_apparatus_list(roster):
    listed = [each["fields"] for each in added(roster, "apparatus-unicode-text.txt").values()]
    kinds = [(fields["kind"], fields["type"]) for fields in listed if fields["vehicle"]]
    assert kinds == [("Engine", "1"), ("Tender", "2"), ("Aerial", "1")]
