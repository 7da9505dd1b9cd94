"""The sign-in sheet and the summary, from the command and from the desk."""

import csv
import json
from io import BytesIO
from zipfile import ZipFile

import pytest

from tests.serving.test_commands import muster  # noqa: F401
from tests.support.cast import ANA, ENGINE, at, sent
from tests.support.reading import pdf_text


@pytest.fixture
def two_stays(join):
    join("recorder").send(
        sent("checked_in", ANA, 0, name="Ana"),
        sent("checked_in", ENGINE, 0, name="Engine 12", kind="Engine", personnel=3),
        sent("went_off_site", ANA, 180),
        sent("checked_out", ENGINE, 400, happened_at=at(300)),
    )


def test_the_command_writes_each_format(muster, two_stays, tmp_path):  # noqa: F811
    for name in ("sign-in.csv", "sign-in.xlsx", "sign-in.pdf", "summary.json", "summary.pdf"):
        assert muster("export", name.partition(".")[0], "-o", name) == f"Wrote {name}"
    with (tmp_path / "sign-in.csv").open(encoding="utf-8-sig", newline="") as file:
        assert {row["Name"]: float(row["Hours"]) for row in csv.DictReader(file)} == {"Ana": 3, "Engine 12": 5}
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["people_on_site"], summary["people_off_site"], summary["person_hours"]) == (0, 1, 0)
    assert "18.00 person-hours" in pdf_text((tmp_path / "sign-in.pdf").read_bytes())


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["sign-in", "-o", "a.json"], "must end in .csv or .xlsx or .pdf"),
        (["summary", "-o", "a.csv"], "must end in .json or .pdf"),
        (["summary", "--period", "1", "-o", "a.pdf"], "--period is only for"),
        (["summary", "--only-used", "-o", "a.pdf"], "--only-used is only for package"),
        (["sign-in", "--incident", "7", "-o", "a.csv"], "There is no incident '7'"),
        (["sign-in", "-o", "nowhere/a.csv"], "No such file or directory"),
    ],
)
def test_a_mistake_is_named(muster, incident, arguments, said):  # noqa: F811
    assert said in muster("export", *arguments, fails=True)


def test_a_recorder_finds_both_first_under_paperwork(sign_in, two_stays):
    desk = sign_in("recorder")
    text = desk.open("paperwork").text
    assert text.index("Sign-in sheet") < text.index("Summary") < text.index("ICS 211")
    for name in ("sign-in.csv", "sign-in.xlsx", "sign-in.pdf", "summary.pdf"):
        assert desk.get(name).status_code == 200
    assert desk.get("summary.json").json["people_gone"] == 3


def test_a_viewer_gets_neither(sign_in):
    desk = sign_in("viewer")
    assert [desk.get(name).status_code for name in ("sign-in.csv", "summary.pdf")] == [403, 403]


def test_the_package_has_both(desk, two_stays):
    wanted = {"lists/sign-in.csv", "lists/sign-in.xlsx", "forms/sign-in.pdf", "lists/summary.json", "forms/summary.pdf"}
    assert wanted <= set(ZipFile(BytesIO(desk.get("package.zip").data)).namelist())
