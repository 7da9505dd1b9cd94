"""What a restore took away: the difference from the database that it set aside, kept in a file beside that."""

from functools import lru_cache
from pathlib import Path

from flask import current_app
from msgspec import DecodeError, Struct, json, structs
from sqlalchemy import Connection, select

from app.rules.engine.unaccepted import is_report_of_missing
from app.store import entry_rows, tables
from app.store.database import reading
from app.store.upkeep import likeness, restores

FILE = "lost.json"


class LostEntry(Struct):
    """Enough for a person to know what to enter again. Its data stays in the database that was set aside."""

    log: str
    id: str
    subject: str
    at: str
    what: str
    by: str
    # It is from a phone that is still in use, which sends it again.
    will_return: bool
    reports_missing: bool
    # It is a report of missing that no longer stood.
    taken_back: bool = False
    # A digest of what it said, by which one like it is known.
    gist: str = ""
    # When it was lost, if that was in an earlier restore than its list's.
    lost_at: str = ""
    # Who has made one like it since. Only `still_lost` fills this in.
    entered_again_by: str = ""

    @property
    def is_to_enter(self) -> bool:
        return not (self.will_return or self.taken_back or self.entered_again_by)

    @property
    def is_urgent(self) -> bool:
        return self.reports_missing and not (self.taken_back or self.entered_again_by)

    @property
    def advice(self) -> str:
        if self.will_return:
            return "Its phone will send it again."
        if self.entered_again_by:
            return f"{self.entered_again_by} seems to have entered it again."
        return "It had been taken back." if self.taken_back else "Enter it again."


class Losses(Struct):
    # When the restore was made, which tells this file from those of earlier restores.
    restored: str = ""
    # The database that was set aside was this server's own, and all of it could be read.
    complete: bool = False
    # Oldest first.
    entries: list[LostEntry] = []
    # The reports of missing and the roll calls that the restore brought across, and so did not lose.
    carried: list[LostEntry] = []
    # What each log is called, and each subject of those entries, by its id.
    log_names: dict[str, str] = {}
    names: dict[str, str] = {}
    # The names of each.
    incidents: list[str] = []
    accounts: list[str] = []
    invites: int = 0

    def name_of_log(self, log: str) -> str:
        return self.log_names.get(log, "An incident whose name cannot be read")

    def title_of(self, entry: LostEntry) -> str:
        if entry.subject in self.names:
            return f"{self.names[entry.subject]}: {entry.what}"
        return entry.what


def keep(losses: Losses, set_aside: Path) -> None:
    (set_aside / FILE).touch(mode=0o600)
    (set_aside / FILE).write_bytes(json.encode(losses))


def of_latest_restore() -> Losses | None:
    """Returns what the latest restore took away; None if there was no restore, or nothing here to compare with."""
    restore = restores.latest()
    if restore is None:
        return None
    return kept_in(Path(current_app.instance_path), restore.restored)


def kept_in(folder: Path, restored: str) -> Losses | None:
    """Returns what the restore made at that time took away, if the data folder has its list."""
    for file in sorted(folder.glob(f"replaced-*/{FILE}"), reverse=True):
        found = _read(file)
        if found and found.restored == restored:
            return found
    return None


def still_lost(losses: Losses) -> dict[str, list[LostEntry]]:
    """Lists, by log, the entries that have not come back. Reports of missing are first, then those to enter again."""
    by_log: dict[str, list[LostEntry]] = {}
    for entry in losses.entries:
        by_log.setdefault(entry.log, []).append(entry)
    found = {}
    for log, lost in by_log.items():
        with reading() as connection:
            query = select(tables.entries.c.id).filter_by(log=log)
            rows = entry_rows.among(connection, query, tables.entries.c.id, [entry.id for entry in lost])
            back = {row.id for row in rows} | _made_again(connection, log, lost)
        remaining = [entry for entry in lost if entry.id not in back]
        if remaining:
            remaining = _with_those_entered_again(losses, log, remaining)
            found[log] = sorted(
                remaining, key=lambda entry: (not entry.is_urgent, not entry.is_to_enter, bool(entry.entered_again_by))
            )
    return found


def _with_those_entered_again(losses: Losses, log: str, lost: list[LostEntry]) -> list[LostEntry]:
    """Notes who has since made an entry like each. A new entry stands for only one that was lost."""
    gists = {entry.gist for entry in lost if entry.is_to_enter}
    if not gists:
        return lost
    made = likeness.made_since(log, min(entry.lost_at or losses.restored for entry in lost), gists)
    noted = []
    for entry in lost:
        again = None
        if entry.is_to_enter:
            again = next((each for each in made[entry.gist] if _stands_for(each, entry, losses)), None)
        if again:
            made[entry.gist].remove(again)
            noted.append(structs.replace(entry, entered_again_by=again.entry.author.name))
        else:
            noted.append(entry)
    return noted


def _stands_for(made: likeness.Made, lost: LostEntry, losses: Losses) -> bool:
    """Whether it came after the loss and is about the same subject, or one of the same name."""
    if made.entry.at <= (lost.lost_at or losses.restored):
        return False
    if made.entry.subject == lost.subject:
        return True
    # A namesake must not quieten a report of missing.
    if lost.reports_missing or not made.name:
        return False
    return made.name.casefold() == losses.names.get(lost.subject, "").casefold()


def _made_again(connection: Connection, log: str, lost: list[LostEntry]) -> set[str]:
    """Gives the ids of the lost reports of missing that a phone has made again under an id of its own."""
    subjects = {entry.subject for entry in lost if entry.reports_missing}
    found = set()
    for history in entry_rows.by_subject(connection, log, subjects).values():
        for report in filter(is_report_of_missing, history):
            found.update(report.data.get("saw", []))
    return found


@lru_cache(maxsize=1)
def _read(file: Path) -> Losses | None:
    try:
        return json.decode(file.read_bytes(), type=Losses)
    except (OSError, DecodeError):
        return None
