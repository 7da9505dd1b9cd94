"""What people type prints as they typed it, on every form."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from unicodedata import normalize

import pypdfium2
import pytest

from app.paper.demob import ics221
from app.paper.kit.preparer import Preparer
from app.paper.resources import ics211, tag_sheet
from tests.support import extremes
from tests.support.cast import author, entry, record
from tests.support.reading import page_texts, pdf_pages, pdf_text
from tests.support.scene import DRILL, FIRE, PREPARER, arrival, arrived, at_their_limits, filled, holder

PRINTERS = {
    "ics211": lambda name: ics211.render(FIRE, [arrived("Ana", name=name)], PREPARER),
    "ics221": lambda name: ics221.render(FIRE, [arrived("Ana", name=name)], PREPARER),
    "tags": lambda name: tag_sheet.render([tag_sheet.PrintedTag(holder("Ana", name=name), "MU1:A")]),
}
FORMS = pytest.mark.parametrize("form", [ics211, ics221])


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("<b>A</b> &amp; <img src='x'>", "<b>A</b> &amp; <img src='x'>"),
        ("(A) \\ B)", "(A) \\ B)"),
        (normalize("NFD", "Nguyễn Łukasz"), "Nguyễn Łukasz"),
        ("Ana\x07\x1b\tLee\u202e", "Ana Lee"),
        ("李明", "李明"),
        ("김민수", "김민수"),
        ("م 🔥", "[U+0645] [fire]"),
    ],
)
def test_a_name_prints_as_text(printer, typed, printed):
    assert printed in pdf_text(PRINTERS[printer](typed))


def narrowest_margin(data):
    margins = []
    with pypdfium2.PdfDocument(data) as document:
        for page in document:
            lefts, bottoms, rights, _ = zip(*(drawn.get_bounds() for drawn in page.get_objects()), strict=True)
            margins += [*lefts, *bottoms, page.get_width() - max(rights)]
    return min(margins)


def long_check_out(pattern):
    demob, remarks = author("demob", filled(pattern, 200)), filled(pattern, 2000)
    return record(
        arrival("Engine 12", **at_their_limits(pattern)),
        entry(demob, "checkout_opened", 1, units=["supply", filled(pattern, 60)], remarks=remarks),
        entry(demob, "signed_on_paper", 2, unit="supply", signed_by=demob.name, remarks=remarks),
        entry(demob, "released", 3, remarks=remarks),
    )


@FORMS
@pytest.mark.parametrize(
    "pattern", ["W", "Ж\n", "a" + "\n" * 58 + "b", "م", "李"], ids=["wide", "lines", "gaps", "ar", "zh"]
)
def test_fields_at_their_limits_stay_on_the_page(form, pattern):
    incident = replace(FIRE, name=filled(pattern, 100), number=filled(pattern, 60))
    preparer = Preparer(filled(pattern, 200), filled(pattern, 200), PREPARER.at)
    assert narrowest_margin(form.render(incident, [long_check_out(pattern)], preparer)) > 24


@pytest.mark.parametrize("form", extremes.FORMS)
@pytest.mark.parametrize("pattern", ["Ж\n", "م"], ids=["lines", "ar"])
def test_demobilization_fields_at_their_limits_stay_on_the_page(form, pattern):
    assert narrowest_margin(extremes.printed(form, FIRE, pattern)) > 24


@pytest.mark.parametrize("form", extremes.FORMS)
def test_every_demobilization_page_is_marked_as_practice_and_keeps_text_as_text(form):
    pages = page_texts(extremes.printed(form, DRILL, "<b>Nguyễn</b> Łukasz "))
    assert all("PRACTICE" in page and "<b>Nguyễn</b>" in page and "Łukasz" in page for page in pages)


@FORMS
@pytest.mark.parametrize("pattern", ["Ж", "Ж\n"])
def test_long_remarks_continue_and_lose_nothing(form, pattern):
    remarks = filled(pattern, 2000)
    engine = record(arrival("Engine 12", remarks=remarks), entry("demob", "released", 1, remarks=remarks))
    assert pdf_text(form.render(FIRE, [engine], PREPARER)).count("Ж") == remarks.count("Ж")


def test_a_line_taller_than_a_page_loses_nothing():
    engine = arrived("Engine 12", state="Ж" * 200, type="Щ\n" * 100)
    text = pdf_text(ics211.render(FIRE, [engine], PREPARER))
    assert (text.count("Ж"), text.count("Щ")) == (200, 100)


@FORMS
def test_every_page_of_a_practice_incident_is_marked(form):
    pages = page_texts(form.render(DRILL, [long_check_out("W")], PREPARER))
    assert len(pages) > 1
    assert all("PRACTICE" in page for page in pages)
    assert "PRACTICE" not in pdf_text(form.render(FIRE, [], PREPARER))


def test_forms_printed_at_once_match_those_printed_alone():
    names = [f"{name} {n}" for n in range(8) for name in ("Nguyễn", "Łukasz", "Жанна")]
    with ThreadPoolExecutor(8) as threads:
        together = list(threads.map(PRINTERS["ics221"], names))
    for name, data in zip(names, together, strict=True):
        assert pdf_pages(data, 50) == pdf_pages(PRINTERS["ics221"](name), 50)


@pytest.mark.parametrize("lines", range(5, 90, 4))
def test_remarks_of_any_height_end_above_the_footer(lines):
    opened = entry("demob", "checkout_opened", 1, units=[], remarks="Ж\n" * lines)
    data = ics221.render(FIRE, [record(arrival("Engine 12"), opened)], PREPARER)
    with pypdfium2.PdfDocument(data) as document:
        assert sum(page.get_textpage().get_text_bounded(bottom=70).count("Ж") for page in document) == lines
