"""Supply and Communications issue, find and take back property at the desk."""

import pytest

from app.rules.core.short_code import short_code
from app.rules.demob.lent_property import item_words, still_held
from tests.support.cast import ANA, sent, subject
from tests.support.gate_client import scan as scan_anywhere

BEN = subject("Ben")
FORM = f"demobilize/property_issued?r={ANA}&unit=communications"


@pytest.fixture
def phone(now, join):
    """Ben has Radio K-204."""
    phone = join("recorder communications supply")
    phone.send(
        sent("checked_in", ANA, name="Ana"),
        sent("checked_in", BEN, name="Ben"),
        sent("property_issued", BEN, 5, unit="communications", item="Radio", number="K-204"),
    )
    return phone


@pytest.fixture
def lender(sign_in, phone):
    return sign_in("communications", "Kit Ames")


@pytest.fixture
def out(resources):
    def out():
        return {name: list(map(item_words, still_held(each))) for name, each in resources().items() if still_held(each)}

    return out


def press(desk, page, part, **typed):
    return desk.send(page, next(action for action in page.forms if part in action), **typed)


def scan(desk, *codes):
    page = desk.open("property")
    for code in codes:
        page = press(desk, page, "property/scan", scanned=code)
    return page


def test_the_form_says_who_has_it_and_then_moves_it_in_one_save(lender, out):
    asked = lender.submit(FORM, item="radio", number="k 204")
    assert "Radio K-204 is with Ben" in asked.text
    assert out() == {"Ben": ["Radio K-204"]}
    lender.send(asked)
    assert out() == {"Ana": ["radio k 204"]}


def test_the_form_records_and_flags_it_if_both_have_one(lender, resources):
    lender.send(lender.submit(FORM, item="Radio", number="K204"), take_back=[])
    assert [resources()[name]["flags"] for name in ("Ana", "Ben")] == [["issued_twice"]] * 2


def test_the_form_asks_again_about_another_holder(lender, phone, out):
    asked = lender.submit(FORM, item="Radio", number="K204")
    phone.send(sent("property_issued", BEN, 6, unit="communications", item="Radio", number="K-9"))
    assert "Radio K-9 is with Ben" in lender.send(asked, number="K9").text
    assert "Ana" not in out()


def test_the_form_keeps_a_number_and_a_quantity_apart(lender, out):
    assert "is one item" in lender.submit(FORM, item="Battery", number="7", quantity="3").text
    lender.submit(FORM, item="Battery", quantity="3")
    lender.submit(FORM, item="Radio", number="3")
    assert "Ana has that item already" in lender.submit(FORM, item="Radio", number="3").text
    assert out()["Ana"] == ["Battery × 3", "Radio 3"]


def test_two_scans_issue_it_and_undo_takes_that_back(lender, out):
    page = scan(lender, short_code(ANA), "K-7")
    assert "Radio K-7 issued to Ana." in page.text
    assert out()["Ana"] == ["Radio K-7"]
    press(lender, page, "property/undo")
    assert "Ana" not in out()


def test_a_return_is_one_scan_and_one_click(lender, out):
    asked = scan(lender, "k204")
    assert "Radio K-204 is with Ben" in asked.text
    assert "Radio K-204 taken back from Ben." in press(lender, asked, "take-back").text
    assert out() == {}


def test_a_scanned_item_that_another_has_waits_for_a_click_and_undo_restores_both(lender, out):
    asked = scan(lender, short_code(ANA), "K204")
    assert out() == {"Ben": ["Radio K-204"]}
    done = press(lender, asked, "pass_on")
    assert out() == {"Ana": ["Radio K-204"]}
    press(lender, done, "property/undo")
    assert out() == {"Ben": ["Radio K-204"]}


def test_a_click_on_a_stale_answer_saves_nothing(lender, phone, out):
    asked = scan(lender, "K204")
    phone.send(sent("property_issued", ANA, 6, unit="communications", item="Radio", number="K-204"))
    assert "Nothing was saved" in press(lender, asked, "take-back").text
    assert set(out()) == {"Ana", "Ben"}


@pytest.mark.parametrize("code", ["MU1:SMUDGED", "Ben Ito"])
def test_after_a_tag_that_cannot_be_read_nothing_goes_to_the_person_before(lender, out, code):
    assert "K-7 is not out" in scan(lender, short_code(ANA), code, "K-7").text
    assert "Ana" not in out()


def test_supply_is_asked_the_kind_once_and_cannot_take_back_a_radio(sign_in, phone, out):
    supply = sign_in("supply")
    page = supply.send(scan(supply, short_code(ANA), "P-1"), item="Pump")
    press(supply, page, "property/scan", scanned="P-2")
    assert out()["Ana"] == ["Pump P-1", "Pump P-2"]
    page = scan(supply, "K-204")
    assert "The Communications Unit takes it back." in page.text
    assert not any("take-back" in action for action in page.forms)


def test_a_number_that_is_known_as_another_kind_is_asked_about(lender, phone, out):
    issue = sent("property_issued", BEN, 6, unit="communications", item="Battery", number="B-11")
    phone.send(issue, sent("property_settled", BEN, 7, issue=issue["id"], outcome="Returned"))
    asked = scan(lender, short_code(ANA), "B-11")
    assert "Ana" not in out()
    lender.send(asked)
    assert out()["Ana"] == ["Battery B-11"]


def test_an_item_is_found_by_its_number(lender, phone):
    phone.send(sent("property_issued", ANA, 6, unit="communications", item="Radio", number="K-7"))
    for address in ("resources?q=k+204", "property?q=k204"):
        text = lender.open(address).text
        assert "Radio K-204" in text
        assert "Ana" not in text
    assert "Radio K-204 is with Ben" in lender.open(scan_anywhere(lender, "K204")["go"]).text


def test_an_item_kept_from_an_earlier_tour_can_be_taken_back(lender, phone, out):
    phone.send(sent("checked_out", BEN, 10), sent("checked_in", BEN, 20, name="Ben"))
    lender.submit(next(link for link in lender.open("property").links if "property_settled" in link))
    assert out() == {}


def test_a_lender_always_has_the_link_and_others_once_something_is_lent(sign_in, desk, join, now):
    def has_link(account):
        return any(link.endswith("/property") for link in account.open("resources").links)

    assert has_link(sign_in("supply", "Kit Ames"))
    assert not has_link(desk)
    join("supply").send(sent("property_issued", ANA, unit="supply", item="Pump"))
    assert has_link(desk)
