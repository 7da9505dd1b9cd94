"""What the forms of one period are filled from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.rules.core.record import Resource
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
        return staffing.holders(self.assigned, self.typed("ics203").get("named", []))

    @property
    def positions(self) -> list[Row]:
        """Without the phone numbers."""
        return [{name: value for name, value in row.items() if name != "contact"} for row in self.holders]

    def branch_of(self, rack: Values) -> str | None:
        return self.assigned.racks.get(rack.get("branch") or "", {}).get("name")

    def contact_of(self, resource: Resource) -> str | None:
        return next(filter(None, (each["fields"].get("contact") for each in self.assigned.with_it(resource))), None)
