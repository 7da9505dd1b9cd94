import pytest

from app.paper.resources import ics214
from app.rules.engine.activity_log import activities
from tests.paper.test_typed_text import narrowest_margin
from tests.support.cast import at, record, subject
from tests.support.reading import page_texts, pdf_text
from tests.support.scene import FIRE, PREPARER, arrival, arrived, expected, strike_team, struck
from tests.support.shift import did, extreme, laid_out, moved, noted, signed, worked

E12 = "Engine 12"
LATE = "Added after the last signature"


def pages(*entries, others=(), **periods):
    engine = record(arrival(E12, kind="Engine", agency="Pine Valley FD", personnel=4), *entries)
    return page_texts(ics214.render(FIRE, [engine, *others], laid_out(**periods), PREPARER))


def test_a_signed_log_has_its_crew_its_activities_and_its_signer():
    crew = [arrived("Łukasz Wrona", aboard=E12)]
    [page] = pages(noted(E12, 60, "<b>Laid</b> hose"), signed(E12, 90), others=crew)
    for words in (
        "4. ICS Position: Engine Boss",
        "Łukasz Wrona Pine Valley FD 3 people not listed by name",
        "08:00 Checked in: North Staging 07/04/2026 09:00 <b>Laid</b> hose",
        "Name: Ana Nguyễn Position/Title: Engine Boss",
        "Date/Time: 07/04/2026 09:30",
    ):
        assert words in page
    assert LATE not in page
    assert "NOT SIGNED" not in page


def test_a_note_backdated_to_before_the_signature_is_marked_as_added_after_it():
    [page] = pages(noted(E12, 60, "Laid hose"), signed(E12, 90), noted(E12, 95, "Pump failed", happened_at=at(30)))
    assert f"08:30 Pump failed {LATE} 07/04/2026 09:00 Laid hose" in page
    assert page.count(LATE) == 1


def test_each_period_has_its_own_form_and_signature():
    first_two = [noted(E12, 60, "One"), signed(E12, 230, "Ana"), noted(E12, 240, "Two"), signed(E12, 485, "Bo")]
    one, two, three = pages(*first_two, noted(E12, 500, "Three"), hours=4)
    assert all(words in one for words in ("Time From: 08:00", "Time To: 12:00", "One", "Name: Ana"))
    assert all(words in two for words in ("Time From: 12:00", "Two", "Name: Bo"))
    assert all(words in three for words in ("Three", "NOT SIGNED"))


def test_what_came_before_the_first_period_is_kept():
    before, during = pages(noted(E12, 90, "Laid hose"), hours=12, start=60)
    assert "Checked in" in before
    assert "Time To: 09:00" in before
    assert "Laid hose" in during


def test_a_member_is_listed_only_for_the_periods_that_it_was_here():
    one, two = pages(noted(E12, 300, "Mop-up"), others=[arrived("Late Lee", 280, aboard=E12)], hours=4)
    assert "Late Lee" not in one
    assert "Late Lee" in two


def test_every_tour_that_has_a_log_has_a_form():
    one, two = pages(noted(E12, 10, "First"), did(E12, "released", 20), arrival(E12, 30), noted(E12, 40, "Second"))
    assert ("First" in one, "Second" in one, "Second" in two) == (True, False, True)


def test_a_long_log_continues_under_the_same_headings():
    front, *rest = pages(*(noted(E12, n, f"Note {n}.") for n in range(1, 81)))
    assert rest
    assert all("7. Activity Log (continuation): Date/Time" in page for page in rest)
    assert all(" ".join([front, *rest]).count(f"Note {n}.") == 1 for n in range(1, 81))


def test_a_crew_that_fills_the_front_loses_no_member_and_no_line():
    text = " ".join(pages(noted(E12, 5, "Laid hose"), others=[arrived(f"Hand {n}.", aboard=E12) for n in range(50)]))
    assert all(f"Hand {n}." in text for n in range(50))
    assert "Laid hose" in text


