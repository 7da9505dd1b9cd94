"""What lets someone in goes on working when the server's clock is set back, and still ends when it should."""

import pytest
from itsdangerous import TimestampSigner

from app.access import home_links, invites
from app.rules.core import times
from app.store import log, records
from tests.access.test_signing_out import copy_of, is_signed_in, sign_out
from tests.support.cast import ANA
from tests.support.clocks import DAY, YEAR, Client


@pytest.fixture
def clocks(clocks, monkeypatch):
    """Cookies and forms are signed by the same clock."""
    monkeypatch.setattr(TimestampSigner, "get_timestamp", lambda _: int(times.instant(clocks.server()).timestamp()))
    return clocks


@pytest.mark.parametrize("back", [DAY / 2880, YEAR], ids=["30 seconds", "a year"])
def test_a_session_and_its_open_form_go_on_until_signing_out(clocks, app, incident, desk, resources, back):
    form = desk.open("check-in")
    copy = copy_of(desk, app, incident)
    clocks.error -= back
    [action] = [action for action, inputs in form.forms.items() if "name" in inputs]
    desk.send(form, action, name="Engine 12")
    assert list(resources()) == ["Engine 12"]
    sign_out(desk)
    assert not is_signed_in(copy)


def test_a_session_expires_by_the_clock_as_it_is_now_set(clocks, desk):
    desk.open("resources")
    clocks.error -= YEAR
    assert is_signed_in(desk)
    clocks.wait(days=32)
    assert not is_signed_in(desk)


def test_an_invite_lasts_as_long_as_it_was_meant_to_and_a_leaders_link_holds(clocks, app, incident, join):
    Client(join("recorder"), clocks, "app").send("checked_in", ANA, name="Ana")
    with app.app_context():
        invite = invites.create(incident.id, ["recorder"], hours=2)
        token = home_links.link("", incident.id, records.resource(incident.id, ANA)).rpartition("/")[2]
        clocks.error -= YEAR
        log.note_clock(incident.id)
        clocks.wait(minutes=119)
        assert invites.find(invite.code)
        clocks.wait(minutes=2)
        assert not invites.find(invite.code)
        assert home_links.resolve(token)
