"""One activation of the plan, from the request for it to its end."""

from dataclasses import dataclass
from typing import Any

from app.rules.core.record import Document, Step, last
from app.rules.core.times import NEVER

STATES = {"asked": "Asked for", "refused": "Not activated", "active": "Active", "ended": "De-activated"}


@dataclass(frozen=True)
class Activation:
    document: Document

    @property
    def id(self) -> str:
        return self.document["id"]

    @property
    def fields(self) -> dict[str, Any]:
        return self.document["fields"]

    @property
    def decision(self) -> Step | None:
        return last(self.document["steps"], "activated", "activation_refused")

    @property
    def ending(self) -> Step | None:
        return last(self.document["steps"], "deactivated")

    @property
    def state(self) -> str:
        """Returns a key of STATES."""
        if self.decision is None:
            return "asked"
        if self.decision["kind"] != "activated":
            return "refused"
        return "ended" if self.ending else "active"

    def covers(self, at: str) -> bool:
        """Tells whether the plan was active at this time, under this activation."""
        if self.decision is None or self.state == "refused":
            return False
        began: str = self.decision["data"]["decided_at"]
        # The time is typed to the minute, so the end is when it was recorded.
        ended = self.ending["at"] if self.ending else NEVER
        return began <= at < ended
