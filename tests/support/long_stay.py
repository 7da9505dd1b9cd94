"""One made-up person's long history, and the entries that might come after it."""

from uuid import uuid4

from app.rules.core import times

_DAY = ("shift_started", "shift_ended", "went_off_site", "back_on_site")
_START = "2026-05-01T06:00:00.000000Z"


def _entry(kind, subject, at, /, **data):
    return {"id": str(uuid4()), "kind": kind, "subject": subject, "at": at, "data": data}


def history(count, tour_length):
    """That many entries, an hour apart. One in 50 is a correction, and one in 100 a void."""
    subject, made = str(uuid4()), []
    for number in range(count):
        at = times.later(_START, hours=number)
        if number % tour_length == 0:
            made.append(_entry("checked_in", subject, at, name=f"Ana Ruiz {subject[:8]}", contact="555-0142"))
        elif number % tour_length == tour_length - 1 and number < count - 1:
            made.append(_entry("checked_out", subject, at))
        elif number % 50 == 25:
            made.append(_entry("corrected", subject, at, assignment=f"Division {number}", trainee=number % 100 == 25))
        elif number % 100 == 57:
            made.append(_entry("struck", subject, at, entry=made[-1]["id"], reason="Wrong person"))
        else:
            made.append(_entry(_DAY[number % 4], subject, at))
    return made


def one_more(made, now):
    """One entry of each sort, by what the sort is called."""
    subject = made[0]["subject"]
    return {
        "a new entry": _entry("went_off_site", subject, now),
        "a void": _entry("struck", subject, now, entry=made[3]["id"], reason="Wrong person"),
        "a backdated entry": _entry("seen", subject, times.later(made[4]["at"], minutes=1)),
    }
