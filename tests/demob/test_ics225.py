from app.paper.demob import ics225
from tests.support.cast import SCRAWL, entry, record
from tests.support.reading import page_texts, pdf_text, ticks
from tests.support.scene import FIRE, PREPARER, arrival, arrived, rating


def printed(*entries):
    return ics225.render(FIRE, [record(arrival("Engine 12"), *entries)], PREPARER)


def test_a_rating_has_all_26_blocks_on_one_page():
    who = {"position": "Engine Boss", "home_unit": "PVFD", "from_day": "2026-07-01", "to_day": "2026-07-04"}
    [page] = page_texts(printed(rating(**who, rater_position="Division A")))
    places = [page.index(f" {block}. ") for block in range(1, 27)]
    assert places == sorted(places)
    for words in (
        "1. Name: Ana Nguyễn with Engine 12",
        "Incident: Engine Boss",
        "From: 07/01/2026 To: 07/04/2026",
        "24. Remarks: Steady under pressure.",
        "Name: Pat Iyer",
        "This Incident: Division A",
    ):
        assert words in page


def test_each_score_is_ticked_in_its_own_column():
    scores = {"factor_11": "N/A", **{f"factor_{11 + score}": str(score) for score in range(1, 6)}}
    complexity, *factors = ticks(printed(rating(complexity="4", **scores)))
    lefts = [left for _, left, _ in factors]
    assert complexity[2].startswith("4")
    assert lefts[:6] == sorted(set(lefts))
    assert lefts[6:] == [lefts[3]] * 7


def test_block_25_is_dated_only_if_the_person_rated_signed():
    assert "rating): Date/Time: Signature:" in pdf_text(printed(rating()))
    assert "rating): Date/Time: 07/04/2026 10:00" in pdf_text(printed(rating(rated_signature=SCRAWL)))


def test_every_rating_of_every_tour_has_a_form():
    again = [entry("demob", "released", 30), arrival("Engine 12", 40), rating(50, name="Cy")]
    pages = page_texts(printed(rating(10, name="Ana"), rating(20, name="Bo"), *again))
    assert [page.split("1. Name: ")[1].split()[0] for page in pages] == ["Ana", "Bo", "Cy"]


def test_no_rating_gives_one_blank_form():
    data = ics225.render(FIRE, [arrived("Ana")], PREPARER)
    assert len(page_texts(data)) == 1
    assert ticks(data) == []


def test_long_remarks_lose_nothing():
    assert pdf_text(printed(rating(remarks="Ж\n" * 1000))).count("Ж") == 1000
