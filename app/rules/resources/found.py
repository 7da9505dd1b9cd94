"""Who was reported missing, and later found."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from app.rules.core.record import Resource, Step, every_step, name_of, steps_of
from app.rules.resources.progress import report_after


@dataclass(frozen=True)
class Found:
    """Its names are those of the JSON export, which programs read."""

    name: str
    missing_at: str
    found_at: str


def findings(resource: Resource) -> Iterator[tuple[Step, Step]]:
    """Yields each first report that it was missing, with the answer that found it."""
    standing: Step | None = None
    first_report: Step | None = None
    for answer in steps_of(every_step(resource), "accounted_for"):
        standing = report_after(standing, answer)
        if standing:
            first_report = first_report or standing
        elif first_report:
            yield first_report, answer
            first_report = None


def everyone_found(resources: Iterable[Resource]) -> list[Found]:
    """Lists each time that one was found, in the order of the reports."""
    listed = []
    for resource in resources:
        listed += [Found(name_of(resource), report["at"], answer["at"]) for report, answer in findings(resource)]
    return sorted(listed, key=lambda each: each.missing_at)
