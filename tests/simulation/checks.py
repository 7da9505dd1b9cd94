"""What must hold once the mishaps end. Each check yields its faults in words."""

from collections import Counter, defaultdict
from uuid import UUID

from app.actions.adding_lists import GateList
from app.rules.core import times

MISHAPS = (
    "request dropped",
    "request repeated",
    "request reordered",
    "request or reply delayed",
    "reply lost",
    "login page",
    "clock set wrong",
    "parcel delivered after several hops",
    "check-out shown",
    "news taken from a runner",
    "list passed to a second phone",
    "list added from two phones",
    "app killed",
    "server killed",
    "restore by command",
    "restore by copy",
    "entry undone by a restore",
    "phone forgotten by a restore",
)


def of_log(phones, log, lists=()):
    """`lists` are those that the server says were added."""
    corrections = {each.id: each.seconds for each in lists}
    copies = defaultdict(list)
    for entry in log:
        copies[entry.id].append(entry)
    for phone in phones:
        for saved in phone["saved"]:
            yield from _of_entry(phone, saved, copies.pop(saved["id"], []), corrections)
    yield from _of_strays(phones, [entry for entries in copies.values() for entry in entries])


def _of_entry(phone, saved, copies, corrections):
    named = f"{saved['kind']} {saved['id']} by {phone['name']}"
    if len(copies) != 1:
        yield f"{'Doubled' if copies else 'Lost'}: {named}"
        return
    (entry,) = copies
    author = entry.author
    # Only an entry of a list has a place of its own.
    author_id = _author_of_list(saved["incident"]) if "place" in saved else phone["id"]
    saved = saved | {"at": times.later(saved["at"], seconds=corrections.get(author_id, 0))}
    if (author.id, author.name, sorted(author.roles), author.place) != (
        author_id,
        *_of(phone, "name", "roles", "place"),
    ):
        yield f"Wrong author: {named} is under {author}"
    if (entry.kind, entry.subject, entry.claimed, entry.data) != _of(saved, "kind", "subject", "at", "data"):
        yield f"Altered: {named} was {saved['data']} and is {entry}"


def _of_strays(phones, strays):
    """A save that was cut short may have reached the disk, and so may arrive, once."""
    allowed = Counter()
    for phone in phones:
        for each in phone["interrupted"]:
            allowed[
                _author_of_list(each["list"]) if "list" in each else phone["id"], *_of(each, "kind", "subject")
            ] += 1
    for entry in strays:
        allowed[key := (entry.author.id, entry.kind, entry.subject)] -= 1
        if allowed[key] < 0:
            yield f"Doubled or invented: {entry.kind} {entry.id} by {entry.author.name}"


def of_phone(phone, pulled):
    """`pulled` is what the server gives that phone from no cursor."""
    if phone["waiting"]:
        yield f"Still waiting on {phone['name']}: {phone['waiting']}"
    theirs = _by_id(pulled)
    for where in ("records", "shown"):
        ours = _by_id(phone[where])
        if differing := sorted(each for each in ours.keys() | theirs.keys() if ours.get(each) != theirs.get(each)):
            yield f"Unlike the server: {where} on {phone['name']}: {differing}"


def of_tally(tally):
    return [f"Never happened: {mishap}" for mishap in MISHAPS if not tally[mishap]]


def _author_of_list(list_id):
    return GateList(UUID(list_id), "", "", []).author_id


def _by_id(records):
    """A voucher is signed afresh for each answer, and only an app gets digests."""
    added = ("voucher", "digest")
    return {record["id"]: {name: value for name, value in record.items() if name not in added} for record in records}


def _of(values, *names):
    return tuple(values[name] for name in names)
