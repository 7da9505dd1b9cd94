"""Each form of the action plan has its blocks where its blank does, and loses nothing however much is typed."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pypdfium2
import pytest

from app.paper.iap import forms
from app.practice import sketch_map
from app.rules.iap.forms import FORMS
from app.rules.iap.positions import OPERATIONS_CHIEF, POSITIONS, SUPERVISOR
from app.rules.iap.sheet import Approval, Sheet
from app.rules.resources.operations import Period
from tests.support.cast import SCRAWL, START, at
from tests.support.reading import page_texts, pdf_text, ticks
from tests.support.scene import FIRE, PREPARER, filled

PERIOD = Period(3, START, at(720))
EVERY_FORM = pytest.mark.parametrize("name", FORMS)
# Where each numbered heading starts on FEMA's blanks, page by page: in hundredths of the form's width and height.
BLANKS = {
    "ics201": [
        {1: (1, 1), 2: (34, 1), 3: (61, 1), 4: (1, 6), 5: (1, 71), 6: (1, 96)},
        {1: (1, 1), 2: (34, 1), 3: (67, 1), 6: (1, 96), 7: (1, 6), 8: (1, 38)},
        {1: (1, 1), 2: (34, 1), 3: (68, 1), 6: (1, 96), 9: (1, 6)},
        {1: (1, 1), 2: (35, 1), 3: (68, 1), 6: (1, 95), 10: (1, 6)},
    ],
    "ics202": [{1: (1, 1), 2: (38, 1), 3: (1, 6), 4: (1, 44), 5: (1, 74), 6: (1, 79), 7: (1, 93), 8: (1, 96)}],
    "ics203": [
        {1: (1, 1), 2: (38, 1), 3: (1, 6), 4: (1, 24), 5: (1, 41), 6: (1, 66), 7: (48, 6), 8: (48, 79), 9: (1, 95)}
    ],
    "ics204": [
        {1: (1, 1), 2: (30, 1), 3: (76, 1), 4: (1, 8), 5: (1, 20), 6: (1, 51), 7: (1, 71), 8: (1, 82), 9: (1, 96)}
    ],
    "ics205": [{1: (1, 1), 2: (33, 1), 3: (66, 1), 4: (1, 11), 5: (1, 73), 6: (1, 94)}],
    "ics205a": [{1: (1, 1), 2: (39, 1), 3: (1, 6), 4: (1, 95)}],
    "ics206": [{1: (1, 1), 2: (39, 1), 3: (1, 5), 4: (1, 26), 5: (1, 42), 6: (1, 74), 7: (1, 93), 8: (1, 96)}],
    "ics208": [{1: (1, 1), 2: (38, 1), 3: (1, 6), 4: (1, 91), 5: (1, 96)}],
    "ics215": [
        {
            1: (1, 1),
            2: (44, 1),
            3: (2, 26),
            4: (5, 26),
            5: (14, 26),
            6: (25, 26),
            7: (70, 26),
            8: (79, 26),
            9: (87, 26),
            10: (95, 26),
            11: (13, 80),
            12: (13, 87),
            13: (13, 94),
            14: (77, 80),
        }
    ],
}


def sheet(name, approval=None, **values):
    return Sheet(name, PERIOD, "", "", values, at(5), approval)


def printed(*sheets, incident=FIRE, photo=lambda _: None):
    return forms.render(incident, sheets, PREPARER, photo)


def headings(page):
    """The top left corner of each numbered heading, by its number."""
    text = page.get_textpage()
    found = re.finditer(r"(?<![\w/:.])(?<!period )(\d{1,2})\.(?=\s)", text.get_text_range())
    boxes = {int(each[1]): text.get_charbox(each.start()) for each in found}
    return {number: (left, page.get_height() - top) for number, (left, _, _, top) in boxes.items()}


@EVERY_FORM
def test_the_numbered_blocks_are_where_the_blank_has_them(name):
    with pypdfium2.PdfDocument(printed(sheet(name))) as document:
        assert len(document) == len(BLANKS[name])
        for page, blank in zip(document, BLANKS[name], strict=True):
            (width, height), ours = page.get_size(), headings(page)
            assert ((width > height), ours.keys()) == (name in ("ics205", "ics215"), blank.keys())
            for number, (x, y) in ours.items():
                place = (100 * (x - 28) / (width - 56), 100 * (y - 50) / (height - 112))
                assert place == pytest.approx(blank[number], abs=9), number
            for above, below in pairwise(sorted(blank, key=lambda number: blank[number][1])):
                assert blank[below][1] - blank[above][1] < 2 or ours[above][1] < ours[below][1]


class Typist:
    """Fills every field that a form prints, and counts the marked letters that it typed."""

    def __init__(self, pattern, lines, most):
        self.pattern, self.lines, self.most, self.typed = pattern, lines, most, 0

    def sheet(self, name):
        fields = {field.name: field for block in FORMS[name].blocks for field in (*block.typed, *block.filled)}
        # These reach the paper through another field, or are repeated on each page.
        apart = ("own_", "prepared_", "reviewed_", "named", "notes", "others", "layout", "required", "counts", "totals")
        apart += ("branch", "division", "group", "staging", "map", *(["contacts"] if name == "ics204" else []))
        values = {n: self.value(field) for n, field in fields.items() if not n.startswith((*apart, "personnel"))}
        return sheet(name, **values)

    def value(self, field):
        if field.shape == "rows":
            return [{column.name: self.value(column) for column in field.columns} for _ in range(self.lines)]
        if field.shape not in ("text", "paragraph"):
            return {"time": START, "count": 999, "names": [], "choice": "Yes"}.get(field.shape, True)
        text = filled(self.pattern, min(field.limit, self.most))
        self.typed += text.count("Ж")
        return text


def strays(data):
    """The lines of text that cross a rule or leave the form's frame."""
    found = []
    with pypdfium2.PdfDocument(data) as document:
        for page in document:
            drawn = [(each.type, each.get_bounds()) for each in page.get_objects()]
            paths = [box for kind, box in drawn if kind == pypdfium2.raw.FPDF_PAGEOBJ_PATH]
            rules = [(x, bottom, x, top) for left, bottom, right, top in paths for x in (left + 0.5, right - 0.5)]
            rules += [(left, y, right, y) for left, bottom, right, top in paths for y in (bottom + 0.5, top - 0.5)]
            frame = max(paths, key=lambda box: (box[2] - box[0]) * (box[3] - box[1]))
            assert min(box[1] for box in paths) > max(38, frame[1] - 0.1)
            for left, bottom, right, top in (box for kind, box in drawn if kind == pypdfium2.raw.FPDF_PAGEOBJ_TEXT):
                # Not the title, the footer or the watermark.
                if top < 38 or bottom > frame[3] or min(top - bottom, right - left) > 60:
                    continue
                inside = frame[0] < left and right < frame[2] and frame[1] < bottom
                crossed = any(
                    a < right - 0.6 and c > left + 0.6 and b < top - 0.6 and d > bottom + 0.6 for a, b, c, d in rules
                )
                found += [(left, top)] * (crossed or not inside)
    return found


