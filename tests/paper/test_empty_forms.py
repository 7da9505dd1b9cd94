"""A form with nothing in it still prints, since a PDF with no pages does not open."""

import pytest
from reportlab.lib.pagesizes import letter

from app.paper.kit.pages import Side, Stationery, print_forms
from app.paper.kit.rows import band
from tests.support.reading import page_texts
from tests.support.scene import FIRE, PREPARER

STATIONERY = Stationery("FUEL LOG", letter, FIRE, PREPARER)


def test_a_form_with_an_empty_body_prints_its_head_and_foot():
    [page] = page_texts(print_forms(STATIONERY, [[Side(band("Vehicle"), [], band("Prepared by"))]]))
    for words in ("FUEL LOG", "Vehicle", "Prepared by", "Page 1 of 1"):
        assert words in page


@pytest.mark.parametrize("forms", [[], [[]]], ids=["no forms", "a form with no sides"])
def test_with_nothing_to_print_one_page_says_so(forms):
    [page] = page_texts(print_forms(STATIONERY, forms))
    assert "FUEL LOG" in page
    assert "Nothing has been recorded for this form." in page
