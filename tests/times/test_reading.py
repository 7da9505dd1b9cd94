"""What a typed time is taken to mean and what is asked about it, alike at the desk and on a phone."""

from random import Random

import pytest

from app.rules.core import times, typed_time
from app.rules.core.typed_time import Typed
from app.rules.demob import holds, time_doubts
from app.rules.demob.time_doubts import About
from app.rules.engine.declaration import declared_field
from app.rules.engine.kinds import KINDS
from app.rules.engine.server_notes import NOTE_KINDS
from tests.support.cast import at, entry, record
from tests.support.twin import call_all

ZONE = "America/Denver"
HOUR, DAY = 60, 24 * 60
# The cast starts at 08:00 on Saturday 4 July.
MONDAY_1926 = at(2 * DAY + 11 * HOUR + 26)
TIME_FIELDS = [(name, field) for name, kind in KINDS.items() for field in kind.fields if field.shape == "time"]


def engine(*steps):
    """It checked in at the cast's start. Each step is a role, a kind, a minute and data."""
    later = [entry(role, kind, minute, **data) for role, kind, minute, data in steps]
    return record(entry("recorder", "checked_in", 0, name="Engine 12"), *later)


def in_python(kind, field, typed, members, now):
    try:
        reading = typed_time.read(field, typed, now, ZONE)
    except ValueError as error:
        return {"mistake": str(error)}
    return reading and {
        "at": reading.at,
        "understood": typed_time.understood(field, reading, now, ZONE),
        "question": time_doubts.ask(field, reading, About(members, kind), now, ZONE),
        "days": dict(typed_time.other_days(field, reading, now, ZONE)),
    }


def on_both(cases):
    """Each case is a kind, a field, what is typed, whom it is about and the present."""
    calls = []
    for kind, field, typed, members, now in cases:
        boxes = {name: each._asdict() for name, each in typed.items()}
        calls.append(["typedTime", declared_field(field), boxes, {"members": members, "kind": kind}, now, ZONE])
    found = [in_python(*case) for case in cases]
    assert call_all(calls) == found
    return found


def read(kind, name, now=MONDAY_1926, about=None, **typed):
    """Each time is typed as a clock, with its date after a space, and then `kept` if the form opened with that date."""
    field = next(each for each in KINDS[kind].fields if each.name == name)
    boxes = {name: Typed(*words.split()[:2], kept=words.endswith("kept")) for name, words in typed.items()}
    return on_both([(kind, field, boxes, [about or engine()], now)])[0]


def test_an_end_with_no_date_is_read_from_its_start():
    found = read("shift_worked", "end", start="2200 2026-07-04", end="0600")
    assert found == {
        "at": at(22 * HOUR),
        "understood": "Sun 5 Jul 06:00, 2 days ago\n8 h after the start",
        "question": None,
        "days": {},
    }


def test_a_start_with_no_date_is_read_back_from_a_dated_end():
    found = read("shift_worked", "start", start="2200", end="0600 2026-07-05")
    assert (found["understood"], found["question"]) == ("Sat 4 Jul 22:00, 2 days ago", None)


def test_a_length_counts_the_hour_that_the_clocks_repeat():
    found = read("shift_worked", "end", "2026-11-02T00:00:00.000000Z", start="2200 2026-10-31", end="0630")
    assert found["understood"].endswith("9 h 30 min after the start")


def test_an_end_that_its_start_puts_in_the_future_is_refused():
    found = read("shift_worked", "end", start="0700", end="2100")
    assert found == {"mistake": "is in the future: Mon 6 Jul 21:00. Check the date"}


def test_a_last_shift_that_ends_this_evening_is_not_taken_for_yesterdays():
    found = read("travel_planned", "last_shift_end", last_shift_end="2300")
    assert found["understood"] == "Mon 6 Jul 23:00, in 4 h"
    assert "taken as later today" in found["question"]


@pytest.mark.parametrize(
    ("kind", "name", "typed", "doubt"),
    [
        ("shift_worked", "start", {"start": "0800 2026-06-22", "end": "1600"}, "12 days before Engine 12 checked in"),
        ("shift_worked", "end", {"start": "2200 2026-07-04", "end": "0600 2026-07-06"}, "32 h after the start"),
        ("shift_worked", "end", {"start": "0800 2026-07-04", "end": "0800"}, "24 h after the start"),
        ("shift_worked", "start", {"start": "2000", "end": "2300"}, "taken as yesterday"),
        ("inquired", "deadline", {"deadline": "1800 2026-07-06"}, "already passed"),
        ("inquired", "deadline", {"deadline": "1800"}, "taken as tomorrow"),
        ("inquired", "orders_by", {"deadline": "2200", "orders_by": "2100 2026-07-06"}, "before the answers are due"),
        ("went_off_site", "happened_at", {"happened_at": "1945"}, "taken as yesterday"),
        ("checked_in", "checked_in_at", {"checked_in_at": "0800 2025-07-06"}, "Sun 6 Jul 2025 08:00. That is more"),
        (
            "checked_in",
            "departed_at",
            {"departed_at": "1000 2026-07-06", "checked_in_at": "0900"},
            "after the check-in",
        ),
        ("listed", "planned_release", {"planned_release": "0800 2026-08-07"}, "more than 7 days from now"),
    ],
)
def test_an_implausible_reading_is_asked_about(kind, name, typed, doubt):
    assert doubt in read(kind, name, **typed)["question"]


