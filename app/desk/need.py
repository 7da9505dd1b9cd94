"""One thing that needs a person, with its remedy."""

from dataclasses import dataclass, field
from typing import Any

from flask import url_for

from app.desk.permissions import may_open
from app.rules.record import Resource


@dataclass
class Need:
    what: str
    remedy: str
    resource: Resource | None = None
    symbol: str = "flag"
    links: list[tuple[str, str]] = field(default_factory=list)
    grave: bool = False

    def at(self, label: str, endpoint: str, **values: Any) -> "Need":
        """Adds a button, if this account may follow it."""
        if may_open(endpoint):
            self.links.append((label, url_for(endpoint, **values)))
        return self
