"""The logs of the county directory, and a way to find the resources that were ordered."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.execute("INSERT INTO logs (id, last_seq) VALUES ('directory', 0), ('practice-directory', 0)")
    ordered = sa.text("kind = 'ordered'")
    op.create_index("entries_ordered", "entries", ["log", "subject"], sqlite_where=ordered, postgresql_where=ordered)
