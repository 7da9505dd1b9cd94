"""Who a form says prepared it, and what a file made for them may hold."""

from app import exports
from app.desk.common import context
from app.paper.kit.preparer import Preparer
from app.rules.core.roles import ROLES
from app.store import clock

# Of an account's roles, the first of these is the position that a form names.
_POSITIONS = ("resources", "recorder", "demob", "documentation")


def preparer() -> Preparer:
    account = context.account()
    role = next((role for role in _POSITIONS if role in account.roles), min(account.roles))
    return Preparer(account.name, ROLES[role], clock.now())


def export_source() -> exports.Source:
    """Returns the present incident as the signed-in account may export it."""
    return exports.Source(context.incident(), preparer(), withheld=context.withheld("paperwork"))
