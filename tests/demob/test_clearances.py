"""A clearance covers the facts that it was given for, and no others: on the server, on a phone and on paper."""

from random import Random

import pytest

from app.paper.demob import ics221
from app.paper.kit.preparer import Preparer
from app.rules.core import times
from app.rules.core.record import as_step
from app.rules.demob import clearances, holds, travel, waivers
from app.rules.demob.step_labels import CLEARED, REMEDIES
from app.rules.engine.kinds import KINDS
from app.rules.engine.visibility import for_phone
from app.rules.resources.wording import HOLDS
from tests.resources.test_desk_work import step
from tests.support import days, stories
from tests.support.cast import ENGINE, at, entry, record, sent
from tests.support.reading import pdf_text
from tests.support.scene import FIRE
from tests.support.twin import call_all

ZONE = "America/Denver"
RULES = travel.USUAL_RULES | {"ratings": "none"}


def minute(clock):
    """Counts the minutes from 08:00 in Denver, when the cast's day starts. The next day's hours run on from 24."""
    hours, minutes = clock.split(":")
    return (int(hours) - 8) * 60 + int(minutes)


def time(clock):
    return at(minute(clock))


def way(clock="09:00", **given):
    return clock, "travel_planned", {"home_zone": ZONE, **given}


def waive(clock, *names, **given):
    return clock, "waived", {"holds": list(names), "reason": "Relief driver", **given}


def sign(unit):
    return [("09:00", "checkout_opened", {"units": [unit]}), ("10:00", "signed_off", {"unit": unit})]


def needing(paper):
    known = way(travel_hours=2, last_shift_end=time("00:00"), destination="Salina")
    return [("08:30", "rules_applied", RULES | {f"needs_{paper}": True}), known]


CLEAR = [
    ("08:00", "checked_in", {"name": "Ana"}),
    ("08:01", "release_approved", {}),
    ("08:02", "checkout_opened", {"units": []}),
]
HOME_AT_2330 = [way(travel_hours=4), waive("19:30", "arrival")]
TIRED = [way(last_shift_end=time("08:00")), waive("10:00", "rest")]
SHIFT = [("11:00", "shift_started", {}), ("12:00", "shift_ended", {})]
RADIO = ("11:00", "property_issued", {"unit": "supply", "item": "Radio"})
BRIEFED = [*needing("briefing"), ("10:00", "briefed", {})]
LOGGED = [*needing("ics214"), ("10:00", "ics214_received", {})]