@pytest.mark.parametrize(
    ("kind", "name", "typed", "now", "understood"),
    [
        ("shift_worked", "start", {"start": "2200", "end": "0600"}, at(DAY), "Sat 4 Jul 22:00, 10 h ago"),
        (
            "shift_worked",
            "start",
            {"start": "0800 2026-07-04", "end": "1600"},
            at(40 * DAY),
            "Sat 4 Jul 08:00, 40 days ago",
        ),
        ("went_off_site", "happened_at", {"happened_at": "2350"}, at(16 * HOUR + 10), "Sat 4 Jul 23:50, 20 min ago"),
        ("inquired", "deadline", {"deadline": "0700"}, MONDAY_1926, "Tue 7 Jul 07:00, in 12 h"),
        ("inquired", "deadline", {"deadline": "2359"}, at(18 * HOUR), "Sun 5 Jul 23:59, in 22 h"),
        ("checked_in", "expected_at", {"expected_at": "0100"}, MONDAY_1926, "Tue 7 Jul 01:00, in 6 h"),
        ("travel_planned", "last_shift_end", {"last_shift_end": "0600"}, MONDAY_1926, "Mon 6 Jul 06:00, 13 h ago"),
    ],
)
def test_an_ordinary_reading_is_shown_and_not_asked_about(kind, name, typed, now, understood):
    found = read(kind, name, now, **typed)
    assert (found["understood"], found["question"]) == (understood, None)


def test_a_shift_after_the_release_is_asked_about():
    gone = engine(("demob", "released", 4 * HOUR, {}))
    assert (
        "2 days after Engine 12 left" in read("shift_worked", "end", about=gone, start="0700", end="1500")["question"]
    )


def test_a_guess_of_yesterday_that_makes_a_crew_rested_says_so():
    found = read("travel_planned", "last_shift_end", at(DAY + HOUR), last_shift_end="2300")
    assert found["question"] == (
        "“End of the last shift” would be Sat 4 Jul 23:00. With no date, it was taken as yesterday."
        " It makes Engine 12 count as rested. Is that right?"
    )


def test_a_dated_time_that_lifts_a_standing_hold_is_asked_about():
    resting = engine(("demob", "travel_planned", 2 * DAY, {"last_shift_end": at(2 * DAY + 9 * HOUR)}))
    lifting, leaving = (
        read("travel_planned", "last_shift_end", about=resting, last_shift_end=f"1600 2026-07-0{day}") for day in (5, 6)
    )
    assert "It makes Engine 12 count as rested" in lifting["question"]
    assert leaving["question"] is None


@pytest.mark.parametrize(
    ("name", "typed", "now", "is_asked"),
    [
        ("last_shift_end", "1700 2026-07-05", MONDAY_1926, True),
        ("last_shift_end", "2300 2026-07-05", at(2 * DAY), True),
        ("last_shift_end", "0100 2026-07-06", MONDAY_1926, True),
        ("last_shift_end", "1700 2026-07-06", MONDAY_1926, False),
        ("departure", "2000 2026-07-07", MONDAY_1926, True),
        ("departure", "0900 2026-07-07", MONDAY_1926, False),
    ],
)
def test_a_stored_date_beside_a_new_clock_is_asked_about_if_another_may_be_meant(name, typed, now, is_asked):
    kept = read("travel_planned", name, now, **{name: f"{typed} kept"})
    assert ("Only the time was changed" in str(kept["question"])) == is_asked
    assert read("travel_planned", name, now, **{name: typed})["question"] is None


@pytest.mark.parametrize(
    ("departure", "eta", "doubt"),
    [
        ("1400", "1330", "With no date, it was taken as the next day, 23 h 30 min after the departure."),
        ("1400", "1400", "the next day, 24 h after"),
        ("1400", "5:30", "the next day, 15 h 30 min after"),
        ("1400", "1330 2026-07-05", None),
        ("2100", "0100", None),
        ("0830", "2130", None),
    ],
)
def test_an_arrival_that_rolls_over_into_a_long_journey_is_asked_about(departure, eta, doubt):
    asked = read("travel_planned", "eta", at(10), departure=departure, eta=eta)["question"]
    assert doubt in asked if doubt else asked is None


def test_an_arrival_that_lifts_the_hold_of_a_later_departure_says_so():
    far = engine(("demob", "travel_planned", 5, {"travel_hours": 9, "home_zone": ZONE}))
    asked = read("travel_planned", "eta", at(10), far, departure="1400", eta="1430 2026-07-05")["question"]
    assert "It makes Engine 12 count as home in time." in asked


