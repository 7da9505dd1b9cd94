"""Every mile and every receipt is claimed once, or the claim says that it cannot tell."""

from io import BytesIO

import pytest
from openpyxl import load_workbook

from app.rules.ordering.overlaps import same_vehicle
from tests.claims.claim_story import RATES, Story
from tests.support.cast import sent
from tests.support.reading import pdf_text

DAY, NEXT = "2026-07-04", "2026-07-05"


@pytest.fixture
def sent_out(app, incident, monkeypatch):
    """An engine on its order, at a dollar a mile, with nothing logged yet."""
    story = Story(app, incident, monkeypatch)
    story.order()
    story.desk("claim_rates_set", **RATES | {"mile": "1"})
    story.at("07-06 12:00")
    return story


def log(story, where, kind, **data):
    if where == "desk":
        return story.desk(f"claim_{kind}", order="D-1", **{"day": DAY, **data})
    return story.do(kind, **{"day": DAY, **data})


def leg(story, where, start, end=None, more=()):
    return log(story, where, "mileage_logged", start=start, **({} if end is None else {"end": end}), **dict(more))


def miles(story):
    return [item.miles for item in story.claim.items]


def link(page, *words):
    return next(each for each in [*page.links, *page.forms] if all(word in each for word in words))


E12, E3, LATER = {"vehicle": "Engine 12"}, {"vehicle": "Engine 3"}, {"day": NEXT}
LEGS = {
    "two on a trip meter": ([("phone", 0, 52), ("phone", 0, 55)], [52, 55], 0),
    "out and back on two days": ([("phone", 0, 52), ("desk", 0, 52, LATER)], [52, 52], 0),
    "out and back by name": ([("phone", 0, 52, {"route": "Out"}), ("phone", 0, 52, {"route": "Home"})], [52, 52], 0),
    "one phone says it twice": ([("phone", 0, 52), ("phone", 0, 52)], [52, 52], 1),
    "each begun and finished": ([("phone", 0), ("phone", 0, 52), ("phone", 0), ("phone", 0, 55)], [52, 55], 0),
    "yesterday's is not finished by today's": ([("phone", 0), ("phone", 0, 55, LATER)], [None, 55], 0),
    "a meter that runs on": (
        [("phone", 0, 52), ("phone", 52, 80), ("phone", 0, 52, LATER), ("phone", 52, 70, LATER)],
        [52, 28, 52, 18],
        0,
    ),
    "a trip typed in again": ([("phone", 0, 52, E12), ("desk", 0, 52)], [52, 0], 1),
    "a trip typed in otherwise": ([("phone", 0, 52), ("desk", 0, 55)], [52, 55], 1),
    "end to end": ([("phone", 1000, 1100), ("desk", 1100, 1150)], [100, 50], 0),
    "overlapping": ([("phone", 1000, 1100), ("desk", 1060, 1150)], [100, 50], 1),
    "overlapping, on low readings": ([("phone", 100, 190), ("desk", 150, 200)], [90, 10], 1),
    "with no vehicle named": ([("phone", 1000, 1100, E3), ("desk", 1000, 1100)], [100, 0], 1),
    "with its name cut short": ([("phone", 1000, 1100, E12), ("desk", 1010, 1090, {"vehicle": "E-12"})], [100, 0], 1),
    "one over two": ([("phone", 1010, 1100), ("phone", 1120, 1200), ("desk", 1000, 1210)], [90, 80, 40], 1),
    "two vehicles": ([("phone", 1000, 1100, E12), ("phone", 1000, 1100, E3)], [100, 100], 0),
    "perhaps the wrong vehicle": ([("phone", 1000, 1100, E12), ("desk", 1000, 1100, E3)], [100, 100], 1),
    "corrected, as in 0.1.0": ([("phone", 1000, 1190), ("desk", 1000, 1109)], [0, 109], 1),
    "begun again after its end": ([("phone", 1000, 1100), ("phone", 1000)], [100, None], 0),
}


@pytest.mark.parametrize(("legs", "counted", "doubts"), LEGS.values(), ids=LEGS)
def test_legs(sent_out, legs, counted, doubts):
    for each in legs:
        leg(sent_out, *each)
    assert (miles(sent_out), len(sent_out.claim.doubles)) == (counted, doubts)
    assert sent_out.claim.total == sum(filter(None, counted))


