"""Money is kept as decimal text, so that no sum meets a binary fraction."""

import re
from decimal import Decimal

# Decimal places, by the shape of a field. A rate may be $0.655 a mile.
PLACES = {"money": 2, "rate": 4}
_AMOUNT = re.compile(r"\$? ?([0-9]{1,3}(?:,[0-9]{3}){1,2}|[0-9]{0,9})(?:\.([0-9]*))?")


def read(typed: object, places: int, label: str) -> str:
    """Returns a typed amount as it is stored: `$1,204.5` is `1204.50`.

    `12,50` is refused, since it could be twelve dollars or twelve hundred.
    """
    match = _AMOUNT.fullmatch(str(typed)) if type(typed) in (str, int, float) else None
    if match:
        dollars = match[1].replace(",", "")
        fraction = match[2] or ""
        cents = fraction.rstrip("0")
        if (dollars or fraction) and len(cents) <= places:
            return f"{int(dollars or 0)}.{cents.ljust(2, '0')}"
    raise ValueError(f"{label} must be an amount such as 12.50, with at most {places} decimal places.")


def show(amount: str | Decimal) -> str:
    return f"${Decimal(amount):,f}"
