"""What an ICS 215 needs, less what has been requested and has yet to arrive."""

from collections import Counter

from app.rules.iap.known import Values
from app.rules.iap.worksheet import kind_and_type, meets
from app.rules.ordering.flags import type_number
from app.rules.ordering.mobilization import Request


def still_needed(totals: list[Values], requests: list[Request]) -> tuple[Counter[str], Counter[tuple[str, str]]]:
    """What is left of each kind, and what was taken off by kind and request number. The strictest need goes first."""
    needed, coming = Counter({total["kind"]: total["need"] for total in totals}), Counter[tuple[str, str]]()
    strictest_first = sorted(needed, key=lambda kind: type_number(kind_and_type(kind)[1]) or 99)
    for request in (each for each in requests if each.verdict != "denied"):
        for line in request.lines:
            awaited = line.awaited
            for kind in (each for each in strictest_first if meets(line.wanted, each)):
                taken = min(awaited, needed[kind])
                awaited -= taken
                needed[kind] -= taken
                coming[kind, request.fields["number"]] += taken
    return +needed, +coming
