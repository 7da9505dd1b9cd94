"""Which photos a phone may fetch."""

from base64 import b64decode
from uuid import uuid4

import pytest

from app.rules.core.roles import ROLES
from tests.access.planting import photo_of_width
from tests.support.cast import ENGINE, sent

DENT = photo_of_width(40)


def fetch(phone, photo):
    return phone.client.get(f"/api/v1/photos/{photo}", headers=phone.headers)


def upload(phone):
    photo = str(uuid4())
    assert phone.client.put(f"/api/v1/photos/{photo}", data=DENT, headers=phone.headers).status_code == 200
    return photo


@pytest.fixture
def photo(join):
    inspector = join("recorder ground_support")
    photo = upload(inspector)
    inspector.send(
        sent("checked_in", name="Engine 12", vehicle=True),
        sent("inspected", ENGINE, 1, purpose="arrival", failed=[], photos=[photo]),
    )
    return photo


def test_another_inspector_gets_the_photo(join, photo):
    assert b64decode(fetch(join("ground_support"), photo).json["jpeg"]) == DENT


def test_no_other_role_does(join, photo):
    others = join(" ".join(role for role in ROLES if role != "ground_support"))
    assert fetch(others, photo).status_code == 403


def test_a_revoked_phone_does_not(desk, join):
    inspector = join("ground_support")
    photo = upload(inspector)
    inspector.send(sent("inspected", failed=[], photos=[photo]))
    assert fetch(inspector, photo).status_code == 200
    desk.submit(next(link for link in desk.open("phones").links if link.endswith("/revoke")))
    assert fetch(inspector, photo).json["error"] == "revoked"


def test_a_photo_that_no_entry_names_yet_is_not_given(join):
    inspector = join("ground_support")
    assert fetch(inspector, upload(inspector)).status_code == 404


def test_a_photo_that_is_still_on_its_phone_is_not_found(join):
    inspector, photo = join("ground_support"), str(uuid4())
    inspector.send(sent("inspected", failed=[], photos=[photo]))
    assert fetch(inspector, photo).status_code == 404


def test_an_expenses_photo_stays_private_though_an_inspection_names_it(join, photo):
    inspector = join("ground_support")
    expense = {"category": "Fuel", "amount": "12.50", "day": "2026-07-04", "photos": [photo]}
    join("leader").send(sent("expense_logged", ENGINE, 2, **expense))
    assert fetch(inspector, photo).status_code == 404
