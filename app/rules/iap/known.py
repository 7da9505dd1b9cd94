"""What the forms of one period are filled from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.rules.core.record import Rack, Resource
from app.rules.iap import staffing
from app.rules.iap.assigning import Assignments
from app.rules.iap.staffing import Row

Values = dict[str, Any]
WORKING = ("assigned", "available")


@dataclass(frozen=True)
class Known:
    assigned: Assignments
    # What has been typed on another form of the period, by that form's name.
    typed: Callable[[str], Values]
    # The labels of what the period's plan holds.
    included: Callable[[], list[str]]

    @cached_property
    def holders(self) -> list[Row]:
        """Returns a row for each person who holds a position in the period."""
        return staffing.holders(self.assigned, self.typed("ics203").get("named", []))

    @property
    def positions(self) -> list[Row]:
        """Returns the holders of positions without their phone numbers."""
        rows = []
        for holder in self.holders:
            rows.append({name: value for name, value in holder.items() if name != "contact"})
        return rows

    def branch_of(self, rack: Rack) -> str | None:
        """Returns the name of the branch that a rack is in, if it is in one."""
        return self.assigned.racks.get(rack.get("branch") or "", {}).get("name")

    def contact_of(self, resource: Resource) -> str | None:
        """Returns the resource's own contact, or else that of the first member in its rack who has one."""
        for each in self.assigned.with_it(resource):
            contact: str | None = each["fields"].get("contact")
            if contact:
                return contact
        return None
