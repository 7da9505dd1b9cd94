"""A table whose rows are planned shifts, each a `day`, a `start` and an `end`. They are read as any other times are."""

from typing import Any

from app.desk.common import context
from app.desk.common.time_input import AskingField
from app.rules.core import typed_time
from app.rules.core.field import Field, Timing
from app.rules.core.typed_time import Reading, Typed
from app.rules.engine.declaration import declared_field
from app.store import clock

_START = Field("start", "Start", "time", direction="ahead", timing=Timing(usual_days=30))
_END = Field(
    "end",
    "End",
    "time",
    direction="ahead",
    timing=Timing(after="start", other="the start", longest_hours=16, usual_days=30),
)


class TimedRows(AskingField):
    """What any table does about its times. One with no clock in it does nothing."""

    data: list[dict[str, str]]

    def has_times(self) -> bool:
        return any(column.shape == "clock" for column in self.declared.columns)

    def pre_validate(self, form: Any) -> None:
        """Holds the form back until the doubtful times of its new rows are confirmed."""
        now, stored, asked = clock.now(), [_typed(row) for row in self.default or []], []
        for number, row in enumerate(self.data if self.has_times() else [], 1):
            if _typed(row) in stored:
                continue
            for field, reading in _readings(row):
                zone = context.incident().zone
                found = typed_time.doubts(field, reading, [], now, zone)
                if found:
                    asked.append(f"Row {number}: {typed_time.question(field, reading, found, now, zone)}")
                    break
        self.ask(" ".join(asked))

    def understood(self) -> str:
        """Says, a line for each row, which days and length it understands."""
        now, zone, lines = clock.now(), context.incident().zone, []
        for number, row in enumerate(self.data, 1):
            words = [typed_time.understood(field, reading, now, zone) for field, reading in _readings(row)]
            if words:
                lines.append(f"Row {number}: {', to '.join(words)}")
        return "\n".join(lines)

    def for_the_script(self) -> dict[str, Any]:
        """Returns what the page needs to say the same while the times are typed."""
        fields = [declared_field(_START), declared_field(_END)]
        return {"name": self.name, "fields": fields, "now": clock.now(), "zone": context.incident().zone}


def _typed(row: dict[str, str]) -> dict[str, Typed]:
    return {"start": Typed(row.get("start", ""), row.get("day", "")), "end": Typed(row.get("end", ""))}


def _readings(row: dict[str, str]) -> list[tuple[Field, Reading]]:
    """Reads a row's start and end, as far as they are given. The table itself reports a mistake."""
    found: list[tuple[Field, Reading]] = []
    for field in (_START, _END) if row.get("day") else ():
        try:
            reading = typed_time.read(field, _typed(row), clock.now(), context.incident().zone)
        except ValueError:
            break
        if reading:
            found.append((field, reading))
    return found