# What has happened, the time of leaving, and the holds then.
CASES = {
    "waived arrival, on time": (HOME_AT_2330, "19:30", []),
    "waived arrival, an hour late": (HOME_AT_2330, "20:30", []),
    "waived arrival, over an hour late": (HOME_AT_2330, "20:31", ["arrival"]),
    "waived arrival, four hours late": (HOME_AT_2330, "23:30", ["arrival"]),
    "waived arrival, the next evening": (HOME_AT_2330, "43:30", ["arrival"]),
    "waived arrival, departure put off": ([*HOME_AT_2330, way("19:35", departure=time("23:30"))], "19:40", ["arrival"]),
    "waived arrival, longer journey": ([*HOME_AT_2330, way("19:35", travel_hours=4.5)], "19:40", ["arrival"]),
    "waived arrival, journey restated": ([*HOME_AT_2330, way("19:35", travel_hours=4)], "19:40", []),
    "waived again": ([*HOME_AT_2330, waive("23:30", "arrival")], "23:40", []),
    "waived for the planned departure": (
        [way(travel_hours=4, departure=time("19:30")), waive("10:00", "arrival")],
        "19:30",
        [],
    ),
    "tomorrow's plan does not stretch tonight's waiver": (
        [way(travel_hours=4, departure=time("43:30")), waive("19:30", "arrival")],
        "23:30",
        ["arrival"],
    ),
    "waived by one who had not heard of the longer journey": (
        [way(travel_hours=8), waive("19:30", "arrival", home_at=time("23:30"))],
        "19:30",
        ["arrival"],
    ),
    "waived estimate, by a form opened earlier": (
        [way(eta=time("23:30")), waive("20:20", "arrival", leaves_at=time("19:30"))],
        "20:40",
        ["arrival"],
    ),
    "waived flight": ([way(travel_hours=2, eta=time("23:30")), waive("10:00", "arrival")], "20:00", []),
    "waived estimate, four hours late": ([way(eta=time("23:30")), waive("19:30", "arrival")], "23:30", ["arrival"]),
    "an estimate that has passed": ([way(eta=time("21:00"))], "23:00", ["arrival"]),
    "an estimate moves with the departure": ([way(departure=time("14:00"), eta=time("18:00"))], "19:00", ["arrival"]),
    "estimates that span the night": ([way(departure=time("14:00"), eta=time("34:00"))], "14:00", ["arrival"]),
    "estimates that span a night's stop": (
        [way(departure=time("14:00"), eta=time("34:00"), overnight=True)],
        "14:00",
        [],
    ),
    "estimates for tomorrow's daylight": ([way(departure=time("32:00"), eta=time("38:00"))], "14:00", []),
    "waived rest": (TIRED, "12:30", []),
    "waived rest, another shift": ([*TIRED, *SHIFT], "12:30", ["rest"]),
    "waived rest, a later shift typed in": (
        [*TIRED, ("11:00", "shift_worked", {"start": time("08:00"), "end": time("09:30")})],
        "12:30",
        ["rest"],
    ),
    "waived rest, stricter plan": (
        [way(travel_hours=1), *TIRED, ("11:00", "rules_applied", RULES | {"rest_hours": 12})],
        "12:30",
        ["rest"],
    ),
    "waived by one who had not heard of the later shift": (
        [*SHIFT, waive("12:10", "rest", worked_until=time("06:00"))],
        "12:30",
        ["rest"],
    ),
    "waived on shift, which then ends": ([*SHIFT, waive("11:45", "rest")], "14:00", []),
    "waived on shift, which goes on": ([SHIFT[0], waive("11:45", "rest")], "15:45", ["rest"]),
    "waived ICS 214, another shift": ([*needing("ics214"), waive("10:00", "ics214"), *SHIFT], "20:00", ["ics214"]),
    "waived rating, then asked for": ([waive("10:00", "rating"), ("11:00", "rating_asked", {})], "12:00", ["rating"]),
    "signed, then issued": ([*sign("supply"), RADIO], "12:00", ["signoff:supply", "property:supply"]),
    "signed, and another unit issues": ([*sign("communications"), RADIO], "12:00", ["property:supply"]),
    "Time signed, another shift": ([*sign("time"), *SHIFT], "20:00", ["signoff:time"]),
    "Supply signed, another shift": ([*sign("supply"), *SHIFT], "20:00", []),
    "ICS 214, another shift": ([*LOGGED, *SHIFT], "20:00", ["ics214"]),
    "ICS 214, added to": ([*LOGGED, ("11:00", "activity_noted", {"activity": "Mopped up"})], "12:00", ["ics214"]),
    "briefed, a blank filled": ([*BRIEFED, way("11:00", method="Bus")], "12:00", []),
    "briefed, elsewhere": ([*BRIEFED, way("11:00", destination="Hays")], "12:00", ["briefing"]),
    "briefed, a night's stop": ([*BRIEFED, way("11:00", overnight=True)], "12:00", ["briefing"]),
    "briefed, reassigned": ([*BRIEFED, ("11:00", "reassigned", {"incident_name": "Slide"})], "12:00", ["briefing"]),
    "briefed again": ([*BRIEFED, way("11:00", travel_hours=3), ("11:30", "briefed", {})], "12:00", []),
    "overnight, home at 00:52": ([way(travel_hours=21, overnight=True)], "19:52", ["arrival"]),
    "overnight, home at 14:00": ([way(travel_hours=21, overnight=True)], "09:00", []),
    "overnight, driving through the second night": ([way(travel_hours=40, overnight=True)], "09:00", ["arrival"]),
    "overnight, with time for two": ([way(travel_hours=40, overnight=True, eta=time("66:00"))], "09:00", []),
    "overnight, a late flight": ([way(overnight=True, eta=time("47:30"))], "09:00", ["arrival"]),
}


