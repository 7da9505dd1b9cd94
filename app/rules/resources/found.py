"""Who was reported missing, and later found."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from app.rules.core.record import Resource, Step, every_step, name_of, steps_of
from app.rules.resources.progress import report_after


@dataclass(frozen=True)
class Found:
    """Its names are those of the JSON export, which programs read."""

    name: str
    missing_at: str
    found_at: str


class Absence(NamedTuple):
    # The first report, if there were several before it was found.
    report: Step
    # None while it is still missing.
    finding: Step | None

    def overlaps(self, start: str, end: str) -> bool:
        """Whether it was missing at any time between these."""
        return self.report["at"] < end and (self.finding is None or self.finding["at"] >= start)


def absences_of(resource: Resource) -> list[Absence]:
    """Lists each time that it was reported missing, in all its tours, oldest first."""
    found: list[Absence] = []
    standing = None
    for answer in steps_of(every_step(resource), "accounted_for"):
        following = report_after(standing, answer)
        if following and not standing:
            found.append(Absence(following, None))
        elif standing and not following:
            found[-1] = Absence(found[-1].report, answer)
        standing = following
    return found


def everyone_found(resources: Iterable[Resource]) -> list[Found]:
    """Lists each time that one was found, in the order of the reports."""
    listed = []
    for resource in resources:
        for report, finding in absences_of(resource):
            if finding:
                listed.append(Found(name_of(resource), report["at"], finding["at"]))
    return sorted(listed, key=lambda each: each.missing_at)
