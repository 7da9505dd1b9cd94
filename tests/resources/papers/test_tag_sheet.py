import pytest
import zxingcpp
from PIL import Image, ImageFilter
from reportlab.lib.units import inch

from app.access.tags import tag_text
from app.paper.resources.tag_sheet import LAYOUTS, PrintedTag, render
from app.rules.core.short_code import short_code
from tests.support.reading import page_texts, pdf_pages, pdf_text
from tests.support.scene import holder

pytestmark = pytest.mark.usefixtures("store")
DPI = 300


def tag(name, **fields):
    held = holder(name, **fields)
    return PrintedTag(held, tag_text(held))


def longest_tag():
    return tag("W" * 200, agency="W" * 200, kind="W" * 200, type="W" * 200)


def codes(picture):
    return zxingcpp.read_barcodes(picture, formats=zxingcpp.BarcodeFormat.QRCode)


def only_code(printed, layout):
    """The page, and the code's left, top, right and bottom on it."""
    [page] = pdf_pages(render([printed], layout), DPI)
    [code] = codes(page)
    assert code.text == printed.text
    near, far = code.position.top_left, code.position.bottom_right
    return page, (near.x, near.y, far.x, far.y)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_code_on_a_full_sheet_and_the_next_reads_back(layout):
    tags = [tag(f"Engine {n}") for n in range(LAYOUTS[layout].per_page + 1)]
    full, last = ({code.text for code in codes(page)} for page in pdf_pages(render(tags, layout), 200))
    assert (full, last) == ({printed.text for printed in tags[:-1]}, {tags[-1].text})


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_code_is_at_least_25_mm(layout):
    for printed in (tag("A"), longest_tag()):
        _, (left, _, right, _) = only_code(printed, layout)
        assert (right - left) / DPI * 25.4 >= 25


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_longest_words_leave_the_quiet_zone_clear(layout):
    page, (left, top, right, bottom) = only_code(longest_tag(), layout)
    quiet = int((right - left) / 57 * 4) - 2
    page.paste("white", (left - 2, top - 2, right + 2, bottom + 2))
    assert page.crop((left - quiet, top - quiet, right + quiet, bottom + quiet)).convert("L").getextrema() == (255, 255)


def test_the_longest_code_reads_at_25_mm_through_a_phone_camera():
    printed = longest_tag()
    page, (left, top, right, bottom) = only_code(printed, "small_labels")
    code = page.crop((left - 60, top - 60, right + 60, bottom + 60)).convert("L")
    # A 720p frame that takes in 160 mm has 8 pixels to the millimetre.
    side = round(code.width * 25 * 8 / (right - left))
    frame = Image.new("L", (1280, 720), 255)
    frame.paste(code.resize((side, side), Image.Resampling.LANCZOS), (500, 200))
    seen = frame.rotate(7, Image.Resampling.BILINEAR, fillcolor=255).filter(ImageFilter.GaussianBlur(0.8))
    assert [found.text for found in codes(seen.point(lambda grey: 50 + grey * 0.6))] == [printed.text]


def test_a_tag_shows_who_holds_it_and_nothing_private():
    held = holder("Engine 12", agency="PVFD", kind="Engine", type="3", contact="555 0100", qualifications="EMT")
    face = f"Engine 12 PVFD Engine · Type 3 {short_code(held['id'])}"
    assert pdf_text(render([PrintedTag(held, "MU1:A")])) == face
    assert pdf_text(render([PrintedTag(held | {"issue": 2}, "MU1:A")])) == f"{face} · Tag 2"


def test_the_band_has_the_t_cards_colour():
    [page] = pdf_pages(render([tag("Crew 3", kind="Crew")], "single"), 254)
    red, green, blue = page.getpixel((45, 270))
    assert green > max(red, blue) + 40


def test_used_labels_are_skipped_on_the_first_sheet_only():
    first, second = page_texts(render([tag("Ana"), tag("Bo"), tag("Cy")], "labels", skip=9))
    assert ["Ana" in first, "Bo" in second, "Cy" in second] == [True, True, True]


@pytest.mark.parametrize(("layout", "bottom"), [("labels", 1 / 2), ("small_labels", 5 / 6)])
def test_labels_lie_where_avery_cuts_them(layout, bottom):
    sheet = LAYOUTS[layout]
    assert sheet.corner(sheet.per_page - 1) == pytest.approx(((5 / 32 + 4 + 3 / 16) * inch, bottom * inch))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_tags_give_a_page_that_says_so(layout):
    assert page_texts(render([], layout)) == ["There are no tags to print."]
