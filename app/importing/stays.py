"""Makes the rows of one who came more than once into one resource, and finds the stays that Muster lacks."""

from collections import defaultdict
from itertools import pairwise

from app.importing import identifiers
from app.importing.line import ImportLine
from app.importing.register import Known, disagree, key, names_are_alike
from app.rules.core import times
from app.rules.core.record import GONE
from app.rules.resources.ics211_blocks import CARRIED_FIELDS

_TELLING = ("agency", "member_id", "order_number", "call_sign", "plate")
# Two of one name who are here together, and came within this of each other, may well be two.
_SAME_DAY_HOURS = 12
# So many namesakes are no log of stays, and comparing them all would be slow.
_MOST_NAMESAKES = 20


def join(lines: list[ImportLine]) -> list[ImportLine]:
    """Returns the lines without those that became an earlier stay of another, or the time out of another."""
    timed = [line for line in lines if line.outcome != "left_out" and not line.code and _has_happened(line)]
    timed.sort(key=lambda line: _came(line) or line.released_at)
    # The latest stay of each resource, by its name and by its ID.
    latest: dict[str, list[ImportLine]] = defaultdict(list)
    absorbed: set[int] = set()
    for line in timed:
        keys = [key(by, line.fields[by]) for by in ("member_id", "name") if by in line.fields]
        others = [other for each in keys for other in latest[each][-_MOST_NAMESAKES:] if id(other) not in absorbed]
        before = _stay_before(line, others)
        if before is not None:
            if _is_repeat(line, before):
                line.leave_out(f"it repeats row {before.number}.")
                continue
            _follow(line, before)
            absorbed.add(id(before))
        for each in keys:
            latest[each] = [*(other for other in latest[each][-_MOST_NAMESAKES:] if id(other) not in absorbed), line]
    joined = [line for line in lines if id(line) not in absorbed]
    for line in joined:
        if line.earlier:
            rows = ", ".join(dict.fromkeys(str(stay.number) for stay in (*line.earlier, line)))
            line.note(f"It has {len(line.earlier) + 1} stays, in {'rows' if ',' in rows else 'row'} {rows}.")
    return joined


def leave_out_returns(lines: list[ImportLine]) -> None:
    """Keeps one row for each person of a sign-in log, for the roster, which holds no stays."""
    first: dict[str, ImportLine] = {}
    for line in lines:
        if line.outcome != "left_out":
            other = first.setdefault(key("name", line.name), line)
            if other is not line and _is_same_one(line, other):
                line.leave_out(f"it is another stay of the one in row {other.number}.")


def compare(line: ImportLine, known: Known, overwrite: bool, by_ics221: bool) -> None:
    """Keeps of a row's stays those that Muster lacks and can add: all before its own, or after them."""
    if line.code or not _came(line) or line.stage == "expected":
        return
    if not known.arrivals:
        line.is_new_stay = bool(line.earlier)
        return
    listed, had = [*line.earlier, line], {came[:16] for came in known.arrivals}
    ended = known.left_at or _end_of_present_stay(listed, known, overwrite, by_ics221)
    added = []
    for stay in listed:
        if _came(stay)[:16] in had:
            continue
        if _takes_its_place(stay, known.first_at, ended):
            added.append(stay)
            if not overwrite:
                stay.fields |= {name: value for name, value in known.fields.items() if name in CARRIED_FIELDS}
        elif stay is not line:
            line.note(f"The stay in row {stay.number} is not added, as it falls among those that Muster has.")
    line.is_new_stay = any(stay is line for stay in added)
    line.earlier = tuple(stay for stay in listed[:-1] if stay.only_leaves or any(stay is each for each in added))
    if added:
        line.note(f"Muster has it already, and adds {'a stay' if len(added) == 1 else f'{len(added)} stays'}.")
    is_past = _came(line)[:16] in had and _came(line)[:16] != known.arrivals[-1][:16]
    if is_past:
        # The list ends with a stay that is over, and says nothing of the one that Muster has now.
        line.fields = {name: value for name, value in line.fields.items() if name in CARRIED_FIELDS}
        line.stage, line.released_at = known.stage, ""