def test_a_vehicle_is_known_by_a_shorter_name_and_not_by_its_number_alone():
    others = ("E-12", "eng 12", "12", "Tender 12", "Engine 120", "Engine")
    assert [same_vehicle("Engine 12", other) for other in others] == [True, True, True, False, False, False]


def test_a_finish_goes_to_the_leg_that_it_names_and_a_second_finish_is_questioned(sent_out):
    first, _second = leg(sent_out, "phone", 0), leg(sent_out, "phone", 0, None, LATER)
    leg(sent_out, "desk", 0, 52, {"finishes": first, **LATER})
    leg(sent_out, "phone", 0, 52, {"finishes": first, **LATER})
    assert (miles(sent_out), len(sent_out.claim.doubles)) == ([52, None, 0], 1)


def test_voiding_a_finish_voids_its_leg_and_undo_takes_back_the_finish_alone(sent_out, join):
    phone = join("cost")

    def send(kind, **data):
        entry = sent(kind, sent_out.engine, **data) | {"at": sent_out._tick()}
        phone.send(entry)
        return entry["id"]

    send("mileage_logged", day=DAY, start=0, end=7)
    send("mileage_logged", day=DAY, start=0)
    send("struck", entry=send("mileage_logged", day=DAY, start=0, end=520), reason="Undone at once")
    assert miles(sent_out) == [7, None]
    void = send("struck", entry=send("mileage_logged", day=DAY, start=0, end=52))
    assert miles(sent_out) == [7]
    assert [step["kind"] for step in phone.records()[sent_out.engine]["steps"]].count("mileage_logged") == 1
    send("struck", entry=void)
    assert miles(sent_out) == [7, 52]


def test_a_leg_begun_on_a_phone_and_finished_at_the_desk_is_voided_whole(sent_out, sign_in):
    leg(sent_out, "phone", 1000)
    desk = sign_in("cost")
    page = desk.submit(link(desk.open(f"claims/{sent_out.claim.id}"), "mileage?item="), end="1100")
    assert "Total $100.00" in page.text
    assert "Void: Engine 12, 1,000 to 1,100" in desk.submit(link(page, "/void?"), reason="Another engine's").text
    assert miles(sent_out) == []


def test_an_overlap_is_on_the_page_and_every_paper_until_it_is_settled(sent_out, sign_in):
    leg(sent_out, "phone", 1000, 1100)
    leg(sent_out, "desk", 1060, 1150)
    desk = sign_in("cost")

    def papers():
        return [
            " ".join(pdf_text(desk.get(each).data).split()) for each in ("claims.pdf", "mobilize/checklists/D-1.pdf")
        ]

    page, (notice, road_log) = desk.open(f"claims/{sent_out.claim.id}"), papers()
    sheet = load_workbook(BytesIO(desk.get("claims.xlsx").data))["Not complete"]
    for text in (page.text, notice, str(list(sheet.values))):
        assert "Counted now: 50 of its 90 mi." in text
    assert "Less 40 mi that another leg covers" in notice
    assert "Void the desk’s Void the phone’s Count both" in page.text
    assert "Total 150" in road_log
    both = desk.send(page, link(page, "count_both"))
    notice, road_log = papers()
    assert ("Total $190.00" in both.text, "may be the same" in both.text + notice, "Total 190" in road_log) == (
        True,
        False,
        True,
    )
    undone = desk.send(both, link(both, "withdraw", next(iter(sent_out.book.separate.values()))))
    assert "Total $150.00" in undone.text
    assert "Total $90.00" in desk.submit(link(undone, "/void?", sent_out.claim.items[0].key)).text


def test_each_doubted_leg_is_one_question_that_says_what_is_counted_and_one_answer_settles_it(sent_out, sign_in):
    for each in [("phone", 0, 52), ("phone", 0, 55), ("desk", 0, 52), ("desk", 10, 40)]:
        leg(sent_out, *each)
    claim, desk = sent_out.claim, sign_in("cost")
    assert miles(sent_out) == [52, 55, 0, 0]
    assert [each.words.split("Counted now: ")[1] for each in claim.doubles] == ["0 of its 52 mi.", "0 of its 30 mi."]
    assert "may be the same as a phone's 0 to 52 or a phone's 0 to 55." in claim.doubles[0].words
    page = desk.open(f"claims/{claim.id}")
    settled = desk.send(page, link(page, "count_both", f"item={claim.items[3].key}"))
    assert (miles(sent_out), len(sent_out.claim.doubles)) == ([52, 55, 0, 30], 1)
    desk.send(settled, link(settled, "withdraw"))
    assert (miles(sent_out), len(sent_out.claim.doubles)) == ([52, 55, 0, 0], 2)


