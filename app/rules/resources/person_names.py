"""A person's typed name, with or without their rank. `pwa/src/rules/person-names.ts` is its twin."""

import json
import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from app.rules.core.search import plain
from app.rules.resources.spelling import words_of

_Value = TypeVar("_Value")
_SHORT_FORMS: dict[str, list[str]] = json.loads(Path(__file__).with_name("ranks.json").read_text(encoding="utf-8"))
_RANKS = {word: rank for rank, short_forms in _SHORT_FORMS.items() for word in (rank, *short_forms)}


def without_rank(name: str) -> list[str]:
    """Divides a name into plain words, and leaves out a rank before it."""
    return list(_parts(name)[1])


def same_person(one: str, other: str) -> bool:
    """Tells whether two names are the same but for a rank. `Capt. Sam Lee` is `Sam Lee`, and is not `Lt. Sam Lee`."""
    if plain(one) == plain(other):
        return bool(plain(one))
    (one_rank, one_words), (other_rank, other_words) = _parts(one), _parts(other)
    return "".join(one_words) == "".join(other_words) and (one_rank <= other_rank or other_rank <= one_rank)


def one_named(name: str, by_name: Mapping[str, _Value]) -> _Value | None:
    """Looks a person up by name; or else by the one name that differs from theirs only by a rank."""
    exact = [value for known, value in by_name.items() if plain(known) == plain(name)]
    if exact:
        return exact[-1]
    alike = [value for known, value in by_name.items() if same_person(known, name)]
    return alike[0] if len(alike) == 1 else None


@lru_cache(maxsize=1024)
def _parts(name: str) -> tuple[frozenset[str], tuple[str, ...]]:
    """Splits a name into the words of its rank and the rest. `Chief 2` and `Division A` stay whole."""
    words = words_of(name)
    rank = set()
    while len(words) > 1 and words[0] in _RANKS:
        rank.add(_RANKS[words.pop(0)])
    if re.search("[0-9]|^.$", "".join(words)):
        return frozenset(), tuple(words_of(name))
    return frozenset(rank), tuple(words)
