"""Twenty phones and a real server, through every mishap. `docs/simulation.md` has the longer runs."""

from tests.simulation.story import simulate


def test_no_saved_entry_is_lost_or_doubled_and_every_phone_ends_equal_to_the_server(tmp_path):
    outcome = simulate(tmp_path, seed=1, rounds=1, steps=12)
    assert outcome.faults == []
    assert outcome.tally["phones"] == 20
