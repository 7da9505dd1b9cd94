"""A value that changes at known times."""

from bisect import bisect_right
from typing import Generic, TypeVar

Value = TypeVar("Value")


class Track(Generic[Value]):
    """Give it its values in order of time. Each holds until the next."""

    def __init__(self, at_first: Value) -> None:
        self.times: list[str] = []
        self._values = [at_first]

    def set(self, at: str, value: Value) -> None:
        if value != self._values[-1]:
            self.times.append(at)
            self._values.append(value)

    def at(self, time: str) -> Value:
        return self._values[bisect_right(self.times, time)]
