from datetime import datetime

import pytest

from app.paper.hours import daily_sheet, volunteers
from app.rules.hours.decisions import Decisions
from app.rules.hours.timebook import Timebook
from app.serving.port_guard import _before_trust
from tests.paper.test_typed_text import narrowest_margin
from tests.support.cast import SCRAWL, sent, subject
from tests.support.desk_client import Desk
from tests.support.reading import page_texts
from tests.support.shift import extreme

ANA, ENGINE = subject("Ana"), subject("Engine 7")


def ana_comes(story, when="07-04 08:00"):
    story.at(when).do("checked_in", ANA, name="Ana Ito", agency="Alder Fire", assignment="Sandbags", location="Levee")


def link_to_sign(desk):
    sheet = next(link for link in desk.open("hours/sheets").links if "hours/sheets/" in link)
    return next(link for link in desk.open(sheet).links if link.startswith("/sign/"))


@pytest.fixture
def supervisor(app, incident):
    """A phone's browser, with no account."""
    return Desk(app, incident)


def test_a_stay_is_cut_at_midnight_and_at_each_move(story, exported, incident):
    story.do("rack_set", incident.id, rack=subject("A"), name="Division A", kind="division")
    story.at("07-04 20:00").do("checked_in", ANA, name="Ana Ito", location="Base")
    story.at("07-04 22:00").do("status_changed", ANA, status="assigned", rack=subject("A"))
    story.at("07-05 02:30").do("went_off_site", ANA)
    assert exported.columns("daily-sheets", "Date", "In", "Out", "Hours", "Place", "Assignment") == [
        ("2026-07-04", "2026-07-04 20:00", "2026-07-04 22:00", "2.0", "Base", incident.name),
        ("2026-07-04", "2026-07-04 22:00", "2026-07-05 00:00", "2.0", "Division A", "Division A"),
        ("2026-07-05", "2026-07-05 00:00", "2026-07-05 02:30", "2.5", "Division A", "Division A"),
    ]
    assert "22:00 24:00 2.00" in exported.text("daily-sheets")


@pytest.mark.parametrize(("came", "went", "hours"), [("10-31", "11-01", 7), ("12-01", "12-02", 6)])
def test_the_time_report_splits_a_night_by_day_as_the_clocks_ran(story, exported, came, went, hours):
    ana_comes(story, f"{came} 22:00")
    story.at(f"{went} 06:00").do("went_off_site", ANA)
    report = exported.workbook("time")
    days = [(row["Date"], round(row["Hours on site"], 2), row["Shift hours"]) for row in report["Days"]]
    assert days == [
        (datetime.fromisoformat(f"2026-{came}"), 2, None),
        (datetime.fromisoformat(f"2026-{went}"), hours, None),
    ]
    [ana] = report["People"]
    assert (ana["Shift hours"], round(ana["Hours on site"], 2)) == ("No shift recorded", hours + 2)


def test_each_agency_has_its_own_page_with_its_vehicles_and_a_line_to_sign(story, exported):
    ana_comes(story)
    story.do(
        "checked_in", ENGINE, name="Engine 7", kind="Engine", personnel=3, agency="alder  FIRE", assignment="Pumping"
    )
    story.do("checked_in", subject("Bo"), name="Bo Lund", aboard=ENGINE)
    story.do("checked_in", subject("Cy"), name="Cy Marsh", agency="Birch SAR")
    story.at("07-04 10:00")
    alder, birch = page_texts(exported.file("daily-sheets", "pdf"))
    assert "Bo Lund with Engine 7 08:00 2.00 1 2.00 Pumping" in alder
    assert "8.00 person-hours, and 2.00 hours of vehicles" in alder
    assert "Cy Marsh" in birch
    assert "Cy Marsh" not in alder
    assert all("Supervisor:" in page and "Signature:" in page for page in (alder, birch))


