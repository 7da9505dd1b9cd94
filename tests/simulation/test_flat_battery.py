"""A phone whose clock has gone back to 1970."""

import time

from tests.parcels.conftest import nodes, phone  # noqa: F401
from tests.support.cast import ANA


def test_a_phone_whose_clock_was_reset_can_still_hand_over(phone):  # noqa: F811
    gate, runner = phone("recorder"), phone("member")
    gate.hear(gate.post("sync").json, -time.time() * 1000)
    gate.do("checked_in", ANA, name="Ana Ito")
    assert runner.receive(gate.handOver()["text"])[0]["outcome"] == "taken"
