"""The number of people on site, in the words that every paper uses for it."""

from app.paper.common.phrases import counted, people
from app.rules.resources.headcount import Count


def on_site_now(count: Count) -> str:
    words = f"On site now: {people(count.people)}. Off site: {count.off_site:,}. Remote: {count.remote:,}."
    if count.uncounted:
        return f"{words} {left_out(count.uncounted)}"
    return words


def left_out(uncounted: int) -> str:
    return f"Not counted: the people of {counted(uncounted, 'resource')} with no head count."