def folded(listed):
    return record(*(entry(stories.EVERYONE, kind, minute(clock), **data) for clock, kind, data in [*CLEAR, *listed]))


def on_a_kiosk(resource):
    """A kiosk may read least, and must judge alike."""
    return for_phone(resource, frozenset({"kiosk"}))["steps"]


@pytest.fixture(scope="module")
def kiosks_holds():
    calls = [["outstanding", {}, on_a_kiosk(folded(listed)), time(leaving)] for listed, leaving, _ in CASES.values()]
    return dict(zip(CASES, call_all(calls), strict=True))


@pytest.mark.parametrize("name", CASES)
def test_a_clearance_holds_good_only_for_its_facts(name, kiosks_holds):
    listed, leaving, expected = CASES[name]
    assert holds.holds({}, folded(listed)["steps"], time(leaving)) == expected
    assert kiosks_holds[name] == expected
    gone = folded([*listed, (leaving, "released", {})])
    assert (gone["holds"], gone["flags"]) == (expected, ["released_with_holds"] if expected else [])


@pytest.mark.parametrize(
    ("hours", "leaving", "rest", "home"),
    [(21, "19:52", 8, "48:52"), (21, "08:00", 0, "36:00"), (6, "10:00", 8, "29:00"), (3, "23:00", 8, "34:00")],
)
def test_a_nights_stop_lasts_the_rest_and_at_least_the_night(hours, leaving, rest, home):
    listed = [("08:30", "rules_applied", RULES | {"rest_hours": rest}), way(travel_hours=hours, overnight=True)]
    assert travel.arrival(folded(listed)["steps"], time(leaving)) == time(home)


@pytest.mark.parametrize(
    ("since", "leaving", "stage"),
    [
        ([], "32:00", "released"),
        ([], "35:00", "checking_out"),
        (SHIFT, "21:00", "checking_out"),
        ([("11:00", "kept_back", {"reason": "Medic"}), ("12:00", "no_longer_critical", {})], "13:00", "checking_out"),
        ([("11:00", "inspected", {"failed": [8]}), ("12:00", "inspected", {"failed": []})], "13:00", "checking_out"),
    ],
)
def test_a_scan_out_is_the_departure_only_while_the_signature_ahead_stands(since, leaving, stage):
    signed = [("10:00", "release_signed", {}), *since]
    assert folded([*signed, (leaving, "went_off_site", {})])["stage"] == stage
    assert folded([*signed, (leaving, "checked_out", {})])["flags"] == ["released_with_holds"] * (stage != "released")


@pytest.mark.parametrize("kind", ["released", "checked_out", "went_off_site"])
def test_the_api_shows_that_leaving_late_outran_a_waiver(join, now, kind):
    phones = {role: join(role) for role in ("recorder", "command", "demob")}
    now(minute("23:30"))
    for clock, name, data in [*CLEAR, *HOME_AT_2330, ("19:31", "release_signed", {}), ("23:30", kind, {})]:
        writer = next(phone for role, phone in phones.items() if role in KINDS[name].writers)
        assert writer.send(sent(name, ENGINE, minute(clock), **data)) == ["recorded"]
    [pulled] = join("demob").sync()["records"]
    assert pulled["holds"] == ["arrival"]
    assert pulled["flags"] == ([] if kind == "went_off_site" else ["released_with_holds"])