@pytest.mark.parametrize(
    ("kind", "name", "typed", "days"),
    [
        ("travel_planned", "last_shift_end", "2300", {"2026-07-05": "No, yesterday: Sun 5 Jul 23:00"}),
        ("travel_planned", "last_shift_end", "1700 2026-07-05 kept", {"2026-07-06": "No, today: Mon 6 Jul 17:00"}),
        ("inquired", "deadline", "1800 2026-07-06", {"2026-07-07": "No, tomorrow: Tue 7 Jul 18:00"}),
        ("went_off_site", "happened_at", "1945", {}),
    ],
)
def test_a_question_offers_the_other_days_that_could_be_meant(kind, name, typed, days):
    found = read(kind, name, **{name: typed})
    assert found["question"]
    assert found["days"] == days


def test_every_time_field_asks_about_a_slip_in_the_year():
    cases = []
    for kind, field in TIME_FIELDS:
        cases.append((kind, field, {field.name: Typed("0800", "2025-07-06")}, [engine()], MONDAY_1926))
    # Such a field alone is no entry, so no hold can be worked out from it.
    cases = [(None, *case[1:]) for case in cases]
    assert len(cases) > 30
    assert [case[1].name for case, found in zip(cases, on_both(cases), strict=True) if not found["question"]] == []


def test_every_span_names_a_time_of_its_own_form_that_lies_the_same_way():
    for kind, field in TIME_FIELDS:
        beside = {each.name: each for each in KINDS[kind].fields if each.shape == "time"}
        if other := field.timing.after or field.timing.before:
            assert (beside[other].direction, bool(field.timing.other)) == (field.direction, True), (kind, field.name)
        required = [each for each in beside.values() if each.required]
        if len(required) > 1:
            assert any(each.timing.after for each in required), f"{kind} does not say which time follows which"


def test_every_time_field_that_bears_on_rest_or_arrival_says_so():
    """Each is tried early and late, on a crew that is resting and on one that is at work."""
    now, bearing = at(DAY), set()
    crews = [engine(), engine(("recorder", "shift_started", HOUR, {}))]
    for kind, field in TIME_FIELDS:
        # Nobody types the times of the server's notes.
        if KINDS[kind].record != "resource" or kind in NOTE_KINDS:
            continue
        for crew in crews:
            outcomes = set()
            for time in (at(2 * HOUR), at(DAY - HOUR), at(DAY + 15 * HOUR)):
                data = {"start": at(HOUR), "end": now, "units": [], "holds": [], field.name: time}
                step = {"id": "", "kind": kind, "at": now, "received": now, "by": "", "data": data}
                held = holds.outstanding(crew["fields"], [*crew["steps"], step], now)
                outcomes.add(frozenset(held) & set(holds.LIFTED_BY_TIME))
            # A span is judged whole, at its end.
            if len(outcomes) > 1 and not field.timing.before:
                bearing.add((kind, field.name, field.timing.lifts_holds))
    assert ("travel_planned", "last_shift_end", True) in bearing
    assert [each for each in bearing if not each[2]] == []


def test_the_desk_and_the_phone_agree_on_random_times():
    random, cases = Random(18), []
    crews = [
        engine(),
        engine(("recorder", "shift_started", HOUR, {})),
        engine(("demob", "travel_planned", HOUR, {"last_shift_end": at(DAY), "eta": at(DAY + 15 * HOUR)})),
        engine(("demob", "released", DAY, {})),
    ]
    days = [
        "",
        "",
        "",
        "",
        "2026-07-04",
        "2026-07-05",
        "2026-07-06",
        "2026-06-20",
        "2026-11-01",
        "2026-02-30",
        "0026-07-04",
    ]
    for kind, field in TIME_FIELDS * 40:
        typed = {}
        for each in KINDS[kind].fields:
            if each.shape == "time" and (each is field or random.random() < 0.8):
                clock = random.choice([f"{random.randrange(25)}:{random.choice(['00', '26', '30'])}"] * 12 + [""])
                day = random.choice(days)
                typed[each.name] = Typed(clock, day, kept=bool(day) and random.random() < 0.3)
        # Some are on the day that the clocks go back.
        now = times.later(at(random.choice([2 * HOUR, 2 * HOUR, 119 * DAY])), minutes=random.randrange(2 * DAY))
        cases.append((kind, field, typed, [random.choice(crews)], now))
    questions = " ".join(str(found.get("question")) for found in on_both(cases) if found)
    assert all(words in questions for words in ("rested", "yesterday", "tomorrow", "checked in", "passed"))


def test_a_clock_typed_beside_todays_stored_date_is_the_last_such_time():
    field = next(each for each in KINDS["corrected"].fields if each.name == "checked_in_at")
    after_midnight = at(16 * HOUR + 50)
    kept, chosen = on_both(
        [
            ("corrected", field, {field.name: Typed("1800", "2026-07-05", is_kept)}, [], after_midnight)
            for is_kept in (True, False)
        ]
    )
    assert (kept["at"], "in the future" in chosen["mistake"]) == (at(10 * HOUR), True)
