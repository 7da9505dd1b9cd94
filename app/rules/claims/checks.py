"""Slips at the desk that would change a claim without anyone noticing."""

from datetime import date
from typing import Any

from app.rules.claims.hours import Deployment
from app.rules.claims.responsibility import to_the_minute
from app.rules.core.errors import RefusedError
from app.rules.resources.person_names import one_named, same_person


def check_special_rates(rates: dict[str, Any], names: list[str]) -> dict[str, Any]:
    """Returns the rates with each exception under its name in `names`, which may differ by a rank.

    It refuses a special rate for someone who is not among them, and two rates for one name.
    """
    exceptions = {}
    for row in rates.get("exceptions", []):
        name = one_named(row["name"], {name: name for name in names})
        if name is None:
            if any(same_person(row["name"], each) for each in names):
                raise RefusedError(f"More than one is called {row['name']}. Choose a name from the list.")
            raise RefusedError(f"No hours are claimed for anyone called {row['name']}. Choose a name from the list.")
        if name in exceptions:
            raise RefusedError(f"{name} has two rates. Remove one.")
        exceptions[name] = row | {"name": name}
    return rates | {"exceptions": list(exceptions.values())} if exceptions else rates


def check_not_future(values: dict[str, Any], today: date) -> None:
    """Refuses a `day` that is in the future."""
    if date.fromisoformat(values["day"]) > today:
        raise RefusedError("The date is in the future.")


def check_odometer(values: dict[str, Any]) -> None:
    """Refuses a mileage leg that ends below its start."""
    if "end" in values and values["end"] < values["start"]:
        raise RefusedError("The odometer at the end is below that at the start.")


def check_travel_times(values: dict[str, Any], sent: Deployment) -> None:
    """Refuses typed travel times that do not fit the deployment's check-in and release."""
    left, home = values.get("left"), values.get("home")
    if left and sent.arrived and left > sent.arrived:
        raise RefusedError(f"{sent.name} must have left home before it checked in.")
    if not home:
        return
    turned_back = sent.order.cancelled and not sent.arrived
    if not sent.released and not turned_back:
        raise RefusedError(f"{sent.name} has not been released.")
    if home < to_the_minute(sent.released or left or sent.began):
        event = "was released" if sent.released else "left"
        raise RefusedError(f"{sent.name} cannot be back home before it {event}.")
