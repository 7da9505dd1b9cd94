"""What a row says beyond its details and its stage: its holds, its shift, and where it is."""

from collections.abc import Iterator
from dataclasses import replace

from app.importing import entries, listed_holds, words
from app.importing.line import ImportLine, Told, brief
from app.importing.register import Known
from app.rules.core import times
from app.rules.core.entry import ONE_SAVE_SECONDS, Author, Entry
from app.rules.core.names import Hold
from app.rules.core.record import GONE, PRESENCES, PRESENT, Plan
from app.rules.core.roles import DESK
from app.rules.core.search import plain
from app.rules.demob.holds import LISTED
from app.rules.engine.fold import fold_resource
from app.rules.resources.wording import flag_words, hold_words

_LEFT = "It had left before it was imported. Its check-out is not in Muster."
_TRIAL = Entry("", "expected", "", "", {}, Author("", "", frozenset({DESK})), "", "")
# These come back by themselves, or give way to `travel`, which holds it until its times are entered again.
_REPLACED: dict[Hold, Hold] = {"team": "approval", "rest": "travel", "arrival": "travel"}


def is_arriving(line: ImportLine, known: Known | None) -> bool:
    """Tells whether the row brings a stay that Muster has seen nothing of, so that only the list knows of it."""
    return line.stage != "expected" and (known is None or known.stage == "expected")


def is_sighted(line: ImportLine, known: Known | None) -> bool:
    """Tells whether a new row is at the incident although its stage says that it has not come, or has left."""
    if known or line.stage in PRESENT:
        return False
    return _has_presence(line, "on_site") or _has_presence(line, "off_site")


def settle(line: ImportLine, known: Known | None, plan: Plan, now: str, by_ics221: bool = False) -> None:
    """Gives the row the steps that bring it to the status in its list.

    `by_ics221` says whether people leave this incident by an ICS 221.
    """
    arriving = is_arriving(line, known)
    sighted = is_sighted(line, known)
    _settle_way_out(line, arriving, by_ics221)
    begins_check_out = line.stage == "checking_out" and (known is None or known.stage != line.stage)
    if not (arriving or begins_check_out or sighted):
        return
    holds = listed_holds.codes(line)
    if known and line.released_at and line.released_at < known.last_at:
        line.note("Its release is recorded at the time that Muster last heard of it, which is later than the list's.")
    if line.stage in GONE:
        line.steps += tuple(_departure(line, holds))
    _settle_presence(line, holds, now, arriving, sighted)
    if begins_check_out:
        line.steps += tuple(listed_holds.check_out(line, holds, plan))
    if line.stage == "excess" and "holds" in line.status_cells and "approval" not in holds:
        line.note("A list holds no approvals, so its release needs approval again.")
    has_other_holds = any(hold not in ("approval", "checkout") for hold in holds)
    if arriving and ("flags" in line.status_cells or has_other_holds):
        _doubt_what_is_lost(line, holds, now)


def _settle_way_out(line: ImportLine, arriving: bool, by_ics221: bool) -> None:
    """Decides whether a row that has left was checked out at the gate, rather than released."""
    if line.stage in GONE and words.yes_or_no(line.status_cells.get("at_the_gate", "no")) == "yes":
        # A list cannot excuse from its ICS 221 one that Muster has here.
        line.at_the_gate = arriving or not by_ics221
    elif arriving and line.stage == "released" and not (by_ics221 or line.code or "holds" in line.status_cells):
        # Another program's "signed out" means what a check-out means here.
        line.at_the_gate = True


def _settle_presence(line: ImportLine, holds: list[Hold], now: str, arriving: bool, sighted: bool) -> None:
    """Adds the steps of a row that is at the incident: its holds, its shift, and whether it is on or off site."""
    arrives_and_stays = arriving and line.stage in PRESENT
    remote_but_on_site = line.fields.get("remote") and _has_presence(line, "on_site")
    if arrives_and_stays:
        line.steps += (*listed_holds.on_scene(line, holds), *_shift_steps(line, now))
    if sighted or (arriving and remote_but_on_site):
        line.steps += (("seen", _when_seen(line, now)),)
    if sighted or arrives_and_stays:
        _settle_off_site(line, now)


def _when_seen(line: ImportLine, now: str) -> dict[str, str]:
    """Returns the time of a row's sighting, if the list has one that is safely after its arrival and its release."""
    since = line.status_cells.get("since", "")
    if not _has_presence(line, "on_site") or (line.stage in GONE and not line.released_at):
        return {}
    before = max(line.fields.get("checked_in_at", ""), line.released_at)
    if not since or since > now or (before and since <= times.later(before, seconds=ONE_SAVE_SECONDS)):
        return {}
    # The other entries of a row that has left are stamped at its release, and not at the import.
    return {entries.WHEN if line.stage in GONE else "happened_at": since}


def _departure(line: ImportLine, holds: list[Hold]) -> Iterator[Told]:
    """Yields the steps of a row that has left, with the holds that the list gives it and no others."""
    if line.at_the_gate:
        yield from listed_holds.on_scene(line, holds)
        yield "checked_out", {}
        if line.stage == "home":
            yield "arrived_home", {}
        return
    left = {"remarks": _LEFT, LISTED: holds}
    flagged_unreleased = flag_words("home_without_release")[0] in line.status_cells.get("flags", "")
    if line.stage == "released":
        yield "released", left
    elif flagged_unreleased and not line.released_at:
        yield "arrived_home", left
    else:
        yield "released", left
        yield "arrived_home", {}


def _shift_steps(line: ImportLine, now: str) -> Iterator[Told]:
    said = line.status_cells
    if "last_shift_end" in said:
        yield "travel_planned", {"last_shift_end": said["last_shift_end"]}
    if "on_shift_since" in said:
        yield "shift_started", {entries.WHEN: min(said["on_shift_since"], now)}


def _settle_off_site(line: ImportLine, now: str) -> None:
    said = line.status_cells
    answer = words.yes_or_no(said.get("off_site", "no"))
    if answer is None:
        line.doubt(f"Off site “{brief(said['off_site'])}” is neither yes nor no. It is taken to be on scene.")
    if answer != "yes":
        return
    line.steps += (("went_off_site", {}),)
    if "off_site_since" in said:
        last_seen = max(line.fields.get("checked_in_at", ""), said.get("on_shift_since", ""))
        line.out_at = min(max(said["off_site_since"], last_seen), now)


def _has_presence(line: ImportLine, presence: str) -> bool:
    return plain(line.status_cells.get("presence", "")) == plain(PRESENCES[presence])


def _doubt_what_is_lost(line: ImportLine, holds: list[Hold], now: str) -> None:
    """Warns of each hold or flag in the list that the row's entries would not raise, by folding them on trial."""
    sent = sorted(entries.for_incident(line, None, now), key=lambda entry: entry["at"])
    record = fold_resource([replace(_TRIAL, **entry) for entry in sent])
    has_shift_times = "last_shift_end" in line.status_cells or "on_shift_since" in line.status_cells
    for hold in holds:
        if hold in record["holds"] or _REPLACED.get(hold) in record["holds"]:
            continue
        if hold == "rest" and has_shift_times:
            continue
        line.doubt(f"The list has a hold that Muster cannot bring with it: {hold_words(hold)[0]}.")
    raised = [flag_words(flag)[0] for flag in record["flags"]]
    for flag in listed_holds.parts(line.status_cells.get("flags", "")):
        if flag not in raised:
            line.doubt(f"The list flags it: {brief(flag)}.")
