"""A full disk is loud, and never passes for saved."""

import resource
from contextlib import contextmanager
from unittest.mock import patch

import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from app.store import disk
from app.store.database import writing
from tests.store.test_sync import walk_ups
from tests.support.cast import ENGINE, sent
from tests.support.crawl import crawl, shape
from tests.support.data_folder import contents, fails, succeeds
from tests.support.desk_client import PASSWORD, Desk

pytestmark = pytest.mark.sqlite_only


@contextmanager
def files_limited_to(size):
    """The system itself refuses this process's writes past that point of any file."""
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, usual[1]))
    try:
        # Python would leave half a cache file for any module that it imports meanwhile.
        with patch("sys.dont_write_bytecode", True):
            yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


def test_a_phone_gets_no_receipt_until_there_is_room_again(join, resources, tmp_path):
    phone, entries = join("recorder"), walk_ups(200)
    with files_limited_to((tmp_path / "data" / "muster.sqlite3").stat().st_size):
        answer = phone.post(entries=entries)
    assert (answer.status_code, answer.json["error"], set(answer.json)) == (507, "disk_full", {"error", "message"})
    assert resources() == {}
    assert phone.send(*entries) == ["recorded"] * 200
    succeeds(tmp_path / "data", "verify")


def test_a_poll_is_still_answered(join, field, now):
    phone = join("recorder")
    key = ec.generate_private_key(ec.SECP256R1()).public_key().public_bytes(Encoding.X962, PublicFormat.CompressedPoint)
    asked = {"epoch": None, "roster_cursor": None, "briefing": "", "action_plan": None, "people": None}
    now(90)
    with files_limited_to(1000):
        answer = phone.sync(**asked, waiting=3, name="The next shift", key=key.hex())
    assert len(answer["records"]) == 3
    assert not phone.sync(cursor=answer["cursor"], epoch=answer["epoch"])["reset"]


def test_the_very_first_poll_is_answered(join):
    phone = join("recorder")
    with files_limited_to(1000):
        epoch = phone.sync(epoch=None)["epoch"]
    assert phone.sync(epoch=None)["epoch"] == epoch


def test_one_can_sign_in_and_open_every_page(app, incident, by_ics221, field, desk):
    field.send(sent("checkout_opened", ENGINE, 5, units=["supply"]), sent("released", ENGINE, 6))
    app.jinja_env.bytecode_cache = None
    later = Desk(app, incident)
    with files_limited_to(1000):
        later.submit("/sign-in", username="Morgan Tate", password=PASSWORD)
        opened = {address: response.status_code for address, response, _ in crawl(later, [later.base], _page_shape)}
    assert len(opened) > 30
    assert {address for address, status in opened.items() if status >= 500} == set()


def _page_shape(address):
    """Files are passed over, since making one may need room."""
    return None if "." in address or "download" in address else shape(address)


def test_sqlites_own_word_for_a_full_disk_is_understood(store):
    with pytest.raises(disk.DiskFullError), writing() as connection:  # noqa: PT012
        connection.exec_driver_sql("PRAGMA max_page_count = 1")
        connection.exec_driver_sql("INSERT INTO secrets VALUES ('large', zeroblob(1000000))")


def test_a_desk_form_says_that_nothing_was_saved_and_keeps_what_was_typed(app, desk, resources):
    app.jinja_env.bytecode_cache = None
    form, incidents = desk.open("check-in"), desk.open("/incidents")
    with files_limited_to(1000):
        refused, other = desk.send(form, name="Engine 12"), desk.send(incidents, "/incidents/practice")
    assert all("Nothing was saved: the server's disk is full" in page.text for page in (refused, other))
    assert (other.response.status_code, resources()) == (507, {})
    desk.send(refused)
    assert list(resources()) == ["Engine 12"]


def test_commands_say_so_and_leave_the_last_backup_whole(incident, tmp_path):
    data, file = tmp_path / "data", tmp_path / "file"
    succeeds(data, "backup", file)
    before = contents(data), file.read_bytes()
    with files_limited_to(1000):
        said = [
            fails(data, *command) for command in (["incident", "new", "Flood"], ["backup", file], ["restore", file])
        ]
    assert all("is full" in each for each in said), said
    assert (contents(data), file.read_bytes()) == before
    assert list(tmp_path.rglob(".muster-draft-*")) == []


def test_every_desk_page_warns_while_space_is_low(desk, monkeypatch):
    for free, warned in ((120_000_000, True), (10**10, False)):
        monkeypatch.setattr(disk, "free_bytes", lambda folder, free=free: free)
        assert {"nearly full" in desk.open(path).text for path in ("", "check-in", "/roster")} == {warned}
