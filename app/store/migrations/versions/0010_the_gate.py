"""Each incident's gate settings, and the agency's own kinds. Records are folded again, and gain their presence."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "gate_settings",
        sa.Column("incident", sa.Text, sa.ForeignKey("incidents.id"), primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("ics221_since", "asks")),
    )
    op.create_table(
        "agency_kinds",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("resource_class", sa.Text, nullable=False),
        sa.Column("tile", sa.Boolean, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
    )
    # An incident that has begun to send anyone home by ICS 221 goes on that way.
    op.execute("""
        INSERT INTO gate_settings (incident, ics221_since, asks)
        SELECT id, started, 'agency contact emergency_contact' FROM incidents WHERE id IN (
            SELECT log FROM entries
            WHERE kind IN ('declared_surplus', 'listed', 'release_approved', 'approval_relayed', 'checkout_opened')
        )
    """)
