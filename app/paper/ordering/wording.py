"""Who a paper is to and from, and how to answer it. A name that is not set is left out."""

from typing import Any

from app.paper.kit.pages import when
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.orders import Order

SETTING = "Urban (U)\nSuburban (S)\nRural (R)"


def commas(*parts: str | None) -> str:
    return ", ".join(filter(None, parts))


def addressee(directory: Directory, county: str, county_name: str | None) -> str:
    person = directory.in_authority(county)
    return commas(person.get("name"), person.get("title") or "County Fire Coordinator", county_name)


def logistics(office: dict[str, Any]) -> str:
    return f"Logistics Section Chief, {office['center']}"


def subject(office: dict[str, Any]) -> str:
    return f"Activation of the {office['plan']}"


def planning(office: dict[str, Any]) -> str:
    phone = office.get("planning_phone") or office.get("phone")
    return f"the Planning Section of the {office['center']}" + (f" ({phone})" if phone else "")


def by_email_or_fax(office: dict[str, Any]) -> str:
    """With the space that comes before it, or empty."""
    ways = [f"by {way} to {office[way]}" for way in ("email", "fax") if office.get(way)]
    return f" ({' or '.join(ways)})" if ways else ""


def numbered(order: Order) -> str:
    return f"{order.number} (cancelled)" if order.cancelled else order.number


def state_numbers(orders: list[Order], *more: str | None) -> str:
    return commas(*dict.fromkeys([*more, *(order.terms.get("state_number") for order in orders)]))


def who_and_when(name: str, at: str, zone: str) -> str:
    return commas(name, when(at, zone))
