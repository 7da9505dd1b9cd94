"""What `muster export` adds for the files of hours: the value of an hour, and the doubts before it writes them."""

from decimal import Decimal

import click

from app.exports import Source
from app.paper.hours.phrases import still_here_words
from app.rules.core import money
from app.sheets.cells import tidy

_VALUED = ("volunteers", "package")
_OF_HOURS = ("time", "daily-sheets", *_VALUED)


def read_value(what: str, typed: str | None) -> Decimal | None:
    """Reads `--hourly-value`, if it was given."""
    if typed is None:
        return None
    if what not in _VALUED:
        raise click.ClickException(f"--hourly-value is only for {' and '.join(_VALUED)}; not for {what}.")
    try:
        return Decimal(money.read(typed.strip(), money.PLACES["money"], "--hourly-value"))
    except ValueError as error:
        raise click.ClickException(str(error)) from None


def tell_doubts(what: str, source: Source) -> None:
    """Prints what is doubtful in the hours that this export holds, on standard error."""
    if what not in _OF_HOURS:
        return
    book = source.timebook
    doubts, lines = book.unchecked, book.lines
    if what == "volunteers":
        donated = book.donated(source.hourly_value)
        lines = donated.lines
        doubts = [doubt for doubt in book.doubts_on(lines) if doubt.unchecked]
        if not donated.lines:
            _say("No volunteer has any hours. Choose who is one at the desk, under Paperwork > Hours > Volunteers.")
        elif donated.hourly_value is None:
            _say("The hours have no value yet. Give --hourly-value, such as --hourly-value 30.50.")
    if doubts:
        _say(f"{len(doubts):,} to check. Each is marked in the file. Mend them at the desk, under Paperwork > Hours.")
    for doubt in doubts:
        _say(f"- {doubt.name}: {', '.join(doubt.unchecked).lower()}. {doubt.words}")
    for sheet in book.to_sign_again:
        _say(f"Daily sheet to sign again: {sheet.title}. {sheet.signature_words(book.zone)}")
    if here := book.still_here(lines):
        _say(f"{still_here_words(here)} They are: {', '.join(line.name for line in here.lines)}.")


def _say(line: str) -> None:
    click.echo(" ".join(tidy(line).split()), err=True)
