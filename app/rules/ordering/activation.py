"""One activation of the plan, from the request for it to its end."""

from dataclasses import dataclass
from typing import Any

from app.rules.core.record import Document, Step, last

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
        if self.decision is None:
            return "asked"
        return "refused" if self.decision["kind"] != "activated" else "ended" if self.ending else "active"

    def covers(self, at: str) -> bool:
        if self.decision is None or self.state == "refused":
            return False
        # The time is typed to the minute, so the end is when it was recorded.
        return bool(self.decision["data"]["decided_at"] <= at < (self.ending["at"] if self.ending else "9"))
