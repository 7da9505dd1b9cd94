"""Reads the steps that issue property: which are still out, and which name one numbered item.

The search needs this much of `demob/lent_property.py`. `pwa/src/rules/issued-items.ts` is its twin.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from app.rules.core.record import Step

# `3`, `x3`, `3x`, `3 lengths` and `100ft`, or words with no digit, such as `a few`.
_A_QUANTITY = re.compile(
    r"(x ?)?[1-9][0-9]?( ?x)?|[1-9][0-9]{0,3}( [a-z]{2,}[a-z. ]*|ft|ea|pcs)|[^0-9]*", re.IGNORECASE | re.ASCII
)


def property_out(steps: Sequence[Step]) -> list[Step]:
    """Lists the steps that issued property which is neither returned nor accounted for."""
    issues = [step for step in steps if step["kind"] == "property_issued"]
    if not issues:
        return issues
    settled = {step["data"]["issue"] for step in steps if step["kind"] == "property_settled"}
    return [issue for issue in issues if issue["id"] not in settled]


def serial_number(data: Mapping[str, Any]) -> str:
    """Returns the number of the one item that was issued, as it was written; empty if it has none.

    Beside a `quantity` of one, `number` is a serial number. With no `quantity` it may be either, and its look decides.
    """
    number = str(data.get("number", ""))
    if "quantity" in data:
        return number if data["quantity"] == 1 else ""
    return "" if _A_QUANTITY.fullmatch(number) else number
