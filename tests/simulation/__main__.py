"""Longer runs: `python -m tests.simulation 1 2 3`."""

import os
import signal
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from tests.simulation.story import simulate


@click.command()
@click.argument("seeds", type=int, nargs=-1, required=True)
@click.option("--rounds", default=3, show_default=True, help="Each has a backup, three kills and two restores.")
@click.option("--steps", default=25, show_default=True, help="What the phones do between one of those and the next.")
def main(seeds, rounds, steps):
    """Run the simulation once for each seed. Exits with 1 if any finds a fault."""
    # The run must never touch a real server's database or backups.
    for setting in [name for name in os.environ if name.startswith("MUSTER_")]:
        del os.environ[setting]
    # So that `timeout` and `kill` stop its server too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    raise SystemExit(int(sum(run(seed, rounds, steps) for seed in seeds) > 0))


def run(seed, rounds, steps):
    began = time.monotonic()
    with TemporaryDirectory() as folder:
        outcome = simulate(Path(folder), seed, rounds, steps)
    click.echo(f"Seed {seed}: {len(outcome.faults)} faults in {time.monotonic() - began:.0f} s")
    for line in [*(f"{count:7,} {what}" for what, count in sorted(outcome.tally.items())), *outcome.faults]:
        click.echo(line)
    return len(outcome.faults)


main()
