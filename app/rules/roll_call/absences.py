"""Each time that a resource was reported missing, with the answer that found it."""

from typing import NamedTuple

from app.rules.core.record import Resource, Step, every_step, steps_of
from app.rules.resources.progress import report_after
from app.rules.roll_call.schedule import Call


class Absence(NamedTuple):
    # The first report, if there were several before it was found.
    report: Step
    # None while it is still missing.
    finding: Step | None

    def overlaps(self, call: Call) -> bool:
        """Whether it was missing at any time during the call."""
        return self.report["at"] < call.end and (self.finding is None or self.finding["at"] >= call.started)


def absences_of(resource: Resource) -> list[Absence]:
    """Lists its absences in all its tours, oldest first."""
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
