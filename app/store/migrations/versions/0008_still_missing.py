"""No table changes. Records are folded again, so that a report of "missing" stands into a new tour."""

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    """Every upgrade ends by folding the records again."""
