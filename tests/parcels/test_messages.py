"""An ICS 213 goes by runner, and the runner cannot read it."""

import json

from app.rules.core.documents import new_id


def test_a_message_and_word_of_its_delivery_go_by_a_runner_who_reads_neither(phone, logged):
    gate, walt, runner = phone("recorder"), phone("supply", "Walt"), phone("command documentation recorder time")
    gate.do("message_sent", new_id("message"), to="supply", subject="Lighting", message="A tower, please.")

    def carry_from(other):
        handed = other.handOver()["text"]
        assert "tower" not in json.dumps(runner.receive(handed))
        assert runner.deliver(handed) == [("recorded", None)]

    def carry_to(other):
        news = runner.news_for(other)
        runner.receive(news)
        other.receive(news)
        return other.stored("messages")[0]

    carry_from(gate)
    assert carry_to(walt)["message"] == "A tower, please."
    assert carry_to(gate)["delivered"] == []
    carry_from(walt)
    assert [each["by"] for each in carry_to(gate)["delivered"]] == ["Walt"]
    assert runner.stored("messages") == []
    assert len(logged("message_delivered")) == 1
