"""What a row says beyond its details and its stage: its holds, its shift, and where it is."""

from collections.abc import Iterator
from dataclasses import replace

from app.importing import entries, listed_holds, words
from app.importing.line import Line, Told, brief
from app.importing.register import Known
from app.rules.core.entry import Author, Entry
from app.rules.core.record import GONE, PRESENCES, PRESENT, Plan
from app.rules.core.roles import DESK
from app.rules.core.search import plain
from app.rules.demob.holds import LISTED
from app.rules.engine.fold import fold_resource
from app.rules.resources.wording import flag_words, hold_words

_LEFT = "It had left before it was imported. Its check-out is not in Muster."
_TRIAL = Entry("", "", "", "", {}, Author("", "", frozenset({DESK})), "", "")
# These come back by themselves, or give way to `travel`, which holds it until its times are entered again.
_REPLACED = {"team": "approval", "rest": "travel", "arrival": "travel"}


def is_arriving(line: Line, known: Known | None) -> bool:
    """Muster has seen nothing of its stay, so all that is known of that comes from the list."""
    return line.stage != "expected" and (known is None or known.stage == "expected")


def is_sighted(line: Line, known: Known | None) -> bool:
    """Whether a new row is at the incident although its stage says that it has not come, or has left."""
    if known or line.stage in PRESENT:
        return False
    return _has_presence(line, "on_site") or _has_presence(line, "off_site")


def settle(line: Line, known: Known | None, plan: Plan, now: str, by_ics221: bool = False) -> None:
    """Gives the row the steps that make it stand as its list says. `by_ics221` is how people leave this incident."""
    arriving, sighted = is_arriving(line, known), is_sighted(line, known)
    if line.stage in GONE and words.yes_or_no(line.standing.get("at_the_gate", "no")) == "yes":
        # A list cannot excuse from its ICS 221 one that Muster has here.
        line.at_the_gate = arriving or not by_ics221
    elif arriving and line.stage == "released" and not (by_ics221 or line.code or "holds" in line.standing):
        # Another program's "signed out" means what a check-out means here.
        line.at_the_gate = True
    opens = line.stage == "checking_out" and (known is None or known.stage != line.stage)
    if not (arriving or opens or sighted):
        return
    holds = listed_holds.codes(line)
    if known and "" < line.released_at < known.last_at:
        line.note("Its release is recorded at the time that Muster last heard of it, which is later than the list's.")
    if line.stage in GONE:
        line.steps += tuple(_departure(line, holds))
    if line.stage in PRESENT and arriving:
        line.steps += (*listed_holds.on_scene(line, holds), *_work(line, now))
    if sighted or (arriving and line.fields.get("remote") and _has_presence(line, "on_site")):
        line.steps += (("seen", {}),)
    if sighted or (line.stage in PRESENT and arriving):
        _settle_off_site(line, now)
    if opens:
        line.steps += tuple(listed_holds.check_out(line, holds, plan))
    if line.stage == "excess" and "holds" in line.standing and "approval" not in holds:
        line.note("A list holds no approvals, so its release needs approval again.")
    if arriving and ("flags" in line.standing or not {"approval", "checkout"}.issuperset(holds)):
        _doubt_what_is_lost(line, holds, now)


def _departure(line: Line, holds: list[str]) -> Iterator[Told]:
    """It left with the holds that the list gives it, and no others."""
    if line.at_the_gate:
        yield from listed_holds.on_scene(line, holds)
        yield "checked_out", {}
        if line.stage == "home":
            yield "arrived_home", {}
        return
    never_released = flag_words("home_without_release")[0] in line.standing.get("flags", "") and not line.released_at
    kinds = ["released"] if line.stage == "released" else ["released", "arrived_home"][never_released:]
    yield kinds[0], {"remarks": _LEFT, LISTED: holds}
    yield from ((kind, {}) for kind in kinds[1:])


def _work(line: Line, now: str) -> Iterator[Told]:
    said = line.standing
    if "last_shift_end" in said:
        yield "travel_planned", {"last_shift_end": said["last_shift_end"]}
    if "on_shift_since" in said:
        yield "shift_started", {entries.WHEN: min(said["on_shift_since"], now)}


def _settle_off_site(line: Line, now: str) -> None:
    said = line.standing
    answer = words.yes_or_no(said.get("off_site", "no"))
    if answer is None:
        line.doubt(f"Off site “{brief(said['off_site'])}” is neither yes nor no. It is taken to be on scene.")
    if answer != "yes":
        return
    line.steps += (("went_off_site", {}),)
    if "off_site_since" in said:
        last_seen = max(line.fields.get("checked_in_at", ""), said.get("on_shift_since", ""))
        line.out_at = min(max(said["off_site_since"], last_seen), now)


def _has_presence(line: Line, presence: str) -> bool:
    return plain(line.standing.get("presence", "")) == plain(PRESENCES[presence])


def _doubt_what_is_lost(line: Line, holds: list[str], now: str) -> None:
    """Folds the row's entries, and names each hold or flag of the list that they would not raise."""
    sent = sorted(entries.for_incident(line, None, now), key=lambda each: each["at"])
    record = fold_resource([replace(_TRIAL, **each) for each in sent])
    for hold in holds:
        if hold not in record["holds"] and _REPLACED.get(hold) not in record["holds"]:
            if hold == "rest" and not line.standing.keys().isdisjoint(("last_shift_end", "on_shift_since")):
                continue
            line.doubt(f"The list has a hold that Muster cannot bring with it: {hold_words(hold)[0]}.")
    raised = [flag_words(flag)[0] for flag in record["flags"]]
    for flag in listed_holds.parts(line.standing.get("flags", "")):
        if flag not in raised:
            line.doubt(f"The list flags it: {brief(flag)}.")
