"""Many calls, many timers, and a timer from a wrong clock."""

from random import Random

from app.rules.core import times
from app.rules.resources.headcount import Teams
from app.rules.resources.operations import no_operations
from app.rules.roll_call import export_rows, schedule, tally
from app.rules.roll_call.past_calls import MOST_IN_SILENCE, Answers
from tests.roll_call.test_tally import EAST, answer, line
from tests.support.cast import at
from tests.support.days import RACKS, day, folded


def setting(stamp, minutes=None, rack=None):
    return {"at": stamp, "by": "Nell", "rack": rack, "rack_name": rack and "East", "minutes": minutes}


def random_schedule(random):
    operations = no_operations()
    for minute in sorted(random.sample(range(2000), 12)):
        rack = random.choice((None, EAST))
        if random.random() < 0.6:
            operations["timers"].append(setting(at(minute + random.random()), random.choice((0, 5, 30, 400)), rack))
        else:
            operations["roll_calls"].append(setting(at(minute), rack=rack))
            if random.random() < 0.3:
                operations["ended"][at(minute)] = at(minute + 3)
    return operations


def test_the_open_calls_and_the_latest_are_those_of_the_whole_schedule():
    random, opened = Random(7), 0
    for _ in range(60):
        operations = random_schedule(random)
        every = schedule.calls(operations, at(2100), every=True)
        assert set(schedule.calls(operations, at(2100))) <= set(every)
        assert schedule.open_calls(operations, at(2100)) == [call for call in every if call.until is None]
        opened += len(schedule.open_calls(operations, at(2100)))
    assert opened > 40


def test_a_poll_works_out_one_start_however_often_the_timer_was_changed(monkeypatch):
    operations = no_operations()
    operations["timers"] = [setting(at(60 * hour), 5 + hour % 2) for hour in range(200)]
    asked, start = [], schedule.Timer.start
    monkeypatch.setattr(schedule.Timer, "start", lambda timer, turn: asked.append(turn) or start(timer, turn))
    assert [call.started for call in schedule.open_calls(operations, at(60 * 199 + 13))] == [at(60 * 199 + 12)]
    assert asked == [2]


def test_a_timer_stamped_in_2000_is_exported_with_its_silence_in_one_row():
    operations = no_operations()
    operations["timers"] = [setting("2000-01-01T00:00:00.000000Z", 5)]
    _, *rows, silence = export_rows.rows("UTC", [line("Ana", answer(12))], operations, at(21))
    assert silence[2:4] == ["All who were due", "No answer to 2,788,195 timed calls, the last at Jul 04 13:55"]
    assert [row[3] for row in rows] == ["No answer", "No answer", "Accounted for", "No answer", "No answer"]


def test_a_short_silence_has_a_row_for_each_call():
    operations = no_operations()
    operations["timers"] = [setting(at(0), 5)]
    rows = export_rows.rows("UTC", [line("Ana")], operations, at(5 * (MOST_IN_SILENCE + 1)))
    assert [row[0] for row in rows[1:]] == [times.wall_clock(at(5 * n), "UTC") for n in range(1, MOST_IN_SILENCE + 2)]


def test_a_call_is_given_only_its_own_answers():
    ana = line("Ana", *(answer(10 * number + 1) for number in range(200)))
    steps = Answers(ana).for_call(tally.Call(at(500), "Nell", None, None, at(510)))["steps"]
    assert [(step["kind"], step["at"]) for step in steps] == [("checked_in", at(0)), ("accounted_for", at(501))]


def test_leaving_out_the_other_answers_changes_no_result():
    def outcome(resources, call):
        result = tally.take(Teams(resources), call, RACKS)
        lines = [(each.resource["id"], each.status, each.expected, each.answer) for each in result.lines]
        return lines, result.unaccounted, {key: change.words for key, change in result.changes.items()}

    random, shortened = Random(11), 0
    for _ in range(150):
        resources = folded(day(random, length=60).entries)
        for minute in range(0, 700, 100):
            call = tally.Call(at(minute), "Nell", random.choice((None, *RACKS)), None, at(minute + 100))
            given = [Answers(each).for_call(call) for each in resources]
            shortened += given != resources
            assert outcome(given, call) == outcome(resources, call)
    assert shortened > 30
