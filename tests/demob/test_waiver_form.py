"""A waiver covers the times that its form showed, however long the form was open."""

import pytest

from tests.demob.test_clearances import minute, time
from tests.resources.test_desk_work import step
from tests.support.cast import ENGINE, sent

FORM = f"demobilize/waived?r={ENGINE}"
JOURNEYS = {
    "Good for getting home by Jul 05 00:30": {"travel_hours": 4},
    "Good for leaving by Jul 04 20:30": {"eta": time("23:30")},
}


def plan(field, **journey):
    field.send(sent("travel_planned", ENGINE, 5, home_zone="America/Denver", **journey))


@pytest.mark.parametrize("reach", JOURNEYS)
def test_a_waiver_sent_a_while_later_reaches_as_far_as_its_page_said(desk, field, now, resources, reach):
    step(desk, "checkout_opened", units=[])
    plan(field, **JOURNEYS[reach])
    now(minute("19:30"))
    form = desk.open(FORM)
    assert reach in form.text
    now(minute("20:20"))
    desk.send(form, holds=["arrival"], reason="Relief driver")
    assert f"Waived: Would get home too late. {reach}" in desk.open(f"resources/{ENGINE}").text
    now(minute("20:40"))
    assert "Lapsed: Waiver of the late arrival" in desk.open(f"resources/{ENGINE}").text


def test_a_waiver_sent_hours_later_comes_back_with_the_new_arrival(desk, field, now, resources):
    plan(field, travel_hours=4)
    now(minute("19:30"))
    form = desk.open(FORM)
    now(minute("23:30"))
    again = desk.send(form, holds=["arrival"], reason="Relief driver")
    assert "would now be for a later time" in again.text
    assert "Good for getting home by Jul 05 04:30" in again.text
    assert resources()["Engine 12"]["steps"][-1]["kind"] != "waived"
    desk.send(again)
    assert resources()["Engine 12"]["steps"][-1]["data"]["home_at"] == time("27:30")


def test_a_waiver_of_rest_does_not_cover_the_hours_worked_while_its_form_was_open(desk, field, now, resources):
    field.send(sent("shift_started", ENGINE, 5))
    now(minute("15:00"))
    form = desk.open(FORM)
    now(minute("19:00"))
    assert "would now be for a later time" in desk.send(form, holds=["rest"], reason="Passenger").text
    assert "rest" in resources()["Engine 12"]["holds"]


def test_the_form_says_when_waiving_rest_too_would_cover_a_later_arrival(desk, field, now):
    plan(field, travel_hours=4, last_shift_end=time("23:00"))
    now(minute("13:00"))
    assert "With rest waived too: Good for getting home by Jul 05 04:00" in desk.open(FORM).text
