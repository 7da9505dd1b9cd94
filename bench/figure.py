"""One line of the results."""

import time
from collections.abc import Callable
from statistics import quantiles
from typing import NamedTuple


class Figure(NamedTuple):
    work: str
    ours: str
    beside: str
    result: str
    target: str
    met: bool

    def row(self) -> str:
        return "| " + " | ".join([*self[:5], "Yes" if self.met else "**No**"]) + " |"


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def p95(seconds: list[float]) -> float:
    return quantiles(seconds, n=20)[-1]


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.{1 if seconds < 0.1 else 0}f} ms"
