"""Finds a resource by name, number or short code, however it is typed."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from app.rules.core.issued_items import property_out, serial_number
from app.rules.core.record import Step
from app.rules.core.resource_fields import ResourceFields
from app.rules.core.short_code import read_code, short_code

SEARCHED = ("name", "order_number", "agency", "kind", "leader", "assignment", "home_unit")
_IDENTIFIERS = ("member_id", "call_sign", "plate")
# Letters that Unicode does not take apart, as they are typed on a keyboard that lacks them.
_RESPELLED = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "ß": "ss", "æ": "ae", "œ": "oe", "þ": "th", "ς": "σ"}
)


# Placing each of thousands of resources asks again for the names of the same few racks.
@lru_cache(maxsize=1024)
def plain(text: str) -> str:
    """Reduces text to bare letters and digits: `E-12` and `e 12` are both `e12`, and `Nguyễn` is `nguyen`."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.lower()).translate(_RESPELLED)))


def matches(
    query: str, subject: str, fields: ResourceFields, steps: Sequence[Step] = (), by_assignment: bool = True
) -> bool:
    """Whether a search finds this resource.

    Give it only the fields that the searcher may read. `steps` add the plates that inspections noted, and the numbers
    of the property that it has. `by_assignment` is false for one that has left the assignment that it checked in with.
    """
    if read_code(query) == read_code(short_code(subject)):
        return True
    if any(_finds_item(query, issue) for issue in property_out(steps)):
        return True
    texts = [fields.get(name, "") for name in (*SEARCHED, *_IDENTIFIERS) if by_assignment or name != "assignment"]
    texts += fields.get("extra", {}).values()
    texts += [step["data"].get("license", "") for step in steps if step["kind"] == "inspected"]
    values = [plain(str(text)) for text in texts if text] or [""]
    if any(plain(query) in value for value in values):
        return True
    for typed in query.split():
        word = plain(typed)
        # A lone letter is the start of a number such as `e 12`, and would match nearly anything as a word.
        if len(word) == 1 and not word.isdigit():
            return False
        if not any(word in value for value in values):
            return False
    return True


def _finds_item(query: str, issue: Step) -> bool:
    """Whether it is the item's number, or a telling part of it. `12` must not bury Engine 12 among radios."""
    wanted, number = plain(query), plain(serial_number(issue["data"]))
    if not number:
        return False
    if wanted in (number, plain(issue["data"]["item"]) + number):
        return True
    return len(wanted) >= 3 and re.search("[0-9]", wanted) is not None and wanted in number


def natural(text: str) -> str:
    """Returns a sort key that puts `E-2` before `E-10`."""
    return plain(re.sub(r"\d+", lambda digits: digits[0].zfill(8), text))
