from PIL import ImageChops

from app.paper.demob import ics221
from app.rules.core.roles import UNITS
from tests.support.cast import SCRAWL, at, entry, record
from tests.support.reading import page_texts, pdf_pages
from tests.support.scene import DEMOB, FIRE, PREPARER, arrival, arrived, check_out


def pages(*resources):
    return page_texts(ics221.render(FIRE, list(resources), PREPARER))


def without(*kinds):
    return [made for made in check_out() if made.kind not in kinds]


def test_a_finished_check_out_fills_one_page():
    [page] = pages(record(*check_out()))
    for expected in (
        "Date: 07/04/2026 Time: 12:00",
        "5. Order Request Number: E-12",
        "Supply Unit Hose back Sam Ortiz 07/04/2026 09:20",
        "Łukasz Wrona 07/04/2026 09:30 Signed electronically",
        "Tess Marlow 07/04/2026 09:40 Paper signature, recorded by Morgan Achebe",
        "Demobilization Leader Morgan Achebe 07/04/2026 12:10",
        "Released with nothing outstanding. Fuel before leaving.",
        "Release approved by Chief Okafor, 07/04/2026 09:00",
        "09:25: passed",
        "Actual Release Date/Time: 07/04/2026 12:10",
        "10. Prepared by: Name: Morgan Achebe",
        "Date/Time: 07/04/2026 09:10",
    ):
        assert expected in page


def test_every_fema_unit_signed_still_fits_one_page():
    units = [name for name, unit in UNITS.items() if unit.on_fema_form]
    signed = [entry(unit, "signed_off", 95, unit=unit, signature=SCRAWL) for unit in units]
    assert len(pages(record(*check_out(), entry(DEMOB, "checkout_opened", 71, units=units), *signed))) == 1


def test_an_unreleased_form_says_what_holds_it():
    [page] = pages(record(*without("released", "signed_on_paper")))
    assert "Not released. Held by: Time Unit has not signed." in page


def test_leaving_uncleared_is_stated_even_if_a_signature_came_later():
    late = entry("time", "signed_off", 300, unit="time")
    [page] = pages(record(*without("signed_on_paper", "release_approved"), late))
    assert "Left before it was cleared: Release not approved; Time Unit has not signed." in page


def test_a_failed_inspection_names_its_items():
    [page] = pages(record(*without("released"), entry("ground_support", "inspected", 95, failed=[15, 8])))
    assert "FAILED on Brakes. Faults noted: Pump operation" in page
    assert "Held by: No passed release inspection" in page


def test_other_units_are_listed_only_when_ticked_or_signed():
    opened = entry(DEMOB, "checkout_opened", 5, units=["food", "Safety Officer"])
    [page] = pages(record(arrival("Engine 12"), opened, entry("cost", "signed_off", 6, unit="cost")))
    order = ("Security Manager", "Food Unit", "Time Unit", "Cost Unit", "OTHER SECTION", "Safety Officer", "PLANNING")
    assert sorted(order, key=page.index) == list(order)
    assert "Medical Unit" not in page


def test_the_latest_planned_release_stands():
    moved = entry(DEMOB, "checkout_opened", 71, units=[], planned_release=at(300))
    [page] = pages(record(*check_out(), moved, entry(DEMOB, "checkout_opened", 72, units=["food"])))
    assert "Time: 13:00" in page


def test_each_tour_whose_check_out_began_has_a_form():
    engine = record(*check_out(), arrival("Engine 12", 400), entry(DEMOB, "checkout_opened", 410, units=[]))
    first, second = pages(engine, arrived("Ana"))
    assert "tour 1" in first
    assert "Sam Ortiz" in first
    assert "Sam Ortiz" not in second
    assert "Page 1 of 1" in second


def test_a_blank_form_names_the_resource_only_if_there_is_one():
    [named], [unnamed] = pages(arrived("Ana")), pages(arrived("Ana"), arrived("Bo"))
    assert "Released: Ana" in named
    assert "Ana" not in unnamed
    assert pages() == [unnamed]


def test_a_drawn_signature_is_inked_inside_its_column():
    def ink(strokes):
        released = record(arrival("Engine 12"), entry(DEMOB, "released", 5, signature=strokes))
        red, _, blue = pdf_pages(ics221.render(FIRE, [released], PREPARER), 144)[0].split()
        return [edge / 2 for edge in ImageChops.subtract(blue, red, offset=-20).getbbox()]

    for strokes in (SCRAWL, "M0 0L999 999L0 999", "M0 5L999 5", "M5 5"):
        left, top, right, bottom = ink(strokes)
        assert 464 < left < right < 584
        assert bottom - top < 24
