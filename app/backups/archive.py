"""A backup's file: a zip of a manifest, the database as a SQLite file, and the certificates."""

import hashlib
import lzma
import re
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from msgspec import DecodeError, Struct, json

from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.store.location import DATABASE_NAME

FORMAT, VERSION = "muster-backup", 1
MANIFEST = "manifest.json"
MEMBER = re.compile(rf"{re.escape(DATABASE_NAME)}|tls/\w[\w.-]*")
_MANIFEST_LIMIT = 1_000_000
# RuntimeError is how zipfile answers a flipped bit that reads as encryption or as another compression.
_DAMAGE = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, KeyError, ValueError, RuntimeError, OSError)


class _Heading(Struct):
    """All that every version's manifest is sure to have."""

    format: str
    version: int


class Manifest(_Heading):
    taken: str
    schema: str
    # The SHA-256 of each file.
    files: dict[str, str]


def write(target: Path, files: dict[str, Path], taken: str, schema: str) -> Manifest:
    digests = {}
    for name, path in files.items():
        with path.open("rb") as file:
            digests[name] = hashlib.file_digest(file, "sha256").hexdigest()
    manifest = Manifest(FORMAT, VERSION, taken, schema, digests)
    target.touch(mode=0o600)
    with ZipFile(target, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as packed:
        packed.writestr(MANIFEST, json.format(json.encode(manifest)))
        for name, path in files.items():
            packed.write(path, name)
    return manifest


def check(file: Path) -> Manifest:
    """Reads all of it, and refuses it unless it is a whole backup."""
    with _opened(file) as packed:
        manifest = _manifest(file, packed)
        for name, digest in manifest.files.items():
            with packed.open(name) as member:
                if hashlib.file_digest(member, "sha256").hexdigest() != digest:  # type: ignore[call-overload]
                    raise BadZipFile(f"{name} does not match its checksum")
    return manifest


def unpack(file: Path, manifest: Manifest, folder: Path) -> None:
    with ZipFile(file) as packed:
        for name in manifest.files:
            (folder / name).parent.mkdir(mode=0o700, exist_ok=True)
            (folder / name).touch(mode=0o600)
            with packed.open(name) as member, (folder / name).open("wb") as unpacked:
                shutil.copyfileobj(member, unpacked)


def foreign(file: Path) -> RefusedError:
    return RefusedError(f"{file} is not a Muster backup.")


def newer(file: Path) -> RefusedError:
    return RefusedError(f"A newer version of Muster made {file}. Upgrade Muster to restore it.")


def damaged(file: Path, cause: str) -> RefusedError:
    return RefusedError(f"{file} is damaged or cut short ({cause}). Use another copy, or an earlier backup.")


@contextmanager
def _opened(file: Path) -> Iterator[ZipFile]:
    with file.open("rb") as raw:
        start = raw.read(100)
        if not start:
            raise RefusedError(f"{file} is empty, so it is not a Muster backup.")
        try:
            with ZipFile(raw) as packed:
                yield packed
        except RefusedError:
            raise
        except _DAMAGE as error:
            # A zip's directory is at its end, but the manifest's name is at the start of even a part of ours.
            if not (start.startswith(b"PK") and MANIFEST.encode() in start):
                raise foreign(file) from None
            raise damaged(file, "its end is missing" if "not a zip" in str(error) else str(error)) from None


def _manifest(file: Path, packed: ZipFile) -> Manifest:
    with packed.open(MANIFEST) as member:
        text = member.read(_MANIFEST_LIMIT)
    try:
        heading = json.decode(text, type=_Heading)
    except DecodeError:
        raise foreign(file) from None
    if heading.format != FORMAT:
        raise foreign(file)
    if heading.version > VERSION:
        raise newer(file)
    manifest = json.decode(text, type=Manifest)
    if DATABASE_NAME not in manifest.files or not all(map(MEMBER.fullmatch, manifest.files)):
        raise BadZipFile("its manifest lists the wrong files")
    manifest.taken = times.stamp(times.instant(manifest.taken))
    return manifest
