"""The server's own log."""

import errno
import logging
import re
import subprocess
import sys
from pathlib import Path
from urllib.error import HTTPError

import pytest

from app import server_log
from app.access import invites, phones, posters
from app.store import log
from tests.support.cast import sent
from tests.support.data_folder import sql
from tests.support.running import Server

NAME = "Marguerite Okonkwo"


@pytest.fixture
def logged(app):
    app.testing = False
    return Path(app.instance_path, server_log.FILE).read_text


def fail(*_, **__):
    try:
        raise KeyError(NAME)
    except KeyError as error:
        raise ValueError(f"Cannot read {NAME}") from error


def test_an_error_page_gives_a_reference_to_the_cause(desk, logged, monkeypatch):
    monkeypatch.setattr(phones, "of_incident", fail)
    pages = [desk.get("phones") for _ in range(2)]
    references = {re.search(r">([0-9A-F]{4}-[0-9A-F]{4})<", page.text)[1] for page in pages}
    assert len(references) == 2
    for reference in references:
        assert logged().count(f"{reference} GET /incidents/<uuid:incident_id>/phones") == 1
    assert all(words in logged() for words in ("ValueError", "caused by KeyError", "app/desk/admin/phones.py:"))
    assert "reference" not in desk.get("/nowhere").text


def test_the_api_gives_one_too(join, logged, monkeypatch):
    phone = join("recorder")
    monkeypatch.setattr(phones, "looking", fail)
    answer = phone.post(entries=[])
    assert answer.status_code == 500
    assert re.search(r"under (\S+)\.", answer.json["message"])[1] in logged()


def test_it_holds_no_name_code_token_or_query_and_nor_does_the_terminal(
    app, incident, desk, join, logged, monkeypatch, capsys
):
    phone = join("recorder", NAME)
    with app.app_context():
        poster, invite = posters.for_place(incident.id, "North Gate"), invites.create(incident.id, ["recorder"])
    monkeypatch.setattr(posters, "find", fail)
    monkeypatch.setattr(invites, "find", fail)
    for path in (f"{posters.PATH}{poster.code}?q={NAME}", f"invites/{invite.code}?q={NAME}"):
        assert desk.get(path).status_code == 500
    monkeypatch.setattr(log, "append", fail)
    assert phone.post(entries=[sent("checked_in", name=NAME)]).status_code == 500
    logging.getLogger("gunicorn.error").error("Error handling request %s", f"/p/{poster.code}")
    everything = logged() + capsys.readouterr().err
    assert logged().count("ERROR") == 4
    for secret in ("Marguerite", "q=", poster.code, invite.code, phone.joined["token"], str(Path(__file__).parents[2])):
        assert secret not in everything


def test_a_value_is_left_out_unless_it_is_marked_as_public(logged):
    values = (NAME, OSError(errno.EACCES, "Denied", NAME), server_log.Public("507"))
    source = server_log.__file__
    logging.getLogger("app").handle(logging.LogRecord("app", logging.INFO, source, 1, "%s, %s, %s", values, None))
    assert logged().endswith("(left out), PermissionError 13, 507\n")


def test_a_log_that_cannot_be_written_fails_no_request_and_prints_no_value(app, desk, logged, monkeypatch, capsys):
    Path(app.instance_path, server_log.FILE).mkdir()
    monkeypatch.setattr(phones, "of_incident", fail)
    assert "Something went wrong" in desk.get("phones").text
    assert NAME not in capsys.readouterr().err


@pytest.mark.sqlite_only
def test_a_real_servers_workers_write_to_it(tmp_path):
    server = Server(tmp_path)
    try:
        server.start()
        sql(server.data, "DROP TABLE posters")
        with pytest.raises(HTTPError) as failed:
            server.call(f"{posters.PATH}MADEUPCODE?name=Marguerite")
        reference = re.search(r">([0-9A-F]{4}-[0-9A-F]{4})<", failed.value.read().decode())[1]
    finally:
        server.kill()
    for text in ((server.data / server_log.FILE).read_text(), server.log.read_text()):
        assert text.count(f"{reference} GET {posters.PATH}<code>") == 1
        assert not re.search("MADEUPCODE|Marguerite", text)


_WORKERS = """
import logging, os, sys
from pathlib import Path
from app import server_log
server_log.FILE_BYTES, server_log.OLDER_FILES = 8000, int(sys.argv[2])
server_log.start(Path(sys.argv[1]))
def write(text):
    logging.getLogger("app").handle(logging.LogRecord("app", 20, server_log.__file__, 1, text, (), None))
write("before the fork")
for worker in range(3):
    if os.fork() == 0:
        for line in range(200):
            write(f"line {worker} {line}")
        os._exit(0)
for worker in range(3):
    os.wait()
"""


def test_several_workers_lose_no_line_as_it_rotates(tmp_path):
    subprocess.run([sys.executable, "-c", _WORKERS, tmp_path, "9"], check=True)
    files = list(tmp_path.glob("logs/muster.log*"))
    lines = re.findall(r"\] (line \d \d+)\n", "".join(file.read_text() for file in files))
    assert len(files) > 2
    assert len(lines) == len(set(lines)) == 600
    assert (tmp_path / "logs").stat().st_mode & 0o077 == 0


def test_old_files_are_dropped(tmp_path):
    subprocess.run([sys.executable, "-c", _WORKERS, tmp_path, "1"], check=True)
    assert sorted(file.name for file in tmp_path.glob("logs/muster*")) == ["muster.log", "muster.log.1"]
