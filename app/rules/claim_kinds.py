"""What is recorded for the reimbursement claim."""

from app.rules.field import Field
from app.rules.kind import Kind
from app.rules.roles import COORDINATORS

_PASSING = "Responsibility"

CLAIM_KINDS = (
    Kind(
        "responsibility_passed",
        "Responsibility passed",
        COORDINATORS,
        (
            Field("order", "Order number", required=True),
            Field("to", "To the jurisdiction", group=_PASSING, required=True),
            Field("since", "From", "time", _PASSING, required=True),
        ),
        "claim",
    ),
)
