"""Photos travel apart from the entries that name them, so that a slow one delays no entry."""

from io import BytesIO

from PIL import Image
from sqlalchemy import insert, select

from app.rules.core.errors import RefusedError
from app.store import tables
from app.store.database import reading, writing

BYTES_LIMIT = 1_000_000
SIDE_LIMIT = 2000


def keep(log: str, photo_id: str, jpeg: bytes) -> None:
    """Checks and stores a photo. The first under an id stays; sending it again changes nothing."""
    check(jpeg)
    with writing(log) as connection:
        if connection.execute(select(tables.photos.c.id).filter_by(log=log, id=photo_id)).first() is None:
            connection.execute(insert(tables.photos).values(log=log, id=photo_id, jpeg=jpeg))


def find(log: str, photo_id: str) -> bytes | None:
    """Returns a photo as a JPEG; None while it is still on the phone."""
    with reading() as connection:
        return connection.execute(select(tables.photos.c.jpeg).filter_by(log=log, id=photo_id)).scalar()


def check(jpeg: bytes) -> None:
    """Refuses what is not a whole JPEG within the limits."""
    if len(jpeg) > BYTES_LIMIT:
        raise RefusedError(f"The photo is {len(jpeg):,} bytes; the limit is {BYTES_LIMIT:,}.")
    try:
        with Image.open(BytesIO(jpeg), formats=["JPEG"]) as picture:
            if max(picture.size) > SIDE_LIMIT:
                raise RefusedError(f"The photo is more than {SIDE_LIMIT:,} pixels on a side.")
            picture.load()
    except (OSError, Image.DecompressionBombError):
        raise RefusedError("The photo is not a whole JPEG picture.") from None
