"""What a claim comes to. Every total is worked out by hand."""

from datetime import date
from decimal import Decimal

import pytest

from app.actions.ordering import deploying
from app.rules.claims.claim import due_soon
from tests.claims.claim_story import RATES, Story
from tests.support.cast import subject
from tests.support.office import CHIEF


@pytest.fixture
def story(app, incident, monkeypatch, store):
    return Story(app, incident, monkeypatch)


def hours(claim, category):
    return [(i.day.day, i.what, i.detail, i.heads, i.minutes) for i in claim.items if i.category == category]


def test_the_total_is_the_sum_of_lines_each_rounded_once(story):
    story.whole_trip()
    story.desk("claim_rates_set", **RATES, exceptions=[{"name": "ana ruiz", "rate": "41.5"}])
    claim = story.claim
    # 16 h 20 min each. Crew: 3 x 30 x 16 1/3 = 1470. Ana: 14 x 41.50 + 96.83. Engine: 1400 + 233.33.
    # Miles: 111 x .655 = 72.705.
    by_hand = {"Personnel": "2147.83", "Apparatus": "1633.33", "Mileage": "72.71", "Expense": "84.10"}
    assert {label: str(amount) for label, amount in claim.subtotals.items()} == by_hand
    assert (claim.claimant, claim.aided, str(claim.total)) == ("Alder Volunteer Fire", "Cedar Fire District", "3937.97")
    assert [(day, what, minutes) for day, _, what, _, minutes in hours(claim, "apparatus")] == [
        (4, "On shift", 360),
        (4, "Travel", 140),
        (5, "On shift", 360),
        (5, "Travel", 120),
    ]
    assert claim.gaps() == []


def test_a_missing_rate_is_not_zero_and_a_zero_rate_is_not_missing(story):
    story.whole_trip()
    story.desk("claim_rates_set", claimant="Alder Volunteer Fire", person="0", mile="1")
    assert story.claim.total == Decimal("195.10")
    assert {item.lack for item in story.claim.unpriced} == {"No rate"}
    assert story.claim.gaps() == ["The rate per apparatus-hour is missing. Those lines are not in the total."]


def test_passing_responsibility_splits_a_shift_at_that_moment_until_it_is_withdrawn(story):
    story.whole_trip()
    story.desk("claim_rates_set", **RATES)
    passed = story.desk("responsibility_passed", order="D-1", to="Town of Elk", since=story.stamp("07-05 01:30"))
    cedar, elk = story.claims
    # Elk has 4.5 h of the shift and 2 h home, at 4 x 30 + 100 an hour. Cedar: 7.5 x 220 + 280 + 233.33 + 72.71 + 84.10.
    assert (elk.aided, str(elk.total), str(cedar.total)) == ("Town of Elk", "1430.00", "2320.14")
    assert (cedar.deadline, elk.deadline) == (date(2026, 9, 2), date(2026, 9, 3))
    story.desk("claim_entry_withdrawn", entry=passed)
    assert str(story.claim.total) == "3750.14"


def test_a_donated_line_stays_donated_when_responsibility_passes(story):
    story.whole_trip()
    line = story.claim.items[0]
    story.desk("claim_item_donated", claim=story.claim.id, item=line.key, donated=True)
    story.desk("responsibility_passed", order="D-1", to="Town of Elk", since=story.stamp("07-04 00:00"))
    assert (story.claim.aided, [item.key for item in story.claim.donated]) == ("Town of Elk", [line.key])
    assert story.claim.passings == {"D-1": [(story.stamp("07-04 00:00"), "Town of Elk")]}


def test_a_shift_from_before_the_deployment_is_pointed_out(story):
    story.whole_trip()
    story.do("shift_worked", start=story.stamp("07-03 08:00"), end=story.stamp("07-03 12:00"))
    assert "starts before the deployment did" in " ".join(story.claim.gaps())


def test_an_amended_receiving_agency_takes_the_later_costs_even_on_the_same_day(story):
    story.order()
    story.at("07-04 08:00").arrive()
    story.do("shift_started")
    story.do("expense_logged", day="2026-07-04", category="Fuel", amount="10")
    deploying.amend(story.at("07-04 11:00").incident, CHIEF, "D-1", {"receiving_agency": "Town of Elk"}, None)
    story.at("07-04 12:00").do("expense_logged", day="2026-07-04", category="Meals", amount="20")
    story.desk(
        "claim_expense_logged", order="D-1", aided="Cedar Fire District", day="2026-07-04", category="Tolls", amount="5"
    )
    story.at("07-04 13:00").do("shift_ended")
    assert [(claim.total, hours(claim, "apparatus")[0][-1]) for claim in story.claims] == [(15, 180), (20, 120)]


def test_the_night_that_clocks_go_back_has_an_hour_more(story):
    story.at("10-31 12:00").order()
    story.arrive()
    story.at("11-02 09:00").do("shift_worked", start=story.stamp("10-31 22:00"), end=story.stamp("11-02 01:00"))
    assert [(line[0], line[-1] / 60) for line in hours(story.claim, "apparatus")] == [(31, 2), (1, 25), (2, 1)]


def test_nobody_is_counted_twice_for_a_shift_of_their_own_or_one_that_covers_the_drive(story):
    story.order()
    story.at("07-04 06:00").do("departed")
    story.at("07-04 08:00").arrive("Ana Ruiz")
    story.at("07-04 20:00").do("shift_worked", start=story.stamp("07-04 07:00"), end=story.stamp("07-04 12:00"))
    story.do("shift_worked", subject("Ana Ruiz"), start=story.stamp("07-04 08:00"), end=story.stamp("07-04 14:00"))
    assert [line[1:] for line in hours(story.claim, "person")] == [
        ("Unnamed crew of Engine 12", "On shift", 3, 300),
        ("Ana Ruiz", "On shift", 1, 360),
        ("Unnamed crew of Engine 12", "Travel", 3, 60),
        ("Ana Ruiz", "Travel", 1, 120),
    ]


