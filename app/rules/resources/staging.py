"""What waits in the staging areas."""

from app.rules.core.record import Resource
from app.rules.resources.board import Racks
from app.rules.resources.headcount import Teams


def overview_sums(teams: Teams, resource: Resource, racks: Racks) -> dict[tuple[str, ...], int]:
    """Returns what this resource adds to the overview's counts of what is available."""
    return {}