@EVERY_FORM
@pytest.mark.parametrize(
    ("pattern", "lines", "most"), [("Ж", 2, 12_000), ("Ж\n", 1, 300), ("Жab ", 60, 12)], ids=["long", "tall", "many"]
)
def test_long_text_and_overflowing_rows_are_all_there_and_inside_their_boxes(name, pattern, lines, most):
    typist = Typist(pattern, lines, most)
    data = printed(typist.sheet(name))
    pages = page_texts(data)
    assert "".join(pages).count("Ж") == typist.typed > 0
    assert all("1. Incident Name: Cedar Ridge Fire" in page and "Prepared by" in page for page in pages)
    assert strays(data) == []


@EVERY_FORM
def test_the_blocks_that_are_on_every_page_leave_room_for_the_rest(name):
    long = filled("W", 200)
    held = [{"position": OPERATIONS_CHIEF, "name": long, "contact": long}] * 8
    repeated = dict.fromkeys(("prepared_by", "prepared_title", "reviewed_by", "branch", "division"), long)
    typist = Typist("Ж ", 3, 200)
    values = typist.sheet(name).values | repeated | {"personnel": held, "map": "map"}
    data = printed(
        sheet(name, Approval(1, long, SCRAWL, START), **values),
        incident=replace(FIRE, name=filled("W", 100), number=filled("W", 60)),
        photo=lambda _: sketch_map.drawn(),
    )
    assert (pdf_text(data).count("Ж"), strays(data)) == (typist.typed, [])


def test_a_continued_block_says_which_it_is():
    pages = page_texts(printed(sheet("ics204", resources=[{"name": "Engine"}] * 50, work="Dig.\n" * 90)))
    assert "5. Resources Assigned (continued): Resource Identifier" in pages[1]
    assert "6. Work Assignments (continued):" in pages[2]


def test_empty_lines_give_way_before_a_form_takes_a_second_page():
    assert len(page_texts(printed(sheet("ics206", procedures="Call.\n" * 22)))) == 1