def test_the_desk_says_what_a_waiver_is_good_for_and_that_it_has_lapsed(desk, field, now, resources):
    step(desk, "checkout_opened", units=[])
    step(desk, "travel_planned", travel_hours="4")
    now(minute("19:30"))
    assert "Good for getting home by Jul 05 00:30" in desk.open(f"demobilize/waived?r={ENGINE}").text
    step(desk, "waived", holds=["arrival"], reason="Relief driver")
    assert resources()["Engine 12"]["steps"][-1]["data"]["home_at"] == time("23:30")
    assert "Waived: Would get home too late. Good for getting home by" in desk.open(f"resources/{ENGINE}").text
    assert "Good only for getting home by 07/05/2026 00:30" in pdf_text(desk.get(f"ics221.pdf?r={ENGINE}").data)
    now(minute("23:30"))
    for page in (desk.open(f"resources/{ENGINE}").text, desk.open("demobilize").text):
        assert ("Lapsed: Waiver of the late arrival" in page, "Waived: Would" in page) == (True, False)
    paper = pdf_text(desk.get(f"ics221.pdf?r={ENGINE}").data)
    assert ("LAPSED: Waiver of the late arrival" in paper, "Waived by" in paper) == (True, False)


@pytest.mark.parametrize(
    ("listed", "why"),
    [
        ([*sign("supply"), RADIO], "Property was issued since."),
        ([*BRIEFED, way("11:00", destination="Hays")], "The journey has changed since."),
        ([*LOGGED, *SHIFT], "Another shift was worked since."),
        ([("10:00", "release_signed", {}), *SHIFT], "Another shift was worked since."),
    ],
)
def test_the_ics221_prints_a_lapse_with_its_reason(listed, why):
    def printed(entries):
        return pdf_text(ics221.render(FIRE, [folded(entries)], Preparer("", "", time("12:30"))))

    assert "LAPSED" not in printed([each for each in listed if each[0] <= "10:00"])
    assert all(words in printed(listed) for words in ("LAPSED", why))


def test_lifting_a_critical_hold_leaves_one_that_its_author_had_not_heard_of(desk, field, resources):
    field.send(sent("kept_back", ENGINE, 10, reason="Only pump"))
    step(desk, "no_longer_critical")
    assert "critical" not in resources()["Engine 12"]["holds"]
    field.send(sent("kept_back", ENGINE, 20, reason="Structure protection"))
    engine = resources()["Engine 12"]
    assert "critical" in engine["holds"]
    assert "critical" in call_all([["outstanding", {}, on_a_kiosk(engine), at(70)]])[0]


def random_steps(random):
    """Makes a check-out of clearances and changes in any order, spread over two days."""
    kinds = [kind for cover in clearances.LAPSING for kind in cover.kinds]
    kinds += ["waived", "travel_planned", "travel_planned", "shift_started", "shift_ended", "shift_worked"]
    kinds += ["rules_applied", "property_issued", "activity_noted", "rating_asked", "inspected", "kept_back"]
    listed = [entry("recorder", "checked_in", 0, name="Ana")]
    for moment in sorted(random.uniform(1, 2000) for _ in range(9)):
        kind = random.choice([*kinds, "released"])
        data = stories.data_by_kind(random, listed).get(kind) or days.data_for(random, "Ana", kind, 0, listed)
        if kind == "travel_planned":
            data |= {"departure": at(moment + random.randint(0, 600)), "destination": random.choice("AB")}
        listed.append(entry(stories.EVERYONE, kind, moment, **data))
    return record(*listed)


