"""Runs the benchmarks that are named, or all of them, and prints a table."""

import os
import platform
import sqlite3
from importlib import import_module

import click

BENCHMARKS = (
    "ingest",
    "idle",
    "history",
    "download",
    "roll_call",
    "first_load",
    "scanner",
    "saving",
    "growth",
    "printing",
    "size",
)


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(BENCHMARKS))
def main(names: tuple[str, ...]) -> None:
    versions = f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}"
    click.echo(f"{os.cpu_count()} cores, {platform.system()} on {platform.machine()}, {versions}\n")
    click.echo("| Work | Muster | Beside | Result | Target | Met |\n|---|---|---|---|---|---|")
    for name in names or BENCHMARKS:
        for figure in import_module(f"bench.{name}").measure():
            click.echo(figure.row())


main()