@EVERY_FORM
def test_what_is_typed_stays_text(name):
    hostile = "<b>(a)\\ &amp;"
    text = pdf_text(printed(Typist(hostile, 1, len(hostile)).sheet(name)))
    assert hostile.replace(" ", "") in text.replace(" ", "")


@EVERY_FORM
def test_every_page_says_draft_or_else_who_approved_which_version_and_when(name):
    assert all(page.count("DRAFT") == 3 for page in page_texts(printed(sheet(name))))
    for page in page_texts(printed(sheet(name, Approval(2, "Chief Okafor", "", "2026-07-04T18:30:00Z")))):
        assert "Version 2, approved by Chief Okafor on 07/04/2026 12:30." in page
        assert "DRAFT" not in page


def test_only_the_safety_officer_fills_block_8_of_the_206():
    approved = Approval(1, "Chief Okafor", "", START)
    assert "(Safety Officer): Name: Signature:" in pdf_text(printed(sheet("ics206", approved)))
    assert "(Safety Officer): Name: Ida Marsh" in pdf_text(printed(sheet("ics206", approved, reviewed_by="Ida Marsh")))


def test_only_command_fills_block_8_of_the_202():
    by_planning, by_command = (Approval(1, "Chief Okafor", "", START, by_command=each) for each in (False, True))
    assert "Incident Commander: Name: Signature:" in pdf_text(printed(sheet("ics202", by_planning)))
    assert "Incident Commander: Name: Chief Okafor" in pdf_text(printed(sheet("ics202", by_command)))


def test_every_page_of_the_205a_is_marked_sensitive():
    pages = page_texts(printed(sheet("ics205a", contacts=[{"name": "Ana"}] * 50)))
    assert ["SENSITIVE" in page for page in pages] == [True, True]


@pytest.mark.parametrize("name", ["ics201", "ics203"])
def test_every_holder_of_a_position_is_listed_once_and_a_trainee_is_marked(name):
    seats = [*POSITIONS, "Drone Pilot", *["Incident Commander"] * 4]
    held = [{"position": position, "name": f"Person{number}"} for number, position in enumerate(seats)]
    held += [{"position": SUPERVISOR, "rack": f"Division {n}", "name": f"Person{100 + n}"} for n in range(60)]
    held.append({"position": "Safety Officer", "name": "Kit Farrow", "trainee": True})
    layout = [{"name": f"Division {n}", "kind": "division"} for n in range(55)]
    data = printed(sheet(name, positions=held, layout=layout))
    assert Counter(re.findall(r"Person\d+", pdf_text(data))) == Counter(each["name"] for each in held[:-1])
    assert "Kit Farrow (T)" in pdf_text(data)
    assert strays(data) == []


def test_a_204_lists_every_one_of_its_operations_personnel():
    held = [{"position": SUPERVISOR, "name": f"Person{number}"} for number in range(9)]
    assert len(set(re.findall(r"Person\d", pdf_text(printed(sheet("ics204", personnel=held)))))) == 9


def test_the_202_ticks_what_the_plan_holds():
    data = printed(sheet("ics202", included=["ICS 204", "Map/Chart"], with_207=True, site_plan="No"))
    assert [label for _, _, label in ticks(data)] == ["No", "ICS 204", "ICS 207", "Map/C"]


def test_a_215_with_more_kinds_than_columns_goes_on_to_another_page_and_counts_a_division_once():
    totals = [{"kind": f"Kind{n}", "required": 700 + n, "have": 0, "need": 800 + n} for n in range(14)]
    counts = [{**total, "rack": "Division A"} for total in totals]
    tasks = [{"rack": "Division A", "work": work} for work in ("Dig", "Patrol")]
    data = printed(sheet("ics215", totals=totals, counts=counts, assignments=tasks))
    first, second = page_texts(data)
    assert ("Kind11" in first, "Kind12" in first, "Kind12" in second) == (True, False, True)
    assert (second.count("Req. 712 713"), second.count("To Order 812 813"), strays(data)) == (1, 1, [])


def test_the_201_shows_its_map_or_says_that_it_is_missing():
    with pypdfium2.PdfDocument(printed(sheet("ics201", map="a"), photo={"a": sketch_map.drawn()}.get)) as document:
        (picture,) = document[0].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        _, bottom, _, top = picture.get_bounds()
        assert headings(document[0])[4][1] < 792 - top < 792 - bottom < headings(document[0])[5][1]
    assert "does not have the picture" in pdf_text(printed(sheet("ics201", map="a")))
