"""One sheet as it is being printed: what every block of its layout is drawn from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from app.paper.kit.pages import Stationery, when
from app.paper.kit.text import Piece
from app.rules.iap.sheet import Sheet

# Gives a stored picture by its id, or None if the server does not have it.
Pictures = Callable[[str], bytes | None]
Line = dict[str, Any]


@dataclass(frozen=True)
class Printing:
    sheet: Sheet
    stationery: Stationery
    photo: Pictures

    @property
    def zone(self) -> str:
        return self.stationery.incident.zone

    def text(self, field: str) -> str:
        return str(self.sheet.values.get(field, ""))

    def lines(self, field: str) -> list[Line]:
        """Without those that were added and left empty."""
        return [line for line in self.sheet.values.get(field, []) if line]

    def when(self, stamp: str | None) -> str:
        return when(stamp, self.zone)


# One or more of a form's numbered blocks.
Part = Callable[[Printing], Sequence[Piece]]
