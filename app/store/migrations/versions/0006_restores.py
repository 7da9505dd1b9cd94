"""The restores that a database has been through."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "restores",
        sa.Column("number", sa.Integer, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("restored", "taken", "reached", "dismissed_by")),
        sa.Column("carried_over", sa.Boolean, nullable=False),
    )
