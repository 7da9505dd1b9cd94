"""Those who are simply still at work. Their hours run to now, which is no doubt, but is said before printing."""

from dataclasses import dataclass

from app.rules.hours.day_lines import DayLine


@dataclass(frozen=True)
class StillHere:
    # The open line of each.
    lines: list[DayLine]

    @property
    def label(self) -> str:
        presences = {line.presence for line in self.lines}
        if presences == {"remote"}:
            return "Still working remotely"
        return "Still on site or remote" if "remote" in presences else "Still on site"

    @property
    def people(self) -> int:
        return sum(line.people or 0 for line in self.lines)

    @property
    def vehicles(self) -> int:
        return sum(line.worked.is_vehicle for line in self.lines)

    @property
    def uncounted(self) -> int:
        return sum(line.people is None for line in self.lines)
