"""The inventory of vehicles and equipment."""

import io
import zipfile

import pytest

from app.paper.demob import ics218
from app.rules.demob.plan import no_plan
from tests.support.cast import ENGINE, INCIDENT, at, entry, record, sent, subject
from tests.support.reading import page_texts, pdf_text
from tests.support.scene import FIRE, INSPECTOR, PREPARER, arrival, arrived, expected, struck, then

DIVISION = subject("Division A")
OPERATIONS = record(entry("resources", "rack_set", 0, INCIDENT, rack=DIVISION, name="Division A", kind="division"))[
    "operations"
]
MOVED = entry("resources", "status_changed", 20, status="assigned", rack=DIVISION)


def pages(*resources, operations=OPERATIONS):
    return page_texts(ics218.render(FIRE, list(resources), operations, PREPARER))


def engine(*later):
    facts = {"kind": "Engine", "type": "3", "agency": "PVFD", "order_number": "E-12", "assignment": "Pump site"}
    return record(arrival("Engine 12", **facts, leader="Ana Lee", contact="555-0112"), *later)


def test_a_line_has_its_columns_in_the_blanks_order():
    known = {"make": "Ford", "license": "771-QX", "vin": "1HTW123", "operator": "Bo Lind"}
    [page] = pages(engine(entry(INSPECTOR, "inspected", 10, purpose="arrival", failed=[], **known), MOVED))
    assert "Date: 07/04/2026 Time: 18:00 4. Vehicle/Equipment Category: Road vehicles 1 at the incident, 0 of" in page
    assert "E-12 Engine 12" in page
    line = "Road vehicle Ford Engine · Type 3 PVFD Bo Lind 555-0112 771-QX 1HTW123 Division A Assigned 07/04/2026 08:00"
    assert f"{line} ICS 218 6. Prepared by: Name: Dana Whitlock" in page


def test_the_assignment_typed_at_check_in_holds_only_until_a_move():
    assert "Pump site" in pages(engine(), operations=no_plan(INCIDENT)["operations"])[0]
    assert "Pump site" not in pages(engine(entry("resources", "status_changed", 20, status="available")))[0]


def test_each_category_has_a_form_and_nothing_else_is_listed():
    others = [arrived("Ana"), struck("Engine 9"), record(expected("Engine 8", kind="Engine"))]
    team = arrived("ST 1", formation="strike_team", kind="Engine")
    vehicles, boats, equipment = pages(
        arrived("Pump 1", kind="Equipment"), arrived("Skiff", kind="Boat"), engine(), team, *others
    )
    assert ("Engine 12" in vehicles, "Skiff" in boats, "Pump 1" in equipment) == (True, True, True)
    assert "1 at the incident" in vehicles
    assert not any(name in vehicles for name in ("Engine 9", "Engine 8", "ST 1", "Skiff"))


def test_each_tour_has_a_line_with_its_own_times_and_operator():
    first = entry(INSPECTOR, "inspected", 10, failed=[], operator="Bo Lind", license="771-QX")
    [page] = pages(engine(first, MOVED, entry("demob", "released", 60), arrival("Engine 12", 120)))
    assert "Has left Last: Division A 07/04/2026 08:00 07/04/2026 09:00" in page
    assert "07/04/2026 10:00 ICS 218" in page
    assert (page.count("771-QX"), page.count("Bo Lind")) == (2, 1)


def test_a_failed_vehicle_is_out_of_service_until_it_passes_whatever_a_move_says():
    failed = entry(INSPECTOR, "inspected", 10, purpose="arrival", failed=[8], comments={"8": "Air leak"})
    repair = entry(INSPECTOR, "repair_noted", 15, work="New line", ready_at=at(700))
    [page] = pages(engine(failed, repair, MOVED))
    assert "OUT OF SERVICE: failed on Brakes (Air leak). Expected back 07/04/2026 19:40." in page
    assert "1 of them out of service" in page
    assert "OUT OF" not in pages(engine(failed, entry(INSPECTOR, "inspected", 30, failed=[])))[0]
    assert "LEFT WITH A FAILED SAFETY ITEM: Brakes" in pages(engine(failed, entry("demob", "released", 30)))[0]


@pytest.mark.parametrize("status", ["mechanical", "rest", "personnel"])
def test_one_that_the_board_has_out_of_service_says_so(status):
    assert f"OUT OF SERVICE: {status}." in pages(engine(entry("resources", "status_changed", 20, status=status)))[0]


def test_the_features_are_its_qualifications_and_a_lists_column_of_them():
    extra = {"Special features": "Winch", "Driver's cell": "555-0199"}
    [page] = pages(arrived("Brush 4", kind="Engine", agency="PVFD", qualifications="4WD", extra=extra))
    assert "Engine 4WD · Winch PVFD" in page
    assert "555-0199" not in page


def test_a_member_has_its_teams_order_number():
    team = arrived("ST 1", formation="strike_team", order_number="E-5")
    assert "E-5 With ST 1 Engine 14" in pages(team, arrived("Engine 14", kind="Engine", team="ST 1"))[0]


def test_a_leader_who_has_gone_is_not_its_operator():
    assert "Ana Lee" in pages(engine())[0]
    assert "Ana Lee" not in pages(engine(), then("Ana Lee", ("released", {}), aboard="Engine 12"))[0]


def test_many_lines_continue_under_the_same_head():
    printed = pages(*(arrived(f"Tender {n}x", n, kind="Tender") for n in range(40)))
    assert len(printed) > 2
    assert all("1. Incident Name:" in page and "6. Prepared by:" in page for page in printed)
    assert all(f"Tender {n}x" in " ".join(printed) for n in range(40))


def test_with_no_vehicle_it_is_one_blank_form():
    [page] = pages(arrived("Ana"))
    assert "Incident Release Date and Time ICS 218" in page


def test_the_desk_and_the_package_have_it(desk, field):
    assert any(link.endswith("/ics218.pdf") for link in desk.open("paperwork").links)
    assert "Engine 12" in pdf_text(desk.get("ics218.pdf").data)
    with zipfile.ZipFile(io.BytesIO(desk.get("package.zip").data)) as package:
        assert "Engine 12" in pdf_text(package.read("forms/ics218.pdf"))


def test_ground_support_alone_may_open_it_and_gets_no_phone_numbers(desk, field, sign_in):
    field.send(sent("corrected", ENGINE, 5, contact="555-0199"))
    assert "555-0199" in pdf_text(desk.get("ics218.pdf").data)
    text = pdf_text(sign_in("ground_support", "Luis").get("ics218.pdf").data)
    assert "Engine 12" in text
    assert "555-0199" not in text
    assert sign_in("supply", "Walt").get("ics218.pdf").status_code == 403
