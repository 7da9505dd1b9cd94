"""A claim at the desk, and its files."""

from io import BytesIO

import pytest
from openpyxl import load_workbook
from PIL import Image

from app.paper.claims import notice as claim_paper
from app.paper.kit.preparer import Preparer
from app.rules.core.documents import new_id
from app.sheets import claim_sheet
from app.store import log
from app.store.log import Draft
from tests.claims.claim_story import RATES, Story
from tests.support.cast import START, subject
from tests.support.office import CHIEF
from tests.support.reading import pdf_text


@pytest.fixture
def story(app, incident, monkeypatch):
    story = Story(app, incident, monkeypatch)
    story.whole_trip()
    story.desk("claim_rates_set", **RATES)
    story.path = f"claims/{story.claim.id}"
    return story


@pytest.fixture
def desk(story, sign_in):
    return sign_in("cost")


def press(desk, page, *words):
    return desk.send(page, next(action for action in page.forms if all(word in action for word in words)))


def follow(page, words):
    return next(link for link in page.links if words in link)


def test_a_special_rate_finds_its_person_whatever_the_rank(story, desk):
    page = desk.submit(f"{story.path}/rates", **{"exceptions-name": "Capt. Ana Ruiz", "exceptions-rate": "50"})
    assert {item.rate for item in story.claim.items if item.name == "Ana Ruiz"} == {50}
    assert "is not used" not in page.text


def test_rates_are_checked_and_kept_as_typed_until_they_are_right(story, desk):
    rates = {"person": "20", "exceptions-name": "Anna", "exceptions-rate": "50"}
    refused = desk.submit(f"{story.path}/rates", **rates)
    assert "anyone called Anna" in refused.text
    assert "must be an amount" in desk.send(refused, mile="12,50").text
    page = desk.send(refused, **{"exceptions-name": "Ana Ruiz", "apparatus": ""})
    # 49 h x 20, then Ana's 700 + 116.67, then 72.71 and 84.10.
    assert "Total $1,953.48" in page.text
    assert "Without 4 items not yet priced" in page.text
    assert "The rate per apparatus-hour is missing" in page.text
    assert "DRAFT" in pdf_text(desk.get("claims.pdf").data)


def test_a_donated_item_leaves_the_claim_and_its_files_until_it_is_restored(story, desk):
    fuel = next(item for item in story.claim.items if item.what == "Fuel")
    page = desk.open(story.path)
    assert desk.get(follow(page, "/photos/")).mimetype == "image/jpeg"
    page = press(desk, page, "donate", fuel.key)
    assert "Total $3,666.04" in page.text
    assert "Fuel" not in pdf_text(desk.get("claims.pdf").data)
    assert "Total $3,750.14" in press(desk, page, "restore").text


def test_what_came_on_paper_is_added_finished_costed_and_removed(story, desk):
    add, day = f"{story.path}/add/", {"day": "2026-07-05"}
    assert "in the future" in desk.submit(add + "expense", day="2026-07-06", category="Meals", amount="5").text
    story.do("mileage_logged", **day, vehicle="E-12", start=1200)
    finish = follow(desk.open(story.path), "mileage?item=")
    assert "below that at the start" in desk.submit(finish, end="1100").text
    assert "Total $3,815.64" in desk.submit(finish, end="1300").text
    page = desk.submit(add + "loss", **day, what="damage", description="Burst hose")
    assert "No cost yet" in page.text
    assert "Total $4,215.64" in desk.submit(follow(page, "/cost"), amount="$400").text
    blank = desk.open(add + "expense")
    for _click in range(2):
        page = desk.send(blank, **day, category="Meals", amount="52.36")
    assert "Total $4,268.00" in page.text
    meals = next(item for item in story.claim.items if item.what == "Meals")
    assert "Total $4,215.64" in desk.submit(follow(page, f"void?item={meals.key}")).text
    for _meal in range(2):
        page = desk.submit(add + "expense", **day, category="Meals", amount="10")
    assert "Total $4,235.64" in page.text
    road_logs = pdf_text(desk.get("mobilize/checklists/D-1.pdf").data)
    assert [each in road_logs for each in ("1,300", "Burst hose", "$10.00", "52.36")] == [True, True, True, False]


