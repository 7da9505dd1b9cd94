"""A full disk is loud, and never passes for saved."""

import resource
from contextlib import contextmanager
from unittest.mock import patch

import pytest

from app.store import disk
from app.store.database import writing
from tests.store.test_sync import walk_ups
from tests.support.data_folder import contents, fails, succeeds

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
