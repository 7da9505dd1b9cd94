"""Which entries a `struck` entry takes out of the record. The log keeps both."""

from dataclasses import dataclass, field

from app.rules.entry import Entry
from app.rules.ics225_blocks import RATING_READERS
from app.rules.kinds import KINDS
from app.rules.progress import DEPARTURES, takes_back

_RECORD_KEEPERS = frozenset({"recorder", "resources"})


@dataclass
class Strikes:
    # The strike that took each entry out, by that entry's id.
    struck: dict[str, Entry] = field(default_factory=dict)
    refused: list[Entry] = field(default_factory=list)
    # Those that would have taken someone who is missing off the list.
    of_the_missing: list[Entry] = field(default_factory=list)


def find_strikes(ordered: list[Entry]) -> Strikes:
    strikes = _find(ordered, [])
    if strikes.struck and any(entry.data.get("missing") for entry in ordered):
        return _find(ordered, [entry for entry in ordered if entry.id not in strikes.struck])
    return strikes


def _find(ordered: list[Entry], standing: list[Entry]) -> Strikes:
    """A check-in stays if a report of missing among the `standing` crossed its strike, whichever was made first."""
    strikes = Strikes()
    # Latest first, because a strike may itself be struck.
    for position in reversed(range(len(ordered))):
        strike = ordered[position]
        if strike.kind != "struck" or strike.id in strikes.struck:
            continue
        for target in _targets(ordered, position):
            if strike.author.id != target.author.id and not may_strike(strike.author.roles, target):
                strikes.refused.append(strike)
            elif target.kind == "checked_in" and _is_missing_around(strike, standing):
                strikes.of_the_missing.append(strike)
            else:
                strikes.struck[target.id] = strike
    return strikes


def _is_missing_around(strike: Entry, standing: list[Entry]) -> bool:
    """When it was made, or at any time from then until the next check-in."""
    report = None
    for entry in standing:
        if entry.at > strike.at and (report or entry.kind == "checked_in"):
            break
        if entry.kind == "accounted_for" and entry.data.get("missing"):
            report = entry
        elif entry.kind == "accounted_for" and report and takes_back(entry.data, report.id):
            report = None
    return report is not None


def may_strike(roles: frozenset[str], target: Entry) -> bool:
    """Only those who could have written it: a recorder cannot strike a failed inspection."""
    if target.kind == "checked_in":
        return bool(roles & _RECORD_KEEPERS)
    if target.kind in ("merged", "expected", "doubted"):
        return "resources" in roles
    if target.kind == "rated":
        return bool(roles & RATING_READERS)
    if target.kind == "struck":
        return roles >= target.author.roles
    return KINDS[target.kind].may_write(roles, target.data)


def _targets(ordered: list[Entry], position: int) -> list[Entry]:
    """The entry that it names; or, if it names none, the check-ins of the latest tour before it."""
    strike = ordered[position]
    if named := strike.data.get("entry"):
        return [entry for entry in ordered if entry.id == named and entry is not strike]
    check_ins: list[Entry] = []
    for entry in reversed(ordered[:position]):
        if entry.kind in DEPARTURES and check_ins:
            break
        if entry.kind == "checked_in":
            check_ins.append(entry)
    return check_ins
