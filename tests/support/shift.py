"""A made-up day of work: racks, periods, shifts and logs. Minute 0 is 08:00 on the incident's clock."""

from dataclasses import replace

from app.paper.kit.preparer import Preparer
from app.rules.resources.operations import no_operations
from tests.support.cast import SCRAWL, at, author, entry, record, subject
from tests.support.scene import DRILL, arrival, at_their_limits, filled

CLERK = author("resources demob recorder", "Łukasz Wrona")


def did(name, kind, minute, /, **data):
    return entry(CLERK, kind, minute, subject(name), **data)


def noted(name, minute, words, **data):
    return did(name, "activity_noted", minute, activity=words, **data)


def signed(name, minute, by="Ana Nguyễn"):
    return did(name, "ics214_signed", minute, signed_by=by, position="Engine Boss", signature=SCRAWL)


def moved(name, minute, rack, status="assigned", **data):
    return did(name, "status_changed", minute, status=status, rack=subject(rack), rack_name=rack, **data)


def worked(name, start, end):
    return did(name, "shift_worked", end, start=at(start), end=at(end))


def laid_out(racks=None, hours=None, start=0):
    """`racks` gives each name's kind."""
    made = {subject(n): {"name": n, "kind": k, "branch": None, "removed": None} for n, k in (racks or {}).items()}
    return no_operations() | {"racks": made, "periods": [(at(start), hours)] if hours else []}


def extreme(pattern):
    """The arguments of a form, with every typed field at its limit."""
    long, rack = filled(pattern, 200), filled(pattern, 60).strip()
    engine = record(
        arrival("Engine 12", **at_their_limits(pattern), vehicle=True, personnel=9999),
        moved("Engine 12", 5, rack, "rest", back_at=at(900)),
        noted("Engine 12", 10, filled(pattern, 2000)),
        worked("Engine 12", 0, 15),
        entry(author("leader", long), "ics214_signed", 20, signed_by=long[1:], position=long),
    )
    rider = record(arrival("Ana", **at_their_limits(pattern), aboard="Engine 12"))
    incident = replace(DRILL, name=filled(pattern, 100), number=filled(pattern, 60))
    return incident, [engine, rider], laid_out({rack: "division"}, 12), Preparer(long, long, at(600))