def test_if_nobody_wrote_in_one_each_team_and_single_resource_has_what_was_recorded():
    everyone = [*strike_team(), arrived("Bo", 9), record(expected("Crew 7")), struck("Mistake")]
    team, single = page_texts(ics214.render(FIRE, everyone, laid_out(), PREPARER))
    assert all(words in team for words in ("3. Name: ST 9201C", "Engine 14", "Ana Nguyễn", "NOT SIGNED"))
    assert all(words in single for words in ("3. Name: Bo", "08:09 Checked in"))
    assert page_texts(ics214.render(FIRE, everyone, laid_out(), PREPARER, everyone[:1])) == [team]


def test_if_nobody_has_come_there_is_one_blank_form():
    [blank] = page_texts(ics214.render(FIRE, [record(expected("Crew 7"))], laid_out(), PREPARER))
    assert "Crew 7" not in blank


@pytest.mark.parametrize("pattern", ["Ж\n", "م"], ids=["lines", "ar"])
def test_fields_at_their_limits_stay_on_the_page(pattern):
    data = ics214.render(*extreme(pattern))
    assert narrowest_margin(data) > 24
    assert "PRACTICE" in pdf_text(data)


def eventful_day():
    report = did(E12, "accounted_for", 100, missing=True)
    return [
        worked(E12, 30, 300),
        did(E12, "accounted_for", 90, people=4),
        report,
        did(E12, "accounted_for", 105, saw=[]),
        did(E12, "accounted_for", 110, saw=[report.id]),
        did(E12, "crew_changed", 320, personnel=2, happened_at=at(270)),
        noted(E12, 490, "Mop-up"),
    ]


def test_typed_shifts_changes_of_crew_and_a_report_of_missing_are_printed_as_that():
    one, two, _ = (page.replace("07/04/2026 ", "") for page in pages(*eventful_day(), hours=4))
    assert "08:30 Shift started (typed in) 09:30 Answered a roll call 09:40 Reported missing" in one
    assert "09:45 Answered a roll call 09:50 Found" in one
    assert "12:30 Crew changed: now 2 people 13:00 Shift ended (typed in)" in two


def test_what_its_team_did_is_on_a_riders_form_and_is_marked_if_recorded_after_the_signature():
    engine = record(arrival(E12, kind="Engine"), moved(E12, 30, "Division A"), worked(E12, 40, 120))
    ana = record(arrival("Ana", aboard=E12), signed("Ana", 90))
    [page] = page_texts(ics214.render(FIRE, [engine, ana], laid_out({"Division A": "division"}), PREPARER, [ana]))
    assert f"08:30 Assigned, Division A 08:40 Shift started (typed in) {LATE}" in page.replace("07/04/2026 ", "")


def test_a_time_out_that_is_dated_back_to_before_the_signature_is_marked_as_added_after_it():
    [page] = pages(signed(E12, 90), did(E12, "went_off_site", 95, happened_at=at(60)))
    assert f"09:00 Went off site {LATE}" in page
    assert page.count(LATE) == 1


def test_a_tour_taken_alone_has_the_racks_that_its_moves_name():
    lines = activities(record(arrival(E12), moved(E12, 30, "Base")))
    assert [line.words for line in lines] == ["Checked in: North Staging", "Assigned, Base"]


def test_each_period_lists_who_was_aboard_then_and_how_many_were_unnamed():
    left = record(arrival("Lee Left", 5, aboard=E12), did("Lee Left", "corrected", 240, aboard=None))
    joined = record(arrival("Jo Joined"), did("Jo Joined", "corrected", 240, aboard=subject(E12)))
    forms = pages(*eventful_day(), others=[left, joined], hours=4)
    assert [("Lee Left" in page, "Jo Joined" in page) for page in forms] == [
        (True, False),
        (False, True),
        (False, True),
    ]
    assert "3 people not listed by name 7." in forms[0]
    assert "3 people not listed by name, then 1 7." in forms[1]
    assert "1 person not listed by name 7." in forms[2]


def test_a_second_tour_in_one_period_has_its_own_crew():
    first_crew = record(arrival("Lee Left", aboard=E12), did("Lee Left", "released", 20))
    tours = noted(E12, 10, "First"), did(E12, "released", 20), arrival(E12, 30), noted(E12, 40, "Second")
    forms = pages(*tours, others=[first_crew, arrived("Jo Joined", 31, aboard=E12)], hours=12)
    assert [("Lee Left" in page, "Jo Joined" in page) for page in forms] == [(True, False), (False, True)]
