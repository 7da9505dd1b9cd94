"""Each form goes by where a resource is, and by when it left, whatever its paperwork says."""

from collections import Counter

from app.paper.demob import ics221, manifest
from app.paper.resources import ics211, ics214, ics219
from app.rules.demob import tracking_table
from app.rules.engine.activity_log import activities
from app.rules.iap.assigning import Assignments
from app.rules.resources.headcount import Teams
from app.rules.resources.operations import Period
from tests.claims.claim_story import Story
from tests.resources.papers.test_resource_list import rows
from tests.resources.papers.test_time_report import book, read
from tests.support.cast import SCRAWL, at, entry, record
from tests.support.gate_day import gate_day
from tests.support.reading import page_texts, pdf_text
from tests.support.scene import DEMOB, FIRE, LINK, PREPARER, arrival, arrived, check_out, expected
from tests.support.shift import did, laid_out, noted

E12 = "Engine 12"


def checked_out_at_13(*entries):
    return record(arrival(E12, kind="Engine", personnel=4), *entries, did(E12, "checked_out", 540, happened_at=at(300)))


def signed_ahead(*entries):
    return record(*check_out()[:-1], entry(DEMOB, "release_signed", 200, signature=SCRAWL), *entries)


def form_221(resource):
    return pdf_text(ics221.render(FIRE, [resource], PREPARER, lambda each: LINK))


def test_the_ics211_states_who_is_on_site_beside_its_total():
    staging, nowhere = page_texts(ics211.render(FIRE, gate_day(), PREPARER))
    present = "Whole incident. On site now: 6 people. Off site: 1. Remote: 1."
    assert f"off site, remote or gone: 8 people on 7 lines. {present}" in staging
    assert present in nowhere
    assert "All 2 lists together: 9 people" in nowhere
    assert present in pdf_text(ics211.render(FIRE, gate_day(), PREPARER, "Nowhere"))


def test_the_ics211_lists_one_who_was_seen_with_no_check_in():
    crew = record(expected("Crew 7", kind="Crew", personnel=5), did("Crew 7", "seen", 90))
    text = pdf_text(ics211.render(FIRE, [crew], PREPARER))
    assert "Crew 7 07/04/2026 09:30 seen, no check-in 5" in text
    assert "On site now: 5 people." in text


def test_the_ics211_says_whose_people_it_cannot_count():
    text = pdf_text(ics211.render(FIRE, [arrived("Crew 3", kind="Crew")], PREPARER))
    assert "On site now: 0 people. Off site: 0. Remote: 0. Not counted: the people of 1 resource" in text


def test_the_time_report_counts_only_the_time_on_site():
    report = book(*gate_day())
    hours = dict(read(report["People"], "Name", "Hours on incident"))
    assert hours == {"Ana": 3, "Bo": 5, "Cy": 7, E12: 8, "Dee": 8, "Eli": 2, "Fay": 10}
    assert ("Ana", "Not released", "Off site now") in read(report["People"], "Name", "Released", "Notes")
    assert f"{dict(read(report['People'], 'Name', 'Released'))['Bo']:%H:%M}" == "13:00"
    assert read(report["Agencies"], "Agency", "Person-hours on incident")[0] == ("County SAR", 15)
    assert read(report["Vehicles"], "Name") == [(E12,), ("Generator 1",)]


def test_a_claim_ends_the_work_and_starts_the_trip_home_when_the_check_out_happened(app, incident, monkeypatch, store):
    story = Story(app, incident, monkeypatch)
    story.order()
    story.at("07-04 06:00").do("departed")
    story.at("07-04 08:00").arrive()
    story.at("07-04 09:00").do("shift_started")
    story.at("07-04 15:00").do("checked_out", happened_at=story.stamp("07-04 14:00"))
    story.at("07-04 17:00").do("arrived_home")
    minutes = Counter()
    for item in story.claim.items:
        minutes[item.category, item.detail] += round(item.minutes)
    assert minutes == {(category, what): 300 for category in ("person", "apparatus") for what in ("On shift", "Travel")}


