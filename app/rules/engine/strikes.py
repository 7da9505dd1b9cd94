"""Which entries a `struck` entry takes out of the record. The log keeps both."""

from dataclasses import dataclass, field

from app.rules.core.entry import Entry
from app.rules.core.marks import NOT_THEIRS
from app.rules.core.record import Step, as_step
from app.rules.core.roles import REVIEWERS
from app.rules.demob.ics225_blocks import RATING_READERS
from app.rules.engine.kinds import KINDS
from app.rules.engine.unaccepted import is_report_of_missing
from app.rules.ordering.road_logs import begun_by
from app.rules.resources.progress import ARRIVALS, DEPARTURES, report_after
from app.rules.resources.self_reports import is_by_poster

_RECORD_KEEPERS = frozenset({"recorder", "resources"})
# The reason that a phone gives with Undo.
_UNDO = "Undone at once"


@dataclass
class Strikes:
    """What came of a subject's `struck` entries."""

    # The strike that took each entry out, by that entry's id.
    struck: dict[str, Entry] = field(default_factory=dict)
    # Those whose author's roles do not allow them.
    refused: list[Entry] = field(default_factory=list)
    # Those that would have taken someone who is missing off the list.
    of_the_missing: list[Entry] = field(default_factory=list)
    # All that are allowed, with or without effect, by the id of the entry that they name.
    allowed: dict[str, list[Entry]] = field(default_factory=dict)
    # The entries about someone else's resource that are neither accepted, rejected nor taken back, by id.
    unaccepted: set[str] = field(default_factory=set)


def find_strikes(ordered: list[Entry]) -> Strikes:
    """Works out which of a subject's entries are struck, and which strikes have no effect."""
    unaccepted = _unaccepted(ordered)
    strikes = _find(ordered, [], unaccepted)
    if not strikes.struck:
        return strikes
    remaining = [entry for entry in ordered if entry.id not in strikes.struck]
    if not any(entry.kind in ARRIVALS for entry in remaining):
        # The strikes would take it off the list, which they must not do to one who is reported missing.
        answers = [entry for entry in remaining if entry.kind == "accounted_for"]
        answers = [entry for entry in answers if entry.id not in unaccepted or is_report_of_missing(entry)]
        strikes = _find(ordered, answers, unaccepted)
    _strike_whole_legs(ordered, strikes)
    return strikes


def _strike_whole_legs(ordered: list[Entry], strikes: Strikes) -> None:
    """Takes out the start of each mileage leg whose finish is void. Undo takes back the finish alone."""
    standing: list[Step] = []
    for entry in ordered:
        if entry.kind != "mileage_logged":
            continue
        step, strike = as_step(entry, entry.data), strikes.struck.get(entry.id)
        if strike is None:
            standing.append(step)
        elif "end" in entry.data and strike.data.get("reason") != _UNDO:
            for start in begun_by(step, standing):
                strikes.struck[start["id"]] = strike
                strikes.unaccepted.discard(start["id"])
                standing.remove(start)


def _unaccepted(ordered: list[Entry]) -> set[str]:
    """Gives the ids of the entries about someone else's resource that no review has accepted."""
    marked = {entry.id for entry in ordered if NOT_THEIRS in entry.marks}
    if not marked:
        return marked
    struck = _find(ordered, [], marked).struck
    for entry in ordered:
        if entry.kind == "reviewed" and entry.data["flag"] == NOT_THEIRS and entry.id not in struck:
            marked.difference_update(entry.data["causes"])
    return marked


def _takes_back(strike: Entry, target: Entry, unaccepted: set[str]) -> bool:
    """Whether its author undoes what they wrote before anyone has accepted it. A report of missing is not undone so."""
    return strike.author.id == target.author.id and target.id in unaccepted and not is_report_of_missing(target)


def _find(ordered: list[Entry], answers: list[Entry], unaccepted: set[str]) -> Strikes:
    """Applies each strike. A check-in is kept if `answers`, those to roll calls, report the resource missing."""
    strikes = Strikes(unaccepted=set(unaccepted))
    by_id = {entry.id: entry for entry in ordered}
    # Latest first, because a strike may itself be struck.
    for position in reversed(range(len(ordered))):
        strike = ordered[position]
        if strike.kind != "struck" or strike.id in strikes.struck:
            continue
        for target in _targets(ordered, position, by_id):
            if strike.id in unaccepted:
                if not _takes_back(strike, target, unaccepted):
                    continue
                strikes.unaccepted.discard(strike.id)
            if strike.author.id != target.author.id and not may_strike(strike.author.roles, target):
                strikes.refused.append(strike)
                continue
            strikes.allowed.setdefault(target.id, []).append(strike)
            if target.kind == "checked_in" and _is_missing_from(strike.at, answers):
                strikes.of_the_missing.append(strike)
            else:
                strikes.struck[target.id] = strike
    strikes.unaccepted -= strikes.struck.keys()
    return strikes


def _is_missing_from(at: str, answers: list[Entry]) -> bool:
    """Whether the resource is reported missing at that time, or at any later one.

    A phone that had not heard of the strike may report them.
    """
    report = None
    for answer in answers:
        if report and answer.at > at:
            break
        report = report_after(report, as_step(answer, answer.data))
    return report is not None


def may_strike(roles: frozenset[str], target: Entry) -> bool:
    """Whether these roles may strike another's entry.

    Only those who could have written it may: a recorder cannot strike a failed inspection. A reviewer's strike
    rejects an entry about someone else's resource.
    """
    if NOT_THEIRS in target.marks and roles & REVIEWERS:
        return True
    if target.kind == "checked_in" or is_by_poster(target):
        return bool(roles & _RECORD_KEEPERS)
    if target.kind in ("merged", "expected", "doubted"):
        return "resources" in roles
    if target.kind == "rated":
        return bool(roles & RATING_READERS)
    if target.kind == "struck":
        return roles >= target.author.roles
    return KINDS[target.kind].may_write(roles, target.data)


def _targets(ordered: list[Entry], position: int, by_id: dict[str, Entry]) -> list[Entry]:
    """Lists what a strike takes out: the entry that it names, or else the check-ins of the latest tour before it."""
    strike = ordered[position]
    named = strike.data.get("entry")
    if named:
        return [by_id[named]] if named in by_id and named != strike.id else []
    check_ins: list[Entry] = []
    for entry in reversed(ordered[:position]):
        if entry.kind in DEPARTURES and check_ins:
            break
        if entry.kind == "checked_in":
            check_ins.append(entry)
    return check_ins
