"""Each phone's certificate, and where its syncing stands."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for name in ("certificate", "asked", "handed_over"):
        op.add_column("phones", sa.Column(name, sa.Text, nullable=False, server_default=""))
    op.add_column("phones", sa.Column("resending", sa.Boolean, nullable=False, server_default=sa.false()))
