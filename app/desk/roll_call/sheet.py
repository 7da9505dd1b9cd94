"""A roll call of the whole incident, as its page shows it: the totals, and one page of those who are wanted."""

from collections import Counter

from app.desk.common import listing
from app.rules.overview.roll_calls import Outline, outline_of
from app.rules.resources.board import Racks
from app.rules.roll_call import tally
from app.rules.roll_call.tally import Call
from app.store import overview_cache


class Sheet:
    def __init__(self, incident: str, call: Call, others: list[Call], racks: Racks) -> None:
        outline = _outline(incident, call, racks)
        self.people, self.unaccounted, self.off_site = outline.people, outline.unaccounted, outline.off_site
        # How many are unaccounted for in each of the other calls.
        self.also_open: Counter[Call] = Counter()
        for other in others:
            self.also_open += {other: _outline(incident, other, racks).unaccounted}
        self.page = listing.page_of(outline.wanted)
        self.listed = overview_cache.teams_of(incident, [*self.page.items, *outline.noted])
        shown = tally.take(self.listed, call, racks)
        self.teams, self.changes = shown.teams, shown.changes
        self.over = [line for line in shown.lines if line.extra]
        lines = {line.resource["id"]: line for line in shown.lines}
        self.lines = [lines[subject] for subject in self.page.items if subject in lines]


def _outline(incident: str, call: Call, racks: Racks) -> Outline:
    """Returns a call's outline. The cache has those of the open calls and of the latest, and no other."""
    with overview_cache.up_to_date(incident) as cache:
        if cache.roll_calls.follows(call):
            return cache.roll_calls.outline(call, cache.terms.racks)
    return outline_of(overview_cache.in_parts(incident), call, racks)
