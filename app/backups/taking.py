"""Takes one backup. Its file appears whole and checked, or not at all."""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from app.backups import archive, durable, snapshot
from app.backups.archive import Manifest
from app.rules.admission import RefusedError
from app.store import disk, scratch
from app.store.location import DATABASE_NAME, uses_sqlite

NOT_SQLITE = (
    "MUSTER_DATABASE_URL is set, and Muster's own backups cover only the SQLite database in its data folder. "
    "Use pg_dump and pg_restore, and keep a copy of the data folder's tls/ if it has one."
)


def require_sqlite() -> None:
    if not uses_sqlite():
        raise RefusedError(NOT_SQLITE)


def take(folder: Path, target: Path) -> Manifest:
    require_sqlite()
    database = folder / DATABASE_NAME
    with _explained(target):
        # A second drive still gets its backup when the data's own disk is nearly full.
        roomy = disk.free_bytes(folder) > 2 * database.stat().st_size + disk.LOW_BYTES
        with _placed(target) as draft, scratch.folder(folder if roomy else target.parent) as parts:
            (parts / DATABASE_NAME).touch(mode=0o600)
            taken = snapshot.copy(database, parts / DATABASE_NAME)
            files = {DATABASE_NAME: parts / DATABASE_NAME}
            for name, content in certificates(folder).items():
                files[name] = parts / Path(name).name
                files[name].touch(mode=0o600)
                files[name].write_bytes(content)
            return archive.write(draft, files, taken, schema_of(parts / DATABASE_NAME))


def duplicate(backup: Path, target: Path) -> None:
    with _explained(target), _placed(target) as draft:
        draft.touch(mode=0o600)
        shutil.copyfile(backup, draft)


def certificates(folder: Path) -> dict[str, bytes]:
    found = {f"tls/{path.name}": path for path in sorted(folder.glob("tls/*")) if path.suffix != ".new"}
    return {
        name: path.read_bytes() for name, path in found.items() if path.is_file() and archive.MEMBER.fullmatch(name)
    }


def schema_of(database: Path) -> str:
    with closing(sqlite3.connect(database)) as connection:
        return str(connection.execute("SELECT max(version_num) FROM alembic_version").fetchone()[0])


@contextmanager
def _placed(target: Path) -> Iterator[Path]:
    if not target.parent.is_dir():
        raise RefusedError(f"There is no folder {target.parent}. If it is on a drive, plug that in.")
    with scratch.folder(target.parent) as drafts:
        yield drafts / "backup"
        durable.flush(drafts / "backup")
        try:
            archive.check(drafts / "backup")
        except RefusedError:
            raise RefusedError(f"The disk of {target.parent} did not give back what was written to it.") from None
        durable.move(drafts / "backup", target)


@contextmanager
def _explained(target: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        if disk.is_full(error):
            raise RefusedError(f"The disk is full, so no backup was written to {target.parent}.") from None
        if isinstance(error, OSError):
            raise RefusedError(f"Cannot write a backup to {target.parent}: {error.strerror or error}.") from None
        raise RefusedError(f"The database cannot be copied: {error}. Run `muster verify`.") from None
