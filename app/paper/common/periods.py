"""Finds the operational period that a moment falls in."""

from bisect import bisect_right

from app.rules.resources.operations import Period


def period_at(periods: list[Period], stamp: str) -> Period | None:
    """None before the first. A period has its start, and not its end."""
    begun = bisect_right(periods, stamp, key=lambda period: period.start)
    return periods[begun - 1] if begun else None
