"""Signing out ends the session on the server."""

import pytest

from app.server import create_app
from app.store.database import db
from tests.store.test_full_disk import files_limited_to
from tests.support.data_folder import restore_under, succeeds
from tests.support.desk_client import PASSWORD, Desk


def copy_of(desk, app, incident):
    """Another browser with the same cookie."""
    copy = Desk(app, incident)
    copy.client.set_cookie("muster", desk.client.get_cookie("muster").value)
    return copy


def is_signed_in(desk):
    return "Sign out" in desk.open("resources").text


def sign_out(desk):
    return desk.send(desk.open("resources"), "/sign-out")


@pytest.mark.both_databases
def test_a_copied_cookie_dies_on_every_worker_and_other_sessions_go_on(app, incident, desk, resources, tmp_path):
    elsewhere = Desk(app, incident)
    elsewhere.submit("/sign-in", username="Morgan Tate", password=PASSWORD)
    worker = create_app(tmp_path / "data")
    copies = [copy_of(desk, app, incident), copy_of(desk, worker, incident)]
    assert [is_signed_in(copy) for copy in copies] == [True, True]
    check_in = copies[0].open("check-in")
    sign_out(desk)
    restarted = create_app(tmp_path / "data")
    copies.append(copy_of(copies[1], restarted, incident))
    [action] = [action for action, inputs in check_in.forms.items() if "name" in inputs]
    assert "Sign out" not in copies[0].send(check_in, action, name="Engine 12").text
    assert resources() == {}
    assert [is_signed_in(each) for each in (desk, *copies)] == [False] * 4
    assert is_signed_in(copy_of(elsewhere, restarted, incident))
    for other in (worker, restarted):
        with other.app_context():
            db.engine.dispose()


def test_signing_in_again_ends_the_session_that_the_browser_had(app, incident, desk):
    copy = copy_of(desk, app, incident)
    desk.submit("/sign-in", username="Morgan Tate", password=PASSWORD)
    assert (is_signed_in(desk), is_signed_in(copy)) == (True, False)


def test_a_cookie_of_the_first_release_is_asked_to_sign_in(desk):
    with desk.client.session_transaction() as session:
        del session["id"]
    assert not is_signed_in(desk)
    assert "Sign out" in desk.submit("/sign-in", username="Morgan Tate", password=PASSWORD).text


@pytest.mark.sqlite_only
def test_a_restore_brings_back_no_session_that_was_signed_out(app, incident, desk, tmp_path):
    succeeds(tmp_path / "data", "backup", tmp_path / "backup")
    copy = copy_of(desk, app, incident)
    sign_out(desk)
    restore_under(app, tmp_path / "backup")
    assert not is_signed_in(copy)


@pytest.mark.sqlite_only
def test_a_full_disk_stops_nobody_signing_in_and_a_sign_out_says_what_it_could_not_do(app, desk):
    # The tests keep compiled templates in files, which the server does not.
    app.jinja_env.bytecode_cache = None
    with files_limited_to(0):
        answer = sign_out(desk)
        assert not is_signed_in(desk)
        assert "Sign out" in desk.submit("/sign-in", username="Morgan Tate", password=PASSWORD).text
    assert "could not record it" in answer.text
