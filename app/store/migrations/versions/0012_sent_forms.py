"""The desk forms that have been saved, so that one sent twice acts once."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.create_table(
        "sent_forms",
        sa.Column("key", sa.Text, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("at", "answer")),
    )
    op.create_index("sent_forms_by_time", "sent_forms", ["at"])
