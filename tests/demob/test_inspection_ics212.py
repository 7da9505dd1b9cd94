from PIL import Image

from app.paper.demob import ics212
from app.store import photos
from tests.support.cast import SCRAWL, at, entry, record, subject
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


def boxes(data, page=0):
    """The ticked boxes of the decision, which follow the 17 items."""
    return [label[:4] for _, _, label in ticks(data, page)[17:]]


def test_an_arrival_pass_has_no_box_for_release():
    data = printed(inspected(purpose="arrival"))
    [page] = page_texts(data)
    assert "ARRIVAL INSPECTION. It does not clear the vehicle for release." in page
    assert "RELEASE" not in page
    assert "DEMOBILIZATION" not in page
    assert boxes(data) == ["FIT "]
    assert boxes(printed(inspected(purpose="arrival", failed=[8]))) == ["HOLD"]


def test_a_release_pass_is_ticked_only_while_it_stands():
    passed = inspected(purpose="release")
    assert "RELEASE INSPECTION Incident" in page_texts(printed(passed))[0]
    assert boxes(printed(passed)) == ["RELE"]
    for since, why in (
        ([entry("resources", "status_changed", 60, status="assigned")], "It was assigned again since."),
        ([inspected(60, failed=[8])], "A safety item has failed since."),
        ([entry("demob", "released", 55), inspected(60, failed=[8])], "A safety item has failed since."),
    ):
        data = printed(passed, *since)
        assert f"RELEASE INSPECTION, LAPSED. {why}" in page_texts(data)[0]
        assert boxes(data) == []


def test_a_pass_of_an_earlier_tour_says_that_it_does_not_count_now():
    [page] = page_texts(printed(inspected(), entry("demob", "released", 55), arrival("Engine 12", 90)))
    assert "It does not count for the present one." in page


def test_a_release_inspection_has_the_arrival_beside_it_and_marks_new_damage():
    came = inspected(10, purpose="arrival", odometer=48_000, damage="Dent in step")
    leaves = inspected(odometer=48_211, damage="dent in step", failed=[16], comments={"16": "Cracked mirror"})
    first, second = page_texts(printed(came, leaves))
    assert "Damage Seen: Dent in step" in first
    assert "On arrival, 07/04/2026 08:10 At this inspection, 07/04/2026 08:50" in second
    assert "Odometer 48,000 48,211 (211 more)" in second
    assert "Damage Dent in step dent in step NEW OR CHANGED: Cracked mirror" in second


def test_damage_found_during_the_stay_is_not_passed_off_as_the_arrivals():
    stay = [inspected(10, purpose="arrival", odometer=900), inspected(30, purpose="arrival", damage="Bent bumper")]
    page = page_texts(printed(*stay, inspected(odometer=90), inspected(70, purpose="arrival", damage="Torn seat")))[2]
    assert "First noted 07/04/2026 08:30: Bent bumper" in page
    assert "90 (CHECK: lower than on arrival)" in page
    assert "Torn seat" not in page


def test_the_arrivals_photos_are_left_of_todays(incident, store):
    for name, colour in (("then", "red"), ("now", "blue")):
        photos.keep(incident.id, subject(name), jpeg(colour))
    came = inspected(10, purpose="arrival", photos=[subject("then")])
    data = printed(came, inspected(photos=[subject("now")]), incident=incident)
    page = pdf_pages(data, 72)[-1]
    (red, _, _), (other_red, _, blue) = page.getpixel((160, 300)), page.getpixel((450, 300))
    assert (red > 200, other_red < 40, blue > 200) == (True, True, True)
    assert page.getpixel((160, 300))[2] < 40
    assert "Arrival inspection, 07/04/2026 08:10. Photo 1 of 1 This inspection" in page_texts(data)[-1]


def test_a_repair_prints_with_the_failure_that_it_answers():
    first, second, passed = page_texts(
        printed(
            inspected(10, failed=[8]),
            entry(INSPECTOR, "repair_noted", 15, work="New air line", repaired_by="County shop", ready_at=at(20)),
            inspected(20, failed=[1]),
            entry(INSPECTOR, "repair_noted", 25, work="New bulb", finished=True),
            inspected(30),
            entry(INSPECTOR, "repair_noted", 35, work="Taped the wire"),
        )
    )
    assert "New air line. Work by County shop. Should be ready 07/04/2026 08:20." in first
    assert "New bulb" not in first
    assert "New bulb. Finished" in second
    assert "Taped the wire" in second
    assert "air line" not in second
    assert "Repairs:" not in passed


def test_plate_and_make_are_carried_forward_and_a_later_plate_rewrites_no_earlier_form():
    came = inspected(10, purpose="arrival", license="771-QX", make="Ford F-550")
    pages = page_texts(printed(came, inspected(20), inspected(30, license="NEW-1")))
    assert ["771-QX" in page for page in pages] == [True, True, False]
    assert all("Ford F-550" in page for page in pages)
    plated = record(arrival("Engine 12", plate="GATE-9"), inspected())
    assert "License No. GATE-9" in page_texts(ics212.render(FIRE, [plated], PREPARER))[0]


def test_each_comment_is_beside_its_own_item():
    [page] = page_texts(printed(inspected(failed=[1, 8], comments={"8": "Soft pedal", "1": "Lamp out"})))
    assert "1. Gauges and lights * Lamp out 2." in page
    assert "8. Brakes * Soft pedal 9." in page


def test_an_arrival_pass_does_not_read_as_fit_while_a_later_failure_stands():
    data = printed(inspected(10, purpose="arrival"), inspected(20, purpose="arrival", failed=[8]))
    assert "ARRIVAL INSPECTION, LAPSED. A safety item has failed since." in page_texts(data)[0]
    assert boxes(data) == []
