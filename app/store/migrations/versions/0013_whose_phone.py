"""The name that each phone joined under, and which phones joined before one could be linked to its own resource."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.add_column("phones", sa.Column("joined_as", sa.Text, nullable=False, server_default=""))
    op.add_column("phones", sa.Column("joined_before_links", sa.Boolean, nullable=False, server_default=sa.true()))
    op.execute("UPDATE phones SET joined_as = name")
