"""A new crew list, after the leader has verified people at the point of departure."""

import pytest

from app.access import order_codes
from app.actions.ordering import arriving, crewing
from tests.ordering.test_orders import do
from tests.support.cast import subject
from tests.support.office import CHIEF, Office
from tests.support.twin import call_all

TAG = subject("A tag")


def relist(office, *names):
    crewing.list_crew(office.incident, CHIEF, "D-1", [{"name": name} for name in names])


def in_the_code(office):
    return [row[1] for row in order_codes.contents(office.incident.id, office.now.order("D-1"))["crew"]]


@pytest.mark.parametrize("by_tag", [False, True])
def test_a_verified_member_whom_the_county_removes_is_not_checked_in(office, resources, by_tag):
    order = office.order(crew=["Ana Ito", "Bo Lund"])
    bo = {"member": order.crew[1].id, "name": "Bo Lund"}
    if by_tag:
        do(office, "member_verified", order.subject, member=TAG, listed=bo["member"], name="Robert Lund")
        bo = {"member": TAG, "name": "Robert Lund"}
    do(office, "member_verified", order.subject, **bo)
    relist(office, "Ana Ito", "Cy Roe")
    assert in_the_code(office) == ["Ana Ito", "Cy Roe"]
    arriving.check_in(office.incident, CHIEF, office.now.order("D-1"))
    assert (set(resources()), resources()["Engine 12"]["fields"]["personnel"]) == (
        {"Engine 12", "Ana Ito", "Cy Roe"},
        2,
    )


def test_one_who_is_verified_again_after_being_removed_is_coming(office):
    order = office.order(crew=["Ana Ito", "Bo Lund"])
    relist(office, "Ana Ito")
    do(office, "member_verified", order.subject, member=order.crew[1].id, name="Bo Lund")
    relist(office, "Ana Ito", "Cy Roe")
    assert in_the_code(office) == ["Ana Ito", "Cy Roe", "Bo Lund"]


def test_one_whom_the_point_of_departure_added_stays_until_a_form_that_showed_them_drops_them(app, incident, desk):
    with app.app_context():
        office = Office(incident)
        order = office.order(crew=["Ana Ito"])
    opened_before = desk.open("orders/D-1/crew")
    with app.app_context():
        do(office, "member_verified", order.subject, member=TAG, name="Di Orr")
    typed = {"crew-name": ["Ana Ito", "Cy Roe", "", ""]}
    with_the_news = desk.send(opened_before, **typed)
    assert "The crew is saved" in desk.send(with_the_news, **typed).text
    with app.app_context():
        assert in_the_code(office) == ["Ana Ito", "Cy Roe", "Di Orr"]
    desk.submit("orders/D-1/crew", **typed)
    with app.app_context():
        assert in_the_code(office) == ["Ana Ito", "Cy Roe"]


def test_a_gate_that_has_not_heard_of_the_removal_goes_by_the_newer_code(office):
    order = office.order(crew=["Ana Ito", "Bo Lund"])
    do(office, "member_verified", order.subject, member=order.crew[1].id, name="Bo Lund")
    printed = [{"id": order.crew[0].id, "name": "Ana Ito"}]
    [crew] = call_all([["members", office.now.order("D-1").steps, printed]])
    assert [member["name"] for member in crew] == ["Ana Ito"]
