"""What an ICS 215 needs, less what has been requested and has yet to arrive."""

from collections import Counter

from app.rules.iap.known import Values
from app.rules.iap.wanted import kind_and_type, meets
from app.rules.ordering.flags import type_number
from app.rules.ordering.mobilization import Request

# A need that names no type sorts after every one that does.
_ANY_TYPE = 99


def still_needed(totals: list[Values], requests: list[Request]) -> tuple[Counter[str], Counter[tuple[str, str]]]:
    """Returns how many of each kind are left to request, and how many are coming, by kind and request number.

    What is coming goes to the strictest need that it meets first. Neither count holds a zero.
    """
    needed = Counter({total["kind"]: total["need"] for total in totals})
    coming: Counter[tuple[str, str]] = Counter()
    strictest_first = sorted(needed, key=_type_needed)
    for request in requests:
        if request.verdict == "denied":
            continue
        for line in request.lines:
            awaited = line.awaited
            for kind in strictest_first:
                if meets(line.wanted, kind):
                    taken = min(awaited, needed[kind])
                    awaited -= taken
                    needed[kind] -= taken
                    coming[kind, request.fields["number"]] += taken
    # A Counter's unary plus drops its zeros.
    return +needed, +coming


def _type_needed(kind: str) -> int:
    _, type_ = kind_and_type(kind)
    return type_number(type_) or _ANY_TYPE
