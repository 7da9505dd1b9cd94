"""The `muster` command."""

import csv
import json

import openpyxl
import pytest
from click.testing import CliRunner

from app.cli import main
from tests.browser.helpers.camera import cut_out_tags
from tests.support.reading import pdf_text


@pytest.fixture
def muster(tmp_path, monkeypatch):
    monkeypatch.setenv("MUSTER_DATA", str(tmp_path / "data"))
    monkeypatch.chdir(tmp_path)

    def muster(*arguments, fails=False):
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert (result.exit_code != 0) == fails, result.output
        return result.output if fails else result.output.splitlines()[-1]

    return muster


@pytest.mark.parametrize("size", [0, 1, 5, 300])
def test_the_practice_incident_has_as_many_resources_as_asked(muster, tmp_path, size):
    muster("export", "resources", "--incident", muster("demo", "--resources", str(size)), "-o", "list.JSON")
    assert len(json.loads((tmp_path / "list.JSON").read_text())) == size


def test_the_practice_incident_shows_every_stage_and_exports_as_practice(muster, tmp_path):
    incident = muster("demo")
    for what, name in {"resources": "a.csv", "ics211": "211.pdf", "ics221": "221.pdf", "tags": "tags.pdf"}.items():
        muster("export", what, "-o", name)
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = {cell for row in csv.reader(file) for cell in row}
    assert cells >= {"Checked in", "Excess", "Checking out", "Released", "Home"}
    assert all("PRACTICE" in pdf_text((tmp_path / name).read_bytes()) for name in ("211.pdf", "221.pdf"))
    assert len(cut_out_tags((tmp_path / "tags.pdf").read_bytes())) == 8
    muster("export", "tags", "--incident", incident, "-o", "here.pdf")
    assert "Engine 11" in pdf_text((tmp_path / "here.pdf").read_bytes())


def test_the_demobilization_forms_export(muster, tmp_path):
    muster("demo")
    for what, words in {
        "ics212": "Air leak",
        "ics225": "Theo Banks",
        "ics238": "Engine 11",
        "demob-plan": "Reyes",
    }.items():
        muster("export", what, "-o", "form.pdf")
        assert words in pdf_text((tmp_path / "form.pdf").read_bytes())
    muster("export", "ics238", "-o", "table.xlsx")
    assert openpyxl.load_workbook(tmp_path / "table.xlsx").active.max_row > 90


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["incident", "new", "Flood", "--zone", "Mountain"], "“Mountain” is not a time zone"),
        (["incident", "new", " "], "Incident name is needed"),
        (["invite", "--role", "chief"], "“chief” is not a role"),
        (["invite", "--incident", "7", "--role", "recorder"], "There is no incident '7'"),
        (["export", "resources", "-o", "list.doc"], "must end in .csv or .json or .xlsx"),
        (["export", "resources", "-o", "nowhere/list.csv"], "No such file or directory"),
        (["serve", "--lan", "203.0.113.9"], "not a private IPv4 address"),
        (["serve", "--lan", "laptop"], "not a private IPv4 address"),
        (["serve", "--cert", __file__], "Both must be PEM"),
        (["export", "tags", "-o", "tags.pdf"], "nobody to print a tag for"),
    ],
)
def test_a_mistake_is_named_in_one_line(muster, arguments, said):
    muster("incident", "new", "Cedar Ridge Fire")
    assert said in muster(*arguments, fails=True)


def test_with_several_incidents_a_command_lists_them_and_guesses_none(muster):
    made = [muster("incident", "new", name) for name in ("Fire", "Flood")]
    assert all(incident in muster("export", "ics211", "-o", "a.pdf", fails=True) for incident in made)


@pytest.mark.sqlite_only
def test_a_damaged_database_is_named_and_left_as_it_is(muster, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "muster.sqlite3").write_text("not a database, " * 100)
    assert "file is not a database" in muster("demo", fails=True)
    assert (tmp_path / "data" / "muster.sqlite3").read_text() == "not a database, " * 100


def test_a_forgotten_password_is_reset_from_the_command_line(muster, app, incident, desk):
    typed = "a new made-up one\n" * 2
    assert "is changed" in CliRunner().invoke(main, ["account", "password", "Morgan Tate"], input=typed).output
    assert "Sign out" not in desk.open("/").text
    assert "Sign out" in desk.submit("/sign-in", username="morgan tate", password="a new made-up one").text
    assert "no account “nobody”" in muster("account", "password", "nobody", fails=True)