def test_undo_goes_when_the_other_leg_does(sent_out, sign_in):
    first, desk = leg(sent_out, "phone", 0, 52), sign_in("cost")
    leg(sent_out, "desk", 0, 55)
    page = desk.open(f"claims/{sent_out.claim.id}")
    both = desk.send(page, link(page, "count_both"))
    assert both.text.count("Undo “Count both”") == 1
    assert "Count both" not in desk.submit(link(both, "/void?", first)).text


def test_a_cost_that_is_like_a_donated_one_is_not_said_to_be_in_the_total_with_it(sent_out):
    first = log(sent_out, "phone", "expense_logged", **FUEL)
    log(sent_out, "desk", "expense_logged", **FUEL)
    sent_out.desk("claim_item_donated", claim=sent_out.claim.id, item=first, donated=True)
    assert sent_out.claim.doubles[0].words.endswith("Only the first is in this total.")


def test_a_donation_stays_with_its_own_leg_also_one_that_was_marked_by_its_start(sent_out):
    leg(sent_out, "phone", 0, 52)
    leg(sent_out, "phone", 0, 55)
    sent_out.desk("claim_item_donated", claim=sent_out.claim.id, item="D-1//0", donated=True)
    leg(sent_out, "phone", 0, 60)
    begun = leg(sent_out, "phone", 900)
    sent_out.desk("claim_item_donated", claim=sent_out.claim.id, item=sent_out.claim.items[-1].key, donated=True)
    leg(sent_out, "phone", 900, 905, {"finishes": begun})
    assert (miles(sent_out), [item.miles for item in sent_out.claim.donated]) == ([52, 60], [55, 5])


FUEL = {"category": "Fuel", "amount": "84.10"}
HOSE = {"what": "damage", "description": "Burst hose", "amount": "84.10"}
COSTS = {
    "typed in again": ("desk", "expense_logged", FUEL, 1),
    "under another heading": ("desk", "expense_logged", FUEL | {"category": "Supplies"}, 1),
    "dated a day later": ("desk", "expense_logged", FUEL | LATER, 1),
    "logged twice": ("phone", "expense_logged", FUEL, 1),
    "also as a loss": ("desk", "loss_reported", HOSE | LATER, 1),
    "again the next day": ("phone", "expense_logged", FUEL | LATER, 0),
    "another amount": ("desk", "expense_logged", FUEL | {"amount": "84.11"}, 0),
}


@pytest.mark.parametrize(("where", "kind", "data", "doubts"), COSTS.values(), ids=COSTS)
def test_a_like_cost_is_counted_and_questioned(sent_out, where, kind, data, doubts):
    log(sent_out, "phone", "expense_logged", **FUEL)
    log(sent_out, where, kind, **data)
    claim = sent_out.claim
    assert (len(claim.items), len(claim.doubles)) == (2, doubts)
    assert sum("Both are in the total" in gap for gap in claim.gaps()) == doubts


def test_a_loss_that_is_typed_in_again_is_questioned_before_it_has_a_cost(sent_out):
    log(sent_out, "phone", "loss_reported", **HOSE)
    log(sent_out, "desk", "loss_reported", what="damage", description="Hose")
    assert len(sent_out.claim.doubles) == 1


def test_one_receipt_on_two_expenses_is_questioned(sent_out):
    receipt = sent_out.receipt()
    for amount in ("84.10", "48.10"):
        log(sent_out, "phone", "expense_logged", category="Fuel", amount=amount, photos=[receipt])
    assert len(sent_out.claim.doubles) == 1


def test_a_log_typed_in_under_another_order_is_questioned(sent_out):
    leg(sent_out, "desk", 41_200, 41_337)
    log(sent_out, "desk", "expense_logged", **FUEL)
    sent_out.order("Engine 14")
    leg(sent_out, "phone", 41_200, 41_337)
    log(sent_out, "phone", "expense_logged", **FUEL)
    assert [(each.item.order, each.others[0].order) for each in sent_out.claim.doubles] == [("D-2", "D-1")] * 2


def test_a_special_rate_that_no_longer_finds_its_person_is_pointed_out(sent_out):
    sent_out.desk("claim_rates_set", **RATES, exceptions=[{"name": "Ana Ruiz", "rate": "41.5"}])
    assert "The special rate for Ana Ruiz is not used" in " ".join(sent_out.claim.gaps())
