"""The practice incident's rests: twelve hours on and twelve off site, so that few of its hours are in doubt."""

from collections.abc import Collection

from app.practice.arrivals import Party
from app.practice.script import Script, ScriptLine

# When each rest began and ended, in minutes ago.
_RESTS = ((2760, 2040), (1320, 600))
# One who comes during a rest is inspected and briefed first, and one who is released comes back to sign out first.
_PAPERWORK_MINUTES = 60
_SHORTEST_MINUTES = 60


def happen(script: Script, parties: list[Party], but: Collection[ScriptLine]) -> None:
    """`but` are those whom the gate never scans out, which leaves a few doubts to practice on."""
    for party in parties:
        top = party[0]
        if top in but or top.data.get("remote"):
            continue
        for began, ended in _RESTS:
            out = min(began, top.came_minutes_ago - _PAPERWORK_MINUTES)
            back = max(ended, top.released_minutes_ago + 2 * _PAPERWORK_MINUTES)
            if out - back < _SHORTEST_MINUTES:
                continue
            for line in party:
                script.add("base", "went_off_site", line, out)
                script.add("base", "back_on_site", line, back)
