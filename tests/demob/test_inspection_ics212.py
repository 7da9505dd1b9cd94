from PIL import Image

from app.paper.demob import ics212
from app.store import photos
from tests.support.cast import SCRAWL, entry, record, subject
from tests.support.reading import page_texts, pdf_pages, ticks
from tests.support.scene import FIRE, INSPECTOR, PREPARER, arrival, arrived, jpeg


def inspected(minute=50, /, failed=(), **data):
    return entry(INSPECTOR, "inspected", minute, failed=list(failed), **data)


def printed(*entries, incident=FIRE):
    engine = arrival("Engine 12", kind="Engine", type="3", agency="PVFD", order_number="E-12")
    return ics212.render(incident, [record(engine, *entries)], PREPARER)


def red_area(page):
    """Its width and height."""
    red, green, _ = page.split()
    mask = Image.composite(red, green.point(lambda _: 0), green.point(lambda level: 255 * (level < 40)))
    left, top, right, bottom = mask.point(lambda level: 255 * (level > 200)).getbbox()
    return right - left, bottom - top


def test_an_inspection_fills_one_page():
    vehicle = {"odometer": 48211, "license": "771-QX", "vin": "1HTW123"}
    signed = {"signature": SCRAWL, "operator": "Ana Nguyễn", "operator_signature": SCRAWL}
    [page] = page_texts(printed(inspected(failed=[8], comments={"8": "Leaks"}, remarks="Towed", **vehicle, **signed)))
    for words in (
        "Order No. E-12 Vehicle License No. 771-QX Agency PVFD",
        "Engine · Type 3 Odometer Reading 48,211 Veh. ID No. 1HTW123",
        "8. Brakes * Leaks 9. Drive line U-joints 10.",
        "Additional Comments: Towed",
        "Date 07/04/2026 Time 08:50",
        "Inspector Name Łukasz Wrona Operator Name Ana Nguyễn",
    ):
        assert words in page


def test_an_item_that_neither_failed_nor_was_set_aside_passed():
    *items, _ = ticks(printed(inspected(failed=[8, 16], not_applicable=[14, 16])))
    results = dict(zip(sorted({left for _, left, _ in items}), ("pass", "fail", "n/a"), strict=True))
    found = {int(label.split(".")[0]): results[left] for label, left, _ in items}
    assert found == dict.fromkeys(range(1, 18), "pass") | {8: "fail", 14: "n/a", 16: "fail"}


def test_only_a_failed_safety_item_holds_for_repairs():
    assert ticks(printed(inspected(failed=[8])))[-1][2].startswith("HOLD")
    assert ticks(printed(inspected(failed=[9, 16])))[-1][2].startswith("RELE")


def test_a_pass_that_knew_nothing_of_a_failure_does_not_release():
    data = printed(inspected(10, failed=[8]), inspected(20, saw=[]))
    failed, passed = page_texts(data)
    assert "inspected again" not in failed
    assert "STILL HELD by an earlier inspection that this inspector had not seen: Brakes." in passed
    assert ticks(data, 1)[-1][2].startswith("HOLD")


def test_every_inspection_of_every_tour_prints_oldest_first():
    tour_1 = [inspected(20), inspected(10, failed=[8], license="771-QX"), entry("demob", "released", 30)]
    failed, passed, later = page_texts(printed(*tour_1, arrival("Engine 12", 40), inspected(50)))
    assert "Inspection 1 of 2, since inspected again" in failed
    assert "Time 08:20" in passed
    assert "771-QX" in passed
    assert "tour 2" in later


def test_a_comment_on_no_known_item_is_kept():
    assert "Item 18: Winch frayed" in page_texts(printed(inspected(comments={"18": "Winch frayed"})))[0]


def test_with_no_inspection_the_form_is_blank_and_names_a_lone_resource():
    assert ticks(printed()) == []
    assert "Vehicle Engine 12" in page_texts(printed())[0]
    assert "Ana" not in page_texts(ics212.render(FIRE, [arrived("Ana"), arrived("Bo")], PREPARER))[0]


def test_photos_follow_upright_and_a_missing_one_says_so(incident, store):
    on_its_side = Image.Exif()
    on_its_side[0x0112] = 6
    photos.keep(incident.id, subject("leak"), jpeg("red", (400, 200), exif=on_its_side))
    data = printed(inspected(photos=[subject("leak"), subject("unsent")]), incident=incident)
    front, back = page_texts(data)
    assert "2 photos attached." in front
    assert "Photo 1 of 2 Photo 2 of 2 This photo has not arrived" in back
    width, height = red_area(pdf_pages(data, 72)[1])
    assert round(height / width) == 2
