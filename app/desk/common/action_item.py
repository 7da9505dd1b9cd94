"""One thing that needs a person, with its remedy."""

from dataclasses import dataclass, field
from typing import Any

from flask import url_for

from app.desk.common.permissions import may_open
from app.rules.core.record import Resource
from app.rules.resources.headcount import Teams


@dataclass
class Need:
    what: str
    remedy: str
    resource: Resource | None = None
    symbol: str = "flag"
    links: list[tuple[str, str]] = field(default_factory=list)
    grave: bool = False
    # Those of its resource's family, among whom is the number to call.
    teams: Teams | None = None

    def among(self, teams: Teams) -> "Need":
        self.teams = teams
        return self

    def at(self, label: str, endpoint: str, **values: Any) -> "Need":
        """Adds a button, if this account may follow it."""
        if may_open(endpoint):
            self.links.append((label, url_for(endpoint, **values)))
        return self
