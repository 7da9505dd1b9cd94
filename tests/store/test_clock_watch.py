"""The watch sees the clock being set, and takes nothing else for that."""

from datetime import timedelta
from itertools import chain, repeat

import pytest

from app.rules.core import times
from app.store import clock
from app.store.timekeeping import watch
from tests.support.cast import at


def test_a_process_that_stalls_between_its_two_readings_sees_no_jump(monkeypatch):
    class Noon:
        @staticmethod
        def now(_zone):
            return noon

    noon = times.instant(at(0))
    timer = chain([100.0], repeat(400.0))
    monkeypatch.setattr(clock, "datetime", Noon)
    monkeypatch.setattr(clock, "_steady_seconds", lambda: next(timer))
    assert clock.setting() == noon.timestamp() - 400


def test_time_that_passes_is_no_jump(store, clocks):
    clocks.wait(days=400)
    assert watch.latest_jump() is None
    clocks.error -= timedelta(seconds=30)
    assert watch.latest_jump().seconds == pytest.approx(-30, abs=2)
