"""No table changes. Records are folded again, so that no strike takes someone who is missing off the list."""

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    """Every upgrade ends by folding the records again."""