def test_a_phone_finds_the_same_lapses_for_the_same_reasons():
    random = Random(221)
    cases = [(random_steps(random), at(random.uniform(2000, 3000))) for _ in range(500)]
    answers = call_all([["judged", on_a_kiosk(resource), now] for resource, now in cases])
    reasons = set()
    for (resource, now), answer in zip(cases, answers, strict=True):
        expected = [(each.hold, each.step["id"], each.lapse) for each in clearances.judged(resource["steps"], now)]
        assert [(each["hold"], each["step"]["id"], each["lapse"]) for each in answer] == expected
        reasons.update(lapse for _, _, lapse in expected)
    assert len(reasons) >= 13
    both = ["rest", "arrival"]
    said = call_all([["waiverFacts", resource["steps"], both, now] for resource, now in cases])
    assert said == [waivers.facts(resource["steps"], both, now) for resource, now in cases]
    opened = [(resource["steps"], both, times.later(now, hours=-random.uniform(0, 3)), now) for resource, now in cases]
    outrun = [waivers.is_outrun(*case) for case in opened]
    assert call_all([["isOutrun", *case] for case in opened]) == outrun
    assert set(outrun) == {True, False}


# These are the facts that rest and arrival are judged by. They excuse nothing.
FACTS = {
    "travel_planned": {"travel", "rest", "arrival"},
    "rules_applied": {"travel", "rest", "arrival", "ics214", "briefing", "rating"},
    **dict.fromkeys(("shift_ended", "shift_worked", "went_off_site"), frozenset({"travel", "rest"})),
}


def held_every_way():
    """Lists resources that between them have every hold of their own."""
    held = [
        entry("recorder", "checked_in", 0, name="Engine 12", vehicle=True),
        entry("demob", "rules_applied", 1, **RULES, needs_ics214=True, needs_briefing=True),
        entry("demob", "kept_back", 2, reason="Medic"),
        entry("supply", "sign_refused", 3, unit="supply", reason="Not yet"),
        entry("demob", "rating_asked", 4),
        entry("recorder", "accounted_for", 5, missing=True),
        entry("supply", "property_issued", 6, unit="supply", item="Pump"),
    ]
    late = [entry("demob", "travel_planned", 7, travel_hours=20), entry("recorder", "shift_started", 8)]
    return [held, held + late]


def holds_lifted_by(kind):
    random, lifted = Random(kind), set()
    for entries in held_every_way():
        resource = record(*entries)
        before = set(holds.holds(resource["fields"], resource["steps"], at(30)))
        for _ in range(40):
            data = stories.data_by_kind(random, entries).get(kind) or days.data_for(random, "Ana", kind, 20, entries)
            made = as_step(entries[0], []) | {"id": "new", "kind": kind, "at": at(20), "data": data}
            lifted |= before - set(holds.holds(resource["fields"], [*resource["steps"], made], at(30)))
    return {hold.partition(":")[0] for hold in lifted}


def declared_for(kind):
    return {cover.hold for cover in (*clearances.LAPSING, *clearances.LASTING) if kind in cover.kinds}


@pytest.mark.parametrize("kind", [name for name, kind in KINDS.items() if kind.record == "resource"])
def test_a_kind_that_lifts_a_hold_declares_what_it_covers(kind):
    # `team` depends on other records, and `release` is only ever a hold at the gate.
    assert holds_lifted_by(kind) - FACTS.get(kind, set()) == declared_for(kind) - {"team", "release"}


def test_those_resources_have_every_hold():
    found = {hold.partition(":")[0] for entries in held_every_way() for hold in record(*entries)["holds"]}
    assert found == set(HOLDS) - {"team"}


def test_every_remedy_and_every_waivable_hold_is_declared():
    offered = [(hold, name) for hold, remedies in REMEDIES.items() for name, _ in remedies]
    offered += [(hold, kind) for hold, (_, kinds) in CLEARED.items() for kind in kinds]
    for hold, name in offered:
        kind = "accounted_for" if name == "found" else name
        assert hold in declared_for(kind) | FACTS.get(kind, set()), name
    assert {cover.hold for cover in clearances.LAPSING if "waived" in cover.kinds} == set(holds.WAIVABLE)
    assert all(cover.ended_by for cover in clearances.LAPSING)
