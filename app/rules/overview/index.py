"""Sorted keys and sums, to which each of many owners has a share that can be replaced without a recount."""

from collections import Counter
from collections.abc import Iterable, Mapping

from sortedcontainers import SortedList

Key = tuple[str, ...]
Sums = tuple[tuple[Key, int], ...]

# No entry holds it, and it sorts first. A joined key takes a third of a tuple's memory.
_BETWEEN = "\0"


class OverviewIndex:
    def __init__(self) -> None:
        self.sums: Counter[Key] = Counter()
        self._keys: SortedList[str] = SortedList()
        self._shares: dict[str, tuple[tuple[str, ...], Sums]] = {}
        self._alike: dict[Sums, Sums] = {}

    def put(self, owner: str, keys: Iterable[Key], sums: Mapping[Key, int]) -> None:
        joined, added = tuple(map(_BETWEEN.join, keys)), tuple(pair for pair in sums.items() if pair[1])
        old_keys, old_sums = self._shares.pop(owner, ((), ()))
        for key in old_keys:
            self._keys.remove(key)
        for key in joined:
            self._keys.add(key)
        for name, number in old_sums:
            self.sums[name] -= number
        for name, number in added:
            self.sums[name] += number
        if joined or added:
            self._shares[owner] = joined, self._alike.setdefault(added, added)

    def keys_of(self, owner: str) -> list[Key]:
        return [tuple(key.split(_BETWEEN)) for key in self._shares.get(owner, ((), ()))[0]]

    def count(self, *start: str) -> int:
        return len(self._places(start))

    def under(self, *start: str, part: slice = slice(None)) -> list[Key]:
        """In order, and without the parts that they start with."""
        places = self._places(start)[part]
        return [tuple(key.split(_BETWEEN)[len(start) :]) for key in self._keys[places.start : places.stop]]

    def until(self, start: str, limit: str) -> list[Key]:
        """Those whose second part is no later than the limit."""
        places = self._places((start,))
        return self.under(start, part=slice(self._keys.bisect_left(f"{start}{_BETWEEN}{limit}\1") - places.start))

    def since(self, start: str, limit: str) -> list[Key]:
        """Lists those whose second part is no earlier than the limit."""
        places = self._places((start,))
        first = self._keys.bisect_left(f"{start}{_BETWEEN}{limit}")
        return self.under(start, part=slice(first - places.start, None))

    def sums_under(self, name: str) -> Counter[str]:
        """Returns the sums whose first part is this name, by their last part. It leaves out those that are 0."""
        return Counter({key[-1]: number for key, number in self.sums.items() if key[0] == name and number})

    def _places(self, start: Key) -> range:
        joined = _BETWEEN.join(start)
        return range(self._keys.bisect_left(joined + _BETWEEN), self._keys.bisect_left(joined + "\1"))
