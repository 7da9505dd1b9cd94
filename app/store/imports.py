"""Each import's file, progress and report, and the reads that an import makes a page at a time."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple
from uuid import uuid4

from msgspec import Raw
from sqlalchemy import Row, delete, insert, select, update

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.errors import RefusedError
from app.store import clock, entry_rows, record_rows, tables
from app.store.database import reading, writing
from app.store.upkeep import damage

State = Literal["preview", "importing", "imported", "stopped", "undoing", "undone"]

BUSY = ("importing", "undoing")
# One that has not moved for this long died with its process.
_SILENT_MINUTES = 2
_PAGE = 1000
_TABLE = tables.imports


class Import(NamedTuple):
    id: str
    log: str
    name: str
    by: str
    started: str
    touched: str
    state: State
    since: int
    done: int
    total: int


_SELECT = select(*(_TABLE.c[name] for name in Import._fields))


def receive(log: str, name: str, by: str, content: bytes = b"") -> Import:
    """Stores a file as an import to preview. It also drops previews that are more than a day old."""
    now = clock.now()
    made = Import(str(uuid4()), log, name, by, now, now, "preview", 0, 0, 0)
    with writing() as connection:
        abandoned = _TABLE.c.started < times.later(now, days=-1)
        connection.execute(delete(_TABLE).filter_by(state="preview").where(abandoned))
        connection.execute(insert(_TABLE).values(**made._asdict(), report="{}", content=content))
    return made


def find(import_id: str) -> Import | None:
    with reading() as connection:
        rows = connection.execute(_SELECT.filter_by(id=import_id)).all()
    return _from_row(rows[0]) if rows else None


def made_in(log: str) -> list[Import]:
    """Lists a log's imports, newest first, without those that were only previewed."""
    query = _SELECT.filter_by(log=log).where(_TABLE.c.state != "preview").order_by(_TABLE.c.started.desc())
    with reading() as connection:
        return list(map(_from_row, connection.execute(query)))


def content(job: Import) -> bytes:
    """Returns the file that was sent. It is empty once the import has begun."""
    with reading() as connection:
        return connection.execute(select(_TABLE.c.content).filter_by(id=job.id)).scalar() or b""


def report(job: Import) -> Any:
    with reading() as connection:
        text = connection.execute(select(_TABLE.c.report).filter_by(id=job.id)).scalar_one()
    found = damage.decoded(text, object)
    if found is None:
        raise damage.DamagedRecordError("an import's report cannot be read")
    return found


def begin(job: Import, state: State) -> Import | None:
    """Begins the import or its undoing; None if that has begun already. A log takes one at a time."""
    with writing() as connection:
        last_seq = connection.execute(select(tables.logs.c.last_seq).filter_by(id=job.log)).scalar_one()
        known = {row.id: _from_row(row) for row in connection.execute(_SELECT.filter_by(log=job.log))}
        ready = ("preview",) if state == "importing" else ("imported", "stopped")
        if job.id not in known or known[job.id].state not in ready:
            return None
        for other in known.values():
            if other.state in BUSY:
                raise RefusedError(f"Muster is still working on “{other.name}”. Try again when that has finished.")
        since = last_seq if state == "importing" else known[job.id].since
        values: dict[str, Any] = {"state": state, "since": since, "done": 0, "total": 0, "touched": clock.now()}
        connection.execute(update(_TABLE).filter_by(id=job.id).values(**values, content=b""))
    return job._replace(**values)


def advance(job: Import, done: int, total: int) -> None:
    """Records how far the import has got, which also shows that it is still running."""
    _set(job, done=done, total=total)


def finish(job: Import, state: State, told: object) -> None:
    """Records the state that the import ended in, with `told` as its report."""
    _set(job, state=state, report=entry_rows.to_text(told))


def each_record(log: str) -> Iterator[str]:
    """Yields each resource or holder, as JSON. No read is open for long, since a commit may have to wait for it."""
    records = tables.records.c
    after = ""
    listed = records.type.in_(("resource", "holder"))
    query = select(records.id, records.body).filter_by(log=log).where(listed).order_by(records.id)
    while True:
        with reading() as connection:
            page = connection.execute(query.where(records.id > after).limit(_PAGE)).all()
        if not page:
            return
        after = page[-1].id
        for row in page:
            is_whole = damage.decoded(row.body, Raw) is not None
            yield row.body if is_whole else entry_rows.to_text(record_rows.from_row(log, row))


def subjects_of(job: Import) -> list[str]:
    """Lists the subjects that this import wrote entries about, in the order written."""
    entries = tables.entries.c
    query = select(entries.subject).filter_by(log=job.log).where(entries.seq > job.since).order_by(entries.seq)
    with reading() as connection:
        return list(dict.fromkeys(connection.execute(query.where(entries.author.contains(job.id))).scalars()))


def histories_since(job: Import, subjects: list[str]) -> dict[str, list[Entry]]:
    """Returns the entries that have reached the log about each subject since the import began, in that order."""
    query = select(tables.entries).filter_by(log=job.log).where(tables.entries.c.subject.in_(subjects))
    with reading() as connection:
        newer = [row for row in connection.execute(query).all() if row.seq > job.since]
        entries = entry_rows.from_rows(connection, sorted(newer, key=lambda row: row.seq))
    found: dict[str, list[Entry]] = {subject: [] for subject in subjects}
    for entry in entries:
        found[entry.subject].append(entry)
    return found


def _set(job: Import, **values: object) -> None:
    with writing() as connection:
        connection.execute(update(_TABLE).filter_by(id=job.id).values(**values, touched=clock.now()))


def _from_row(row: Row[Any]) -> Import:
    job = Import._make(row)
    died = job.state in BUSY and job.touched < times.later(clock.now(), minutes=-_SILENT_MINUTES)
    return job._replace(state="stopped") if died else job
