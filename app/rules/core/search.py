"""Finds a resource by name, number or short code, however it is typed."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from app.rules.core.record import Step
from app.rules.core.short_code import read_code, short_code

SEARCHED = ("name", "order_number", "agency", "kind", "leader", "assignment", "home_unit")
_IDENTIFIERS = ("member_id", "call_sign", "plate")
# Letters that Unicode does not take apart, as they are typed on a keyboard that lacks them.
_RESPELLED = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "ß": "ss", "æ": "ae", "œ": "oe", "þ": "th", "ς": "σ"}
)


def plain(text: str) -> str:
    """`E-12` and `e 12` are both `e12`; `Nguyễn` is `nguyen`."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.lower()).translate(_RESPELLED)))


def matches(query: str, subject: str, fields: dict[str, Any], steps: Sequence[Step] = ()) -> bool:
    """Give it only the fields that the searcher may read. `steps` add the plates that inspections noted."""
    if read_code(query) == read_code(short_code(subject)):
        return True
    texts = [fields.get(name, "") for name in (*SEARCHED, *_IDENTIFIERS)]
    texts += fields.get("extra", {}).values()
    texts += [step["data"].get("license", "") for step in steps if step["kind"] == "inspected"]
    values = [plain(str(text)) for text in texts if text] or [""]
    if any(plain(query) in value for value in values):
        return True
    words = [word for word in map(plain, query.split()) if word]
    # A lone letter is the start of a number such as `e 12`, and would match nearly anything as a word.
    return all((len(word) > 1 or word.isdigit()) and any(word in value for value in values) for word in words)


def natural(text: str) -> str:
    """A sort key that puts `E-2` before `E-10`."""
    return plain(re.sub(r"\d+", lambda digits: digits[0].zfill(8), text))
