"""What the desk records for the reimbursement claims. All of it is about one document, and none of it amends."""

from dataclasses import replace
from typing import cast

from app.rules.core.field import Field, Timing, tiles
from app.rules.core.kind import REASON, Kind
from app.rules.core.names import KindName
from app.rules.core.roles import COORDINATORS
from app.rules.ordering.order_kinds import ORDER_KINDS, ROAD_LOGS

_FORM = "Claim"
_CLAIM = Field("claim", "Claim", "id", required=True)
_ORDER = Field("order", "Order number", required=True)
_ITEM = Field("item", "Item", required=True)
# Tells one form sent twice from two like expenses.
_ONCE = Field("once", "Form", "id")
_OWN_RATE = (Field("name", "Person or apparatus", required=True), Field("rate", "Per hour", "rate", required=True))
# Claims are made up weeks later, so their times are judged by the check-in and the release.
_NEAR_THE_VISIT = Timing(outside_visit_hours=72)
_WAYS = tiles("Certified mail", "Mail", "By hand", "Courier")


def _kind(name: KindName, label: str, *fields: Field) -> Kind:
    """Declares a kind of entry that only coordinators may write or read."""
    restricted = tuple(replace(field, readers=COORDINATORS) for field in fields)
    return Kind(name, label, COORDINATORS, restricted, "claim")


def _from_paper(log: Kind) -> Kind:
    """Declares the desk's version of a road log, for one that is typed in from paper.

    It names its order, since the resource may be on another by the time that the paper reaches the desk.
    """
    name = cast(KindName, f"claim_{log.name}")
    return _kind(name, log.label, _ORDER, Field("aided", "Aided jurisdiction"), _ONCE, *log.fields)


CLAIM_KINDS = (
    _kind(
        "responsibility_passed",
        "Responsibility passed",
        _ORDER,
        Field("to", "To the jurisdiction", group=_FORM, required=True),
        Field("since", "From", "time", _FORM, required=True, timing=_NEAR_THE_VISIT),
    ),
    # An agency's rates hold for all its claims. Each entry replaces the last.
    _kind(
        "claim_rates_set",
        "Rates set",
        Field("claimant", "Assisting agency", required=True),
        Field("person", "Per person-hour", "rate", _FORM),
        Field("apparatus", "Per apparatus-hour", "rate", _FORM),
        Field("mile", "Per mile", "rate", _FORM),
        Field("exceptions", "Exceptions", "rows", _FORM, maximum=200, columns=_OWN_RATE),
    ),
    _kind(
        "claim_travel_set",
        "Travel times",
        _ORDER,
        Field("left", "Left home", "time", _FORM, timing=_NEAR_THE_VISIT),
        Field("home", "Back home", "time", _FORM, timing=_NEAR_THE_VISIT),
    ),
    *(_from_paper(kind) for kind in ORDER_KINDS if kind.name in ROAD_LOGS),
    _kind("claim_loss_costed", "Cost of a loss", _ITEM, Field("amount", "Cost", "money", _FORM, required=True)),
    _kind("claim_photo_added", "Photo of an item", _ITEM, Field("photos", "Photos", "ids", required=True)),
    _kind("claim_item_donated", "Item donated", _CLAIM, _ITEM, Field("donated", "Donated", "yes_no", required=True)),
    # Two logged costs that look alike are not one. Each is named by its first entry.
    _kind(
        "claim_both_counted",
        "Both counted",
        Field("one", "One entry", "id", required=True),
        Field("other", "The other", "id", required=True),
    ),
    _kind(
        "claim_served",
        "Claim served",
        _CLAIM,
        Field("day", "Served on", "date", _FORM, required=True),
        Field("officer", "On whom", group=_FORM, required=True, hint="The comptroller or chief fiscal officer."),
        Field("how", "Way of serving", group=_FORM, required=True, choices=_WAYS),
        Field("total", "Total on the notice", "money", _FORM, required=True),
    ),
    _kind("claim_entry_withdrawn", "Entry withdrawn", Field("entry", "Entry", "id", required=True), REASON),
)
