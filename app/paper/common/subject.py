"""Says which resource, and which of its tours, a form is about."""

from collections.abc import Iterator
from typing import NamedTuple

from app.paper.common.phrases import dotted
from app.rules.core.record import Resource, Tour, tours_of
from app.rules.core.short_code import short_code
from app.rules.resources.headcount import Teams


class Subject(NamedTuple):
    tour: Tour
    # What tells it from another of the same name.
    described: str = ""
    # The record, if this is its present tour.
    present: Resource | None = None


NOBODY = Subject({"fields": {}, "steps": []})


def each_tour(resources: list[Resource]) -> Iterator[Subject]:
    for resource in resources:
        for number, tour in enumerate(tours_of(resource), 1):
            yield Subject(tour, _described(resource, tour, number), resource if tour is resource else None)


def blank_for(resources: list[Resource]) -> Subject:
    """A blank form names the resource if only one was asked for, with or without its members."""
    tops = resources if len(resources) == 1 else Teams(resources).roots()
    if len(tops) != 1:
        return NOBODY
    *_, subject = each_tour(tops)
    return subject._replace(tour={"fields": subject.tour["fields"], "steps": []})


def _described(resource: Resource, tour: Tour, number: int) -> str:
    return dotted(
        tour["fields"].get("agency"),
        tour["fields"].get("kind"),
        short_code(resource["id"]),
        f"tour {number}" if resource["past_tours"] else "",
        "check-in voided" if resource["stage"] == "struck" else "",
    )
