import pytest

from app.rules.hours.decisions import agency_id
from tests.support.cast import subject


@pytest.fixture
def three_hours(story):
    story.at("07-04 06:00").order()
    story.at("07-04 08:00").arrive()
    story.do("corrected", agency="Alder Volunteer Fire")
    for name, fields in {
        "Ana Ito": {"agency": "Cedar CERT", "assignment": "Sandbags"},
        "Ben Cole": {"agency": "Public Works", "kind": "Volunteer", "assignment": "sandbags"},
        "Cy Marsh": {"agency": "Public Works"},
        "=Dee Voss": {},
        "Church group": {"agency": "Birch VFD", "kind": "Crew", "personnel": 5, "assignment": "Meals"},
        "Generator": {"agency": "Cedar CERT", "kind": "Generator"},
    }.items():
        story.do("checked_in", subject(name), name=name, **fields)
    story.at("07-04 11:00")


def names(exported):
    return {name for (name,) in exported.columns("volunteers", "Name")}


def test_volunteers_are_guessed_and_the_latest_choice_stands(three_hours, story, desk, exported):
    assert names(exported) == {"Ana Ito", "Ben Cole", "'=Dee Voss", "Church group"}

    def choose(**button):
        return desk.send(desk.open("hours/volunteers"), f"{desk.base}hours/volunteers/choose", **button).text

    assert "leaves out Ana Ito" in choose(paid=subject("Ana Ito"))
    assert "counts everyone of Public Works" in choose(unpaid=agency_id("public works"))
    choose(paid=agency_id(""))
    story.do("checked_in", subject("Eli"), name="Eli Fox", agency="Public Works")
    assert names(exported) == {"Ben Cole", "Cy Marsh", "Eli Fox", "Church group"}
    assert "Came on an order" in desk.open(f"hours/volunteers/{agency_id('Alder Volunteer Fire')}").text
    assert "Nothing was saved" in choose(paid="nobody")


def test_the_value_comes_from_the_desk_or_the_flag(three_hours, desk, exported, incident):
    assert "Needs the value of an hour" in exported.text("volunteers")
    assert "Give --hourly-value" in exported.said
    assert "must be an amount" in desk.submit("hours/volunteers", value="12,50").text
    assert "$834.96" in desk.submit("hours/volunteers", value="$34.79").text
    assert (
        f"By work Person-hours Value {incident.name} 3.00 $104.37 Meals 15.00 $521.85 Sandbags 6.00 $208.74"
        in exported.text("volunteers")
    )
    assert "Saturday, 07/04/2026 24.00 $240.00" in exported.text("volunteers", "--hourly-value", "10")
    assert "Total value: $0.00" in exported.text("volunteers", "--hourly-value", "0")


@pytest.mark.parametrize(("what", "value", "words"), [("volunteers", "-3", "an amount"), ("sign-in", "3", "only for")])
def test_a_wrong_flag_is_refused(exported, what, value, words):
    assert exported.run(what, "pdf", "--hourly-value", value) == 1
    assert words in exported.said


def test_a_role_that_only_reads_sets_nothing(three_hours, sign_in):
    reader = sign_in("documentation")
    assert "Count none" not in reader.open("hours/volunteers").text
    assert reader.submit("hours/volunteers", value="5").response.status_code == 403


def test_an_incident_with_nobody_still_gives_every_file(desk, exported):
    assert "No volunteer has any hours" in exported.text("volunteers")
    assert "Nothing has been recorded" in exported.text("daily-sheets")
    assert exported.rows("volunteers") == exported.rows("daily-sheets") == []
    assert all("Nobody has any hours yet" in desk.open(f"hours{page}").text for page in ("", "/sheets", "/volunteers"))