def test_a_member_with_an_order_of_its_own_is_claimed_by_its_own_agency(story):
    story.order("Tender 3", agency="Birch Hose Company", kind="Tender", personnel=2)
    tender = story.engine
    story.order()
    story.at("07-04 08:00").arrive()
    story.do("checked_in", tender, name="Tender 3", personnel=2, vehicle=True, team=story.engine)
    story.at("07-04 09:00").do("shift_started")
    story.at("07-04 10:00").do("shift_ended")
    assert [[line[1:] for line in hours(claim, "person")] for claim in story.claims] == [
        [("Unnamed crew of Engine 12", "On shift", 4, 60)],
        [("Unnamed crew of Tender 3", "On shift", 2, 60)],
    ]


@pytest.mark.parametrize(("crew", "total"), [((), "330.00"), (("Ana Ruiz", "Sam Lee"), "240.00")])
def test_a_cancelled_order_is_claimed_only_if_it_had_left(story, crew, total):
    story.order("Engine 9", agency="Birch Hose Company")
    deploying.cancel(story.incident, CHIEF, "D-1", "Not needed")
    story.order(crew=crew)
    story.desk("claim_rates_set", **RATES)
    story.at("07-04 06:00").do("departed")
    deploying.cancel(story.at("07-04 06:45").incident, CHIEF, "D-2", "Not needed")
    assert "turned back and is not reported home" in story.claim.gaps()[0]
    story.at("07-04 07:30").do("back_at_base")
    assert (str(story.claim.total), story.claim.gaps()) == (total, [])
    story.at("07-06 08:00").arrive()
    assert hours(story.claim, "apparatus") == [(4, "Engine 12", "Travel", 1, 90)]


def test_all_that_is_lacking_is_named(story):
    story.order()
    assert story.claim.gaps() == ["Engine 12 (D-1) has not checked in, so no hours are counted yet."]
    story.at("07-04 08:00").arrive()
    story.do("mileage_logged", day="2026-07-04", start=50)
    story.do("expense_logged", day="2026-07-04", category="Fuel", amount="9", photos=[subject("a photo")])
    story.do("loss_reported", day="2026-07-04", what="damage", description="Burst hose")
    said = " ".join(story.claim.gaps(lambda _: None))
    lacking = ("no shifts recorded", "trip out", "not home yet", "has no end", "receipt photo has not", "no cost")
    assert [words for words in lacking if words not in said] == []
    story.do("shift_started")
    assert "a shift is still open" in " ".join(story.at("07-04 09:00").claim.gaps())
    story.at("07-05 07:00").do("shift_ended")
    assert "a shift was left open overnight for Engine 12" in " ".join(story.claim.gaps())


def test_the_warning_starts_fourteen_days_ahead_counts_unrecorded_hours_and_ends_with_service(story):
    story.order()
    story.at("07-04 08:00").arrive()
    story.at("07-09 08:00").do("expense_logged", day="2026-07-09", category="Fuel", amount="9")
    days = (date(2026, 8, 18), date(2026, 8, 19), date(2026, 12, 1))
    assert [len(due_soon(story.claims, day)) for day in days] == [0, 1, 1]
    story.desk("claim_served", claim=story.claim.id, day="2026-07-09", officer="Comptroller", how="Mail", total="9")
    assert due_soon(story.claims, days[-1]) == []


def on_shift(story):
    return [line[1:] for line in hours(story.claim, "person") if line[2] == "On shift"]


def type_a_shift(story, about, start, end):
    story.do("shift_worked", about, start=story.stamp(f"07-04 {start}"), end=story.stamp(f"07-04 {end}"))


def test_a_members_own_hours_add_to_those_of_the_engine(story):
    story.order()
    story.at("07-04 06:00").arrive("Ana Ruiz")
    type_a_shift(story.at("07-04 21:00"), story.engine, "06:00", "18:00")
    type_a_shift(story, subject("Ana Ruiz"), "18:00", "20:00")
    assert on_shift(story) == [("Unnamed crew of Engine 12", "On shift", 3, 720), ("Ana Ruiz", "On shift", 1, 840)]


def test_a_crew_that_shrinks_is_claimed_at_each_number_and_its_engine_once(story):
    story.order()
    story.at("07-04 06:00").arrive()
    story.at("07-04 12:00").do("crew_changed", personnel=2)
    type_a_shift(story.at("07-04 21:00"), story.engine, "06:00", "18:00")
    assert [line[2:] for line in on_shift(story)] == [(4, 360), (2, 360)]
    assert [line[-1] for line in hours(story.claim, "apparatus")] == [720]
    assert len({item.key for item in story.claim.items}) == 3


def test_one_who_came_on_the_order_stays_on_it_and_one_who_joined_is_on_it_only_while_aboard(story):
    story.order()
    story.at("07-04 06:00").arrive("Ana Ruiz")
    story.do("checked_in", subject("Local"), name="Local")
    story.at("07-04 10:00").do("corrected", subject("Ana Ruiz"), aboard=None)
    story.do("corrected", subject("Local"), aboard=story.engine)
    story.at("07-04 21:00")
    for name in ("Ana Ruiz", "Local"):
        type_a_shift(story, subject(name), "06:00", "18:00")
    assert sorted(on_shift(story)) == [("Ana Ruiz", "On shift", 1, 720), ("Local", "On shift", 1, 480)]
