"""Which vehicle inspections an incident asks for."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    for name in ("arrival_inspections_since", "release_inspections_since"):
        op.add_column("gate_settings", sa.Column(name, sa.Text, nullable=False, server_default=""))
