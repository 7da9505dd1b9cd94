"""The desk sessions that were signed out."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.create_table("ended_sessions", sa.Column("id", sa.Text, primary_key=True))