def test_a_signature_covers_only_the_hours_that_it_was_given_for(story, desk, supervisor, exported):
    ana_comes(story)
    story.at("07-04 12:00")
    link = link_to_sign(desk)
    assert "The incident has your signature" in supervisor.submit(link, signed_by="Lee Ortiz", signature=SCRAWL).text
    story.at("07-04 14:00").do("went_off_site", ANA)
    assert "for 4.00 person-hours. It covers nothing after Jul 04 12:00" in exported.text("daily-sheets")

    signed = supervisor.submit(link, signed_by="Lee Ortiz", position="Captain", signature=SCRAWL)
    assert "covers nothing" not in signed.text
    story.at("07-05 09:00").do("back_on_site", ANA)
    story.do("shift_worked", ANA, start=story.stamp("07-04 09:00"), end=story.stamp("07-04 10:00"))
    first_day = page_texts(exported.file("daily-sheets", "pdf"))[0]
    assert "on Jul 04 14:00, for 6.00 person-hours. Name: Lee Ortiz Position: Captain" in first_day

    story.do("corrected", ANA, checked_in_at=story.stamp("07-04 07:00"))
    first_day = page_texts(exported.file("daily-sheets", "pdf"))[0]
    assert "for 6.00 person-hours. The sheet has changed since" in first_day
    assert "Captain" not in first_day
    assert "Changed since signed" in desk.open("hours/sheets").text


def test_hours_that_change_while_the_page_is_open_are_shown_again(story, desk, supervisor):
    ana_comes(story)
    story.at("07-04 12:00")
    page = supervisor.open(link_to_sign(desk))
    story.at("07-04 12:05").do("went_off_site", ANA, happened_at=story.stamp("07-04 11:00"))
    again = supervisor.send(page, signed_by="Lee", signature=SCRAWL)
    assert "The hours changed while this page was open" in again.text
    assert "for 3.00 person-hours" in supervisor.send(again).text


@pytest.mark.parametrize(
    ("typed", "words"),
    [({"signature": ""}, "signature is needed"), ({"signature": "M1 1"}, "only a dot"), ({"as_of": "noon"}, "damaged")],
)
def test_a_sheet_is_not_signed_without_a_drawing(story, desk, supervisor, typed, words):
    ana_comes(story)
    assert words in supervisor.submit(link_to_sign(desk), **{"signed_by": "Lee", "signature": SCRAWL} | typed).text
    assert "Not signed" in desk.open("hours/sheets").text


def test_the_link_needs_no_certificate_and_ends_after_a_day(story, desk, supervisor):
    ana_comes(story)
    link = link_to_sign(desk)
    assert _before_trust(link)
    assert supervisor.get(link[:-5]).status_code == 404
    story.at("07-05 08:01")
    assert "has ended" in supervisor.get(link).text


def test_a_phone_neither_writes_nor_gets_a_signature(story, desk, supervisor, join):
    ana_comes(story)
    supervisor.submit(link_to_sign(desk), signed_by="Lee Ortiz", signature=SCRAWL)
    phone = join("recorder time")
    assert "Lee Ortiz" not in phone.post(entries=[]).text
    sheet = next(link for link in desk.open("hours/sheets").links if "hours/sheets/" in link).rpartition("/")[2]
    data = {"as_of": story.now, "digest": "1", "person_hours": 1, "signed_by": "Lee", "signature": SCRAWL}
    assert phone.send(sent("daily_sheet_signed", sheet, **data)) == ["held"]


def test_the_longest_text_stays_on_the_paper():
    incident, resources, operations, preparer = extreme("W")
    resources[0]["fields"]["category"] = "Volunteer"
    book = Timebook(resources, operations, Decisions(), incident.zone, preparer.at)
    assert book.donated().lines
    assert narrowest_margin(daily_sheet.render(incident, book, preparer)) > 18
    assert narrowest_margin(volunteers.render(incident, book, book.donated(), preparer)) > 18