def test_a_check_out_at_the_gate_has_no_ics221():
    text = pdf_text(ics221.render(FIRE, [checked_out_at_13(), arrived("Ana")], PREPARER))
    assert E12 not in text


def test_a_form_that_was_begun_before_a_check_out_at_the_gate_says_so_and_has_no_road_code():
    text = form_221(checked_out_at_13(entry("supply", "signed_off", 10, unit="supply")))
    assert "Checked out at the gate, with no ICS 221." in text
    assert "On the road" not in text


def test_a_check_out_at_the_gate_has_its_time_on_the_ics214_the_ics238_and_the_list():
    engine = checked_out_at_13(noted(E12, 60, "Laid hose"))
    log = pdf_text(ics214.render(FIRE, [engine], laid_out(), PREPARER))
    assert "07/04/2026 13:00 Checked out" in log
    assert "Time To: 13:00" in log
    [(_, line)] = tracking_table.build(Teams([engine]), [], FIRE.zone).rows
    assert f"{line['sent_home']:%H:%M}" == "13:00"
    [row] = rows([engine])
    assert (row["Release time"], row["Checked out at the gate"]) == ("2026-07-04 13:00", "Yes")


def test_a_release_signed_ahead_prints_its_signature_and_waits_for_the_scan_out():
    text = form_221(signed_ahead())
    assert "Demobilization Leader Morgan Achebe 07/04/2026 11:20" in text
    assert "Signed ahead, and not yet gone." in text
    assert "Actual Release Date/Time: 07" not in text


def test_the_scan_out_is_the_time_of_a_release_that_was_signed_ahead():
    engine = signed_ahead(did(E12, "went_off_site", 400, happened_at=at(300)))
    text = form_221(engine)
    assert "Demobilization Leader Morgan Achebe 07/04/2026 11:20" in text
    assert "Released with nothing outstanding." in text
    assert "Actual Release Date/Time: 07/04/2026 13:00" in text
    assert "Departed: 07/04/2026 13:00" in pdf_text(manifest.render(FIRE, [engine], [engine], PREPARER))


def test_a_check_out_with_an_open_ics221_is_never_shown_as_signed():
    text = form_221(record(*check_out()[:-1], did(E12, "checked_out", 300)))
    assert "13:00 Not signed: departure recorded only" in text
    assert "Left before it was cleared" in text


def test_the_ics214_logs_a_scan_that_was_a_return_and_no_other():
    steps = [("seen", 30), ("went_off_site", 60), ("seen", 120), ("seen", 150)]
    ana = record(arrival("Ana"), *(did("Ana", *step) for step in steps))
    logged = [(each.at, each.words) for each in activities(ana)]
    assert logged[1:] == [(at(60), "Went off site"), (at(120), "Back on site")]


def test_the_ics214_lists_a_member_who_was_only_seen():
    engine = record(arrival(E12, kind="Engine"), noted(E12, 60, "Laid hose"))
    rider = record(expected("Dee", aboard=E12), did("Dee", "seen", 30))
    assert "Dee" in pdf_text(ics214.render(FIRE, [engine, rider], laid_out(), PREPARER))


def test_one_who_is_seen_after_a_check_out_has_a_card_and_a_place_in_the_plan():
    engine = checked_out_at_13(did(E12, "seen", 560))
    assert "Released, but seen since" in pdf_text(ics219.render(FIRE, [engine], laid_out(), PREPARER))
    assigned = Assignments(Teams([*gate_day()[:2], engine]), {}, Period(1, at(0), at(720)))
    assert [card["fields"]["name"] for card in assigned.cards[""]] == ["Ana", E12]


def test_a_manifest_counts_vehicles_by_what_they_are():
    engine = arrived(E12, kind="Engine", personnel=2)
    assert "2 people, 1 vehicle" in pdf_text(manifest.render(FIRE, [engine], [engine], PREPARER))


def test_the_resource_list_gives_each_presence():
    presences = {row["Name or identifier"]: row["Presence"] for row in rows(gate_day())}
    wanted = {"Ana": "Out", "Bo": "Gone", "Cy": "In", "Eli": "In", "Fay": "Remote", "Crew 7": "Expected"}
    assert presences.items() >= wanted.items()
