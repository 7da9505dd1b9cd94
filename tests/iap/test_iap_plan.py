"""The Incident Action Plan as one book, its exports, and its place in the documentation package."""

import re
import zipfile
from io import BytesIO

import pypdfium2
import pytest
from click.testing import CliRunner

from app import exports
from app.cli import main
from app.paper.iap import plan
from app.rules.iap.forms import FORMS
from app.rules.iap.sheet import Approval
from tests.iap.section import DIVISION_A, DIVISION_B, Section
from tests.iap.test_iap_forms import sheet, strays
from tests.support.cast import START
from tests.support.reading import page_texts, pdf_text
from tests.support.scene import FIRE, PREPARER


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    """From one practice incident."""
    folder = tmp_path_factory.mktemp("practice")
    runner = CliRunner(env={"MUSTER_DATA": str(folder / "data"), "MUSTER_DATABASE_URL": None})
    runner.invoke(main, ["demo", "--resources", "40"], catch_exceptions=False)

    def export(*arguments):
        result = runner.invoke(main, ["export", *arguments, "-o", str(folder / "out.pdf")], catch_exceptions=False)
        return result.output if result.exit_code else (folder / "out.pdf").read_bytes()

    return export


def bookmarks(data):
    with pypdfium2.PdfDocument(data) as document:
        return {mark.get_title(): mark.get_dest().get_index() + 1 for mark in document.get_toc()}


def test_the_practice_incident_has_a_complete_approved_plan(export):
    data = export("iap")
    pages, marks = page_texts(data), list(bookmarks(data))
    assert (marks[0], marks[-1], "DRAFT" in "".join(pages)) == ("Cover", "Map", False)
    assert list(dict.fromkeys(mark.split()[1] for mark in marks[1:-1])) == [
        "202",
        "203",
        "204",
        "205",
        "205A",
        "206",
        "208",
    ]
    assert "Kit Farrow (T)" in pages[2]
    assert all(words in pages[3] for words in ("Division A", "Hold the line", "TAC 2", "Ray Delgado"))


def test_bookmarks_contents_and_iap_page_boxes_agree_with_the_pages(export):
    data = export("iap")
    pages = page_texts(data)
    for number, page in enumerate(pages, 1):
        assert page.count(f"Page {number} of {len(pages)}") == (1 if number == 1 else 2)
    for label, number in list(bookmarks(data).items())[1:-1]:
        assert re.search(rf"{label} Version 1, Chief Marta Reyes, \S+ \S+ {number} ", pages[0])
        assert f"(ICS {label.split()[1]})" in pages[number - 1]
        assert "(continued)" not in pages[number - 1]


def test_each_page_of_the_plan_keeps_its_forms_orientation(export):
    data = export("iap")
    with pypdfium2.PdfDocument(data) as document:
        wide = [number for number, page in enumerate(document, 1) if page.get_width() > page.get_height()]
    assert wide == [bookmarks(data)["ICS 205 Incident Radio Communications Plan"]]


@pytest.mark.parametrize("name", FORMS)
def test_each_form_exports_as_approved(export, name):
    text = pdf_text(export(name))
    assert f"({FORMS[name].label})" in text
    assert "Operational period 5. Version 1" in text


def test_the_next_period_exports_as_a_draft_that_starts_from_this_one(export):
    text = pdf_text(export("ics208", "--period", "6"))
    assert all(words in text for words in ("Operational Period: 6", "DRAFT", "Know your lookout"))


@pytest.mark.parametrize(
    ("what", "period", "says"),
    [
        ("iap", "0", "no operational period 0. Choose from 1 to 6."),
        ("ics204", "7", "no operational period 7. Choose from 1 to 6."),
        ("iap", "night", "'night' is not a valid integer"),
        ("ics211", "1", "--period is only for ics201"),
    ],
)
def test_a_bad_period_is_refused_with_the_reason(export, what, period, says):
    assert says in export(what, "--period", period)


def test_a_plan_is_a_draft_until_every_form_is_approved_and_a_long_list_of_contents_goes_on():
    sheets = [sheet("ics208", Approval(1, "Chief Okafor", "", START))] * 40 + [sheet("ics202")]
    data = plan.render(FIRE, sheets, None, PREPARER, lambda _: None)
    pages = page_texts(data)
    assert "DRAFT: 1 of 41 forms not yet approved" in pages[0]
    assert "ICS 202 Incident Objectives DRAFT 43" in pages[1]
    assert ("DRAFT" in pages[2], bookmarks(data)["ICS 202 Incident Objectives"], strays(data)) == (False, 43, [])


def test_an_incident_with_no_periods_and_no_board_exports_blank_forms(store, incident):
    source = exports.Source(incident, PREPARER)
    assert all("DRAFT" in pdf_text(writers[".pdf"](source)) for writers in exports.OF_A_PERIOD.values())


def test_the_package_has_every_approved_version_of_every_period_and_what_was_typed_since(store, incident):
    section = Section(incident)
    section.approve(("ics203", ""))
    for message in ("First", "Second"):
        section.type("ics208", period=3, message=message)
        section.approve(("ics208", ""), ("ics204", DIVISION_A), period=3)
    section.type("ics208", period=3, message="Third")
    section.type("ics204", DIVISION_B, period=3, instructions="Kept")
    section.do("rack_set", incident.id, rack=DIVISION_B, name="Division B", kind="division", removed=True)
    package = zipfile.ZipFile(BytesIO(exports.package(exports.Source(incident, PREPARER))))
    names, third = set(package.namelist()), "action-plans/period-03/"
    assert {name.split("/")[1] for name in names if name.startswith("action-plans/")} == {"period-01", "period-03"}
    assert {f"forms/{name}.pdf" for name in (*FORMS, "iap")} | {"action-plans/period-01/ics203-v1.pdf"} <= names
    assert f"{third}ics204-1-division-a-draft.pdf" not in names
    for name, words in {
        "ics208-v1": "First",
        "ics208-v2": "Second",
        "ics208-draft": "Third",
        "iap": "Second",
        "ics204-1-division-a-v1": "Division A",
        "ics204-2-division-b-draft": "Kept",
    }.items():
        assert words in pdf_text(package.read(f"{third}{name}.pdf"))
