"""Tells whether two names may be one, written in two ways. `pwa/src/rules/spelling.ts` is its twin."""

import re
from collections import Counter
from collections.abc import Sequence

from rapidfuzz.distance import OSA

from app.rules.core.search import plain

# Letters that are written for one another: Katherine and Catherine, Smith and Smyth, Gonzales and Gonzalez.
_SOUND_ALIKE = str.maketrans("cyz", "kis")
# A number, a Roman numeral, or one or two letters: what tells Engine 12 from Engine 13, and Crew A from Crew B.
_DESIGNATOR = re.compile(r".*[0-9].*|[ivx]+|..?")
# In a shorter word another letter makes another name: Mark and Mary, Dan and Don.
_LONG_WORD = 6


def words_of(name: str) -> list[str]:
    """Divides a name into plain words."""
    words = [plain(word) for word in re.split(r"[\s,./-]+", name)]
    return [word for word in words if word]


def are_alike(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether two names have the same words in any order, but for an initial and a slip in one word of several."""
    if not one or not other:
        return False
    if "".join(one) == "".join(other):
        return True
    if len(one) != len(other):
        one, other = _without_initial(one), _without_initial(other)
    if len(one) != len(other) or len(one) < 2 or _numbers(one) != _numbers(other):
        return False
    only_in_one = list((Counter(one) - Counter(other)).elements())
    only_in_other = list((Counter(other) - Counter(one)).elements())
    if not only_in_one:
        return True
    return len(only_in_one) == 1 and is_a_slip(only_in_one[0], only_in_other[0])


def is_a_slip(one: str, other: str) -> bool:
    """Whether two plain words differ by a letter that is dropped, swapped with the next or mistaken for another."""
    if _DESIGNATOR.fullmatch(one) or _DESIGNATOR.fullmatch(other):
        return False
    short, long = sorted((_as_it_sounds(one), _as_it_sounds(other)), key=len)
    if short == long:
        return True
    if short[0] != long[0] or OSA.distance(short, long) > 1:
        return False
    if len(short) < len(long):
        # Daniel is not Daniela.
        return long != f"{short}a"
    if sorted(short) == sorted(long):
        return True
    # Nor is Roberto Roberta.
    return len(short) >= _LONG_WORD and short[-1] == long[-1]


def keys_of(words: Sequence[str]) -> list[str]:
    """Lists keys of which any two names that are alike share at least one, and most other names none."""
    keys = ["".join(words)]
    if len(words) > 1:
        for position, word in enumerate(words):
            if not _numbers([word]):
                others = sorted([*words[:position], *words[position + 1 :]])
                keys.append(" ".join([*others, _as_it_sounds(word)[0]]))
    shorter = _without_initial(words)
    if len(shorter) < len(words):
        keys += keys_of(shorter)
    return list(dict.fromkeys(keys))


def _without_initial(words: Sequence[str]) -> Sequence[str]:
    """Leaves out the one lone letter of a name such as `Dana R Sample`."""
    others = [word for word in words if not re.fullmatch("[a-z]", word)]
    if len(others) == len(words) - 1 and len(others) > 1 and not _numbers(words):
        return others
    return words


def _numbers(words: Sequence[str]) -> list[str]:
    return [word for word in words if re.search("[0-9]", word)]


def _as_it_sounds(word: str) -> str:
    return word.translate(_SOUND_ALIKE)
