"""What people have said about the columns of the lists that they imported."""

import sqlalchemy as sa
from alembic import op

revision = "0020"
down_revision = "0019"


def upgrade() -> None:
    op.create_table(
        "import_mappings",
        sa.Column("import_id", sa.Text, sa.ForeignKey("imports.id"), primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("headings", "targets", "list_of")),
    )