def _takes_its_place(stay: ImportLine, first_at: str, ended: str) -> bool:
    """Fits a stay before all that Muster has, or after the end of its last. Returns whether it could."""
    if stay.released_at and stay.has_time_out and times.later(stay.released_at, seconds=1) < first_at:
        return True
    if not ended or _came(stay)[:16] < ended[:16]:
        return False
    _start_after(stay, ended)
    return True


def _end_of_present_stay(listed: list[ImportLine], known: Known, overwrite: bool, by_ics221: bool) -> str:
    """Ends the stay that Muster has open, if the list shows it over and another begun since Muster last heard."""
    if by_ics221 or (listed[-1].stage in GONE and not overwrite):
        return ""
    for stay, following in pairwise(listed):
        if _came(stay)[:16] == known.arrivals[-1][:16] and _came(following) > known.last_at:
            stay.only_leaves = True
            return stay.released_at
    return ""


def _came(line: ImportLine) -> str:
    return str(line.fields.get("checked_in_at", ""))


def _has_happened(line: ImportLine) -> bool:
    return line.stage != "expected" and bool(_came(line) or line.released_at)


def _is_same_one(line: ImportLine, other: ImportLine) -> bool:
    if disagree(line.fields, other.fields, *_TELLING) or identifiers.differing(line.fields, other.fields):
        return False
    if _share_an_id(line, other):
        return names_are_alike(line.name, other.name)
    return not disagree(line.fields, other.fields, "name", "contact", "kind")


def _share_an_id(line: ImportLine, other: ImportLine) -> bool:
    return any(by in line.fields and by in other.fields for by in ("member_id", "call_sign", "plate"))


def _is_repeat(line: ImportLine, before: ImportLine) -> bool:
    return _came(line) == _came(before) and line.released_at == before.released_at


def _stay_before(line: ImportLine, others: list[ImportLine]) -> ImportLine | None:
    """Finds the stay that this row follows, among the latest of those with its name or its ID."""
    same = [other for other in others if _came(other) and _is_same_one(line, other)]
    if not _came(line):
        return next((other for other in same if other.stage not in GONE), None)
    for other in same:
        if _is_repeat(line, other) or (other.released_at and other.released_at <= _came(line)):
            return other
    for other in same:
        if _share_an_id(line, other) or _came(line) > times.later(_came(other), hours=_SAME_DAY_HOURS):
            return other
    return None


def _follow(line: ImportLine, before: ImportLine) -> None:
    """Makes the row stand for both: as a further stay, or as one longer stay if the first had not ended."""
    line.doubts = (*(_of_row(before, doubt) for doubt in before.doubts), *line.doubts)
    before.doubts = ()
    line.earlier, before.earlier = before.earlier, ()
    if _came(line) and before.released_at and before.released_at <= _came(line):
        line.fields = {name: value for name, value in before.fields.items() if name in CARRIED_FIELDS} | line.fields
        line.earlier += (before,)
        _start_after(line, before.released_at)
        return
    if _came(line) and before.released_at:
        line.doubt(f"Its times overlap those of row {before.number}. They are taken for one stay.")
        if line.released_at:
            line.released_at = max(line.released_at, before.released_at)
    elif _came(line):
        line.doubt(f"Row {before.number} has no time out, so this is taken for the same stay. Check its hours.")
    line.fields = before.fields | line.fields | {"checked_in_at": _came(before)}


def _of_row(line: ImportLine, doubt: str) -> str:
    return doubt if doubt.startswith("In row ") else f"In row {line.number}: {doubt}"


def _start_after(line: ImportLine, left: str) -> None:
    """Puts a return in the very minute of leaving just after it, since only a later check-in begins a new stay."""
    line.fields["checked_in_at"] = max(_came(line), times.later(left, microseconds=1000))
    if line.released_at:
        line.released_at = max(line.released_at, _came(line))