def test_a_receipt_is_added_at_the_desk_printed_and_removed(story, desk):
    story.do("expense_logged", day="2026-07-05", category="Tolls", amount="4")
    tolls, receipt = next(item for item in story.claim.items if item.what == "Tolls"), BytesIO()
    Image.new("RGB", (1300, 1300)).save(receipt, "BMP")
    form = follow(desk.open(story.path), f"photo?item={tolls.key}")
    assert "Choose a picture" in desk.submit(form).text
    assert "That is a PDF" in desk.submit(form, picture=(BytesIO(b"%PDF-1.7"), "toll.pdf")).text
    for _click in range(2):
        page = desk.submit(form, picture=(BytesIO(receipt.getvalue()), "toll.bmp"))
    shown = [link for link in page.links if "/photos/" in link]
    assert [desk.get(link).mimetype for link in shown] == ["image/jpeg"] * 2
    assert "Tolls" in pdf_text(desk.get("claims.pdf").data).partition("RECEIPTS AND PHOTOS")[2]
    assert len([link for link in press(desk, page, "withdraw").links if "/photos/" in link]) == 1


def test_travel_times_and_responsibility_are_set_at_the_desk(story, desk):
    travel, passing = f"{story.path}/travel?order=D-1", f"{story.path}/responsibility?order=D-1"
    assert "before it checked in" in desk.submit(travel, left=["0900", "2026-07-04"]).text
    # An hour more on the way home, for four people and the engine.
    story.at("07-06 12:00")
    assert "Total $3,970.14" in desk.submit(travel, home=["1300", "2026-07-05"]).text
    listing = desk.submit(passing, to="Town of Elk", since=["0000", "2026-07-04"])
    assert "Alder Volunteer Fire to Town of Elk" in listing.text
    assert "Cedar Fire District" not in listing.text


def test_service_ends_the_warning_and_a_later_change_shows(story, desk):
    story.at("08-30 09:00")
    assert "3 days left to serve" in desk.open("claims").text
    page = desk.submit(f"{story.path}/served", officer="Pat Quill, Treasurer", how="Certified mail")
    assert "Served Aug 30, 2026" in page.text
    assert "left to serve" not in page.text
    assert "has changed" not in page.text
    story.do("expense_logged", day="2026-07-05", category="Tolls", amount="4")
    page = desk.open(story.path)
    assert "$3,750.14 then, $3,754.14 now" in page.text
    assert "3 days left to serve" in press(desk, page, "withdraw").text


def test_the_files_hold_the_oath_the_receipts_real_numbers_and_text_as_text(app, story, desk):
    story.do("expense_logged", day="2026-07-05", category="=1+1", amount="4", vendor="<b>", photos=[subject("late")])
    with app.app_context():
        office = Draft("office_set", new_id("office", "office"), {"claim_law": "Aid Act 12"})
        log.write("directory", CHIEF, [office])
    pdf = desk.get(follow(desk.open(story.path), "claims.pdf")).data
    said = " ".join(pdf_text(pdf).split())
    wanted = (
        "Chief Fiscal Officer of Cedar",
        "Aid Act 12",
        "$3,754.14",
        "I swear",
        "notary public",
        "<b>",
        "not arrived",
    )
    assert [words for words in wanted if words not in said] == []
    assert (b"/DCTDecode" in pdf, "DRAFT" in said) == (True, False)
    book = load_workbook(BytesIO(desk.get("claims.xlsx").data))
    assert (book["Claims"]["C5"].value, f"{book['Claims']['F5'].value:%F}") == (3754.14, "2026-09-02")
    rows = list(book["Items"].iter_rows(min_row=5))
    assert sum(round(row[-1].value * 100) for row in rows) == 375414
    assert (rows[-1][6].value, rows[-1][6].data_type) == ("=1+1", "s")


def test_only_coordinators_see_claims_on_the_desk_or_a_phone(story, sign_in, join):
    recorder = sign_in("recorder demob", "Riley Chen")
    assert {recorder.get(path).status_code for path in ("claims", "claims.pdf", f"{story.path}/rates")} == {403}
    assert "0.655" not in str(join("recorder").records())


def test_with_no_claims_the_page_and_the_files_say_so(incident, sign_in):
    assert "No claims yet" in sign_in("cost").open("claims").text
    assert "nothing to claim" in pdf_text(claim_paper.render(incident, [], {}, Preparer("", "", START), lambda _: None))
    assert (
        load_workbook(BytesIO(claim_sheet.as_xlsx(incident, [])))["Claims"]["A5"].value == "There is nothing to claim."
    )


def test_a_claim_goes_by_the_clock_after_a_set_back_and_says_what_to_check(app, incident, monkeypatch, sign_in):
    story = Story(app, incident, monkeypatch)
    story.at("07-09 05:00").do("roll_call_started", incident.id)
    story.at("07-04 05:00").whole_trip()
    story.desk("claim_rates_set", **RATES)
    desk = sign_in("cost")
    for text in (desk.open(f"claims/{story.claim.id}").text, pdf_text(desk.get("claims.pdf").data)):
        assert "$3,750.14" in text
        assert "the server's clock jumped. Check the shifts of Engine 12" in text
        assert "Check the times of travel" in text
