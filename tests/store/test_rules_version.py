"""A change to the rules rebuilds the stored records at the next start, with no migration."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from sqlalchemy import delete

from app import rules
from app.cli import main
from app.server import create_app
from app.store import records, tables
from app.store.database import db, reading, writing
from app.store.upkeep import refold, rules_version
from tests.support.cast import ANA, ENGINE, sent

# Added to the end of a copy of fold.py. It tells of each resource that it folds, and can die part of the way.
NEW_FOLD = """

import os, signal, time
_fold_as_it_was = fold

def fold(entries):
    record = _fold_as_it_was(entries)
    record["fields"]["agency"] = "By the new rules"
    print("folded", flush=True)
    time.sleep(float(os.environ.get("FOLD_SECONDS", 0)))
    if record["id"] == os.environ.get("DIE_AT"):
        os.kill(os.getpid(), signal.SIGKILL)
    return record
"""
START = "from app.store.upkeep import refold; refold._PAGE = 1; from app.server import create_app; create_app()"


@pytest.fixture
def phone(join):
    phone = join("recorder")
    phone.send(sent("checked_in", ENGINE, name="Engine 12"), sent("checked_in", ANA, name="Ana"))
    return phone


@pytest.fixture
def start_new_version(app, tmp_path):
    """Starts, in a process of its own, a copy of Muster whose fold has been edited."""
    package = Path(rules.__file__).parents[1]
    copy = shutil.copytree(package, tmp_path / "new" / "app", ignore=shutil.ignore_patterns("pwa", "static"))
    with (copy / "rules" / "engine" / "fold.py").open("a") as file:
        file.write(NEW_FOLD)

    def start(**settings):
        env = os.environ | {"MUSTER_DATA": app.instance_path, "PYTHONPATH": str(copy.parent), **settings}
        return subprocess.Popen([sys.executable, "-c", START], cwd=copy.parent, env=env, stdout=subprocess.PIPE)

    return start


def folds_by(process):
    output, _ = process.communicate()
    assert process.returncode == 0
    return output.count(b"folded")


def start_again(app):
    with create_app(Path(app.instance_path)).app_context():
        db.engine.dispose()


def agencies(resources):
    return [each["fields"].get("agency") for each in resources]


def muster(app, *arguments):
    with app.app_context():
        db.engine.dispose()
    result = CliRunner().invoke(main, list(map(str, arguments)), env={"MUSTER_DATA": app.instance_path})
    assert result.exit_code == 0, result.output


@pytest.mark.both_databases
def test_an_edited_fold_rebuilds_the_records_once_and_phones_pull_them(phone, start_new_version):
    had = phone.sync(epoch=None)
    assert folds_by(start_new_version()) > 0
    assert agencies(phone.sync(cursor=had["cursor"], epoch=had["epoch"])["records"]) == ["By the new rules"] * 2
    assert folds_by(start_new_version()) == 0


@pytest.mark.both_databases
def test_of_several_processes_that_start_at_once_one_rebuilds(phone, resources, start_new_version):
    processes = [start_new_version(FOLD_SECONDS="0.5") for _ in range(3)]
    assert sorted(bool(folds_by(each)) for each in processes) == [False, False, True]
    assert agencies(resources().values()) == ["By the new rules"] * 2


@pytest.mark.both_databases
def test_a_rebuild_that_is_killed_changes_nothing_and_is_done_at_the_next_start(phone, resources, start_new_version):
    process = start_new_version(DIE_AT=max(ANA, ENGINE))
    process.communicate()
    assert process.returncode == -signal.SIGKILL
    assert agencies(resources().values()) == [None, None]
    folds_by(start_new_version())
    assert agencies(resources().values()) == ["By the new rules"] * 2


@pytest.mark.both_databases
def test_what_an_old_server_saves_after_the_rebuild_is_rebuilt_at_the_next_start(phone, resources, start_new_version):
    folds_by(start_new_version())
    phone.send(sent("seen", ANA, 1))
    assert agencies([resources()["Ana"]]) == [None]
    folds_by(start_new_version())
    assert agencies([resources()["Ana"]]) == ["By the new rules"]


@pytest.mark.both_databases
def test_a_backup_made_under_other_rules_is_rebuilt_as_it_is_restored(
    app, phone, resources, start_new_version, tmp_path
):
    folds_by(start_new_version())
    from_other_rules = tmp_path / "backup"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("app.store.upkeep.rebuild.if_rules_changed", lambda: None)
        muster(app, "backup", from_other_rules)
    assert agencies(resources().values()) == ["By the new rules"] * 2
    muster(app, "restore", from_other_rules)
    assert agencies(resources().values()) == [None, None]


@pytest.mark.both_databases
def test_with_the_same_rules_a_start_folds_nothing(app, phone, monkeypatch):
    monkeypatch.setattr(refold, "differences", lambda *_: pytest.fail("the records were folded again"))
    start_again(app)


@pytest.mark.both_databases
def test_new_rules_that_change_no_record_cost_phones_nothing(app, phone, monkeypatch):
    had = phone.sync(epoch=None)
    monkeypatch.setattr(rules_version, "CURRENT", "a reworded comment")
    start_again(app)
    answer = phone.sync(cursor=had["cursor"], epoch=had["epoch"])
    assert (answer["records"], answer["epoch"]) == ([], had["epoch"])
    with app.app_context(), reading() as connection:
        assert rules_version.is_current(connection)


@pytest.mark.both_databases
def test_a_record_whose_entries_are_lost_is_not_rebuilt_away(app, incident, phone, monkeypatch):
    with app.app_context(), writing() as connection:
        connection.execute(delete(tables.entries).filter_by(subject=ANA))
    monkeypatch.setattr(rules_version, "CURRENT", "other rules")
    start_again(app)
    with app.app_context():
        assert records.resource(incident.id, ANA)


@pytest.mark.parametrize(
    ("name", "content", "counts"),
    [
        ("fold.py", b"one\nthree\n", True),
        ("resources/vocabulary.json", b"{}", True),
        ("fold.py", b"one\r\ntwo\r\n", False),
        ("__pycache__/fold.pyc", b"bytecode", False),
        (".fold.py.swp", b"an editor's", False),
    ],
)
def test_the_version_follows_source_and_data_files_alone(tmp_path, name, content, counts):
    for folder in (tmp_path / "before", tmp_path / "after"):
        folder.mkdir()
        (folder / "fold.py").write_bytes(b"one\ntwo\n")
    (tmp_path / "after" / name).parent.mkdir(exist_ok=True)
    (tmp_path / "after" / name).write_bytes(content)
    assert (rules_version.digest_of(tmp_path / "before") != rules_version.digest_of(tmp_path / "after")) == counts
