"""The version of the rules, and which version made the stored records.

It is a digest of the files of `app/rules`, so nobody has to remember to raise it. The rules import nothing else of
Muster's, so no change to the fold can escape it.
"""

from hashlib import sha256
from pathlib import Path

from sqlalchemy import Connection, delete, insert, select

from app import rules
from app.store import tables

_NAME = "rules_version"


def digest_of(folder: Path) -> str:
    """Digests the names and contents of a folder's files, alike on every system and wherever it is installed."""
    files = {file.relative_to(folder).as_posix(): file for file in folder.rglob("*")}
    digest = sha256()
    for name, file in sorted(files.items()):
        if "__pycache__" in name or file.name.startswith(".") or not file.is_file():
            continue
        # Git may check files out with Windows line ends.
        content = file.read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name} {len(content)}\n".encode() + content)
    return digest.hexdigest()


# Read on import: the files may be replaced while this process goes on with the rules that it loaded.
CURRENT = digest_of(Path(rules.__file__).parent)


def is_current(connection: Connection) -> bool:
    """Tells whether every stored record was made, or has been checked, by this process's rules."""
    stored = connection.execute(select(tables.secrets.c.value).filter_by(name=_NAME)).scalar()
    return stored == CURRENT


def mark_current(connection: Connection) -> None:
    """Notes that the records agree with this process's rules. Call it in the transaction that rebuilt them."""
    connection.execute(delete(tables.secrets).filter_by(name=_NAME))
    connection.execute(insert(tables.secrets).values(name=_NAME, value=CURRENT))


def forget_if_different(connection: Connection) -> None:
    """Drops the stored version if it is not this process's, so that the next start rebuilds the records.

    A server that was left running through an upgrade goes on saving records by the old rules.
    """
    # Plain SQL, since every save runs it, and building a query takes longer than running it.
    connection.exec_driver_sql(f"DELETE FROM secrets WHERE name = '{_NAME}' AND value != '{CURRENT}'")
