"""ICS 213: a message, word that it was delivered, and its reply."""

from app.rules.core.field import Field
from app.rules.core.kind import Kind
from app.rules.core.roles import ROLES
from app.rules.demob.ics225_blocks import RATING_READERS

# Those who file the documentation package, which holds the whole log. They read every message, at the desk.
KEEPERS = RATING_READERS
# A kiosk stands unattended, and a viewer writes nothing.
CORRESPONDENTS = frozenset(ROLES) - {"kiosk", "viewer"}
_FIRST = ("command", "operations_chief", "planning_chief", "logistics_chief", "resources", "communications")
# What a message can be addressed to, the usual ones first. A member holds no position.
POSITIONS = {role: ROLES[role] for role in (*_FIRST, *ROLES) if role in CORRESPONDENTS - {"member"}}

_POSITION = Field("position", "Your position", group="From", maximum=100)

MESSAGE_KINDS = (
    Kind(
        "message_sent",
        "Message",
        CORRESPONDENTS,
        (
            # Block 2. With a `person`, which is a phone or an account, no other holder of the position gets it.
            Field("to", "To", "choice", required=True, choices=tuple(POSITIONS.items())),
            Field("person", "Person", "id"),
            Field("to_name", "Name", maximum=100),
            Field("subject", "Subject", group="Message", required=True),
            Field("message", "Message", "paragraph", "Message", required=True, maximum=4000),
            _POSITION,
            Field("approved_by", "Approver's name", group="Approved by", maximum=100),
            Field("approved_title", "Approver's position", group="Approved by", maximum=100),
            Field("signature", "Approver's signature", "signature", "Approved by"),
        ),
        "message",
    ),
    Kind("message_delivered", "Message delivered", CORRESPONDENTS, (), "message"),
    Kind(
        "message_replied",
        "Reply",
        CORRESPONDENTS,
        (
            Field("reply", "Reply", "paragraph", "Reply", required=True, maximum=4000),
            _POSITION,
            Field("signature", "Your signature", "signature", "From"),
        ),
        "message",
    ),
)


def position_of(roles: frozenset[str]) -> str:
    """Picks the role to name for someone who has several: the first in POSITIONS, or else `member`."""
    for role in POSITIONS:
        if role in roles:
            return role
    return "member"
