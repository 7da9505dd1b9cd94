"""Says which entries bear on an action, so that its author must have seen them before it is saved.

A kind that is not listed here heeds every entry about its subject, which is the safe side.
"""

from dataclasses import dataclass
from typing import Literal

from app.rules.core.entry import Entry
from app.rules.core.names import KindName
from app.rules.engine.kinds import KINDS
from app.rules.engine.unaccepted import is_report_of_missing

# What an entry is about: its kind, or one of three meanings that share their kind with others.
Topic = KindName | Literal["missing", "counted", "membership"]


@dataclass(frozen=True)
class Heeds:
    """The topics that bear on a kind of entry."""

    topics: tuple[Topic, ...] = ()
    # Where both entries have one of these fields, they must agree on it: Supply's line does not bear on Finance's.
    same: tuple[str, ...] = ()
    # These bear on it whatever their subject.
    anywhere: tuple[Topic, ...] = ()


_WHO: tuple[Topic, ...] = ("checked_in", "membership", "merged", "released", "checked_out", "missing")
_SIGHTINGS: tuple[Topic, ...] = ("seen", "back_on_site", "status_changed", "shift_started", "accounted_for", "counted")
_SHIFTS: tuple[Topic, ...] = ("shift_started", "shift_ended", "shift_worked")
_MOVES: tuple[Topic, ...] = ("status_changed", "assignment_planned", "went_off_site", "inspected")
_LISTS: tuple[Topic, ...] = ("declared_surplus", "kept_back", "no_longer_critical", "listed", "status_changed")
_LINES: tuple[Topic, ...] = ("signed_off", "signed_on_paper", "sign_refused", "property_issued", "inspected")
_JOURNEY: tuple[Topic, ...] = ("travel_planned", "rules_applied", "reassigned", *_SHIFTS)
_ROAD: tuple[Topic, ...] = ("road_check_in", "delayed", "arrived_home")
_ORDERS: tuple[Topic, ...] = ("ordered", "order_amended", "order_cancelled", "departed", "checked_in")

# Each adds a fact and takes nothing back, so no news can make it wrong.
_FACTS: tuple[Topic, ...] = (
    *("expected", "checked_in", "doubted", "seen", "went_off_site", "back_on_site", "badge_linked", "missing"),
    *("activity_noted", "property_issued", "sign_refused", "kept_back", "rules_applied", "road_check_in"),
    *("member_verified", "mileage_logged", "expense_logged", "loss_reported", "enrolled", "badge_added"),
    *("claim_mileage_logged", "claim_expense_logged", "claim_loss_reported", "claim_photo_added"),
    *("message_sent", "message_delivered", "form_frozen", "said_leaving", "notice_accepted"),
)
# Each is made from the present record under the lock, a row or a field at a time, and its form reports any clash.
_MERGED: tuple[Topic, ...] = ("county_set", "department_set", "typing_set", "checklist_set", "plan_review_set")

_SIGNING = Heeds((*_WHO, *_LINES, *_SHIFTS), same=("unit",))
_APPROVING = Heeds((*_WHO, *_LISTS))

HEEDS: dict[Topic, Heeds] = {
    **dict.fromkeys((*_FACTS, *_MERGED), Heeds()),
    "corrected": Heeds(("merged", "crew_changed")),
    "confirmed": Heeds(("merged", "missing", "corrected", "went_off_site", "said_leaving")),
    "membership": Heeds(_WHO),
    "crew_changed": Heeds((*_WHO, "crew_changed", "corrected")),
    "accounted_for": Heeds(_WHO),
    # A head count speaks for the members too, so its form heeds these about each of them.
    "counted": Heeds((*_WHO, "counted", "crew_changed")),
    "status_changed": Heeds((*_WHO, *_MOVES)),
    "assignment_planned": Heeds((*_WHO, *_MOVES)),
    "checked_out": Heeds((*_WHO, *_SIGHTINGS, *_LINES, "kept_back")),
    **dict.fromkeys(_SHIFTS, Heeds((*_WHO, *_SHIFTS, "went_off_site"))),
    "declared_surplus": _APPROVING,
    "listed": _APPROVING,
    "release_approved": _APPROVING,
    "approval_relayed": _APPROVING,
    "signed_off": _SIGNING,
    "signed_on_paper": _SIGNING,
    "property_settled": Heeds(("property_settled",), same=("issue",)),
    "inspected": Heeds((*_WHO, "inspected", "declared_surplus")),
    "repair_noted": Heeds(("inspected", "repair_noted")),
    "release_asked": Heeds(("release_asked", "declared_surplus", "kept_back")),
    "travel_planned": Heeds((*_WHO, *_SHIFTS)),
    "waived": Heeds((*_WHO, *_JOURNEY, "waived")),
    "briefed": Heeds((*_WHO, *_JOURNEY)),
    "ics214_received": Heeds((*_WHO, *_SHIFTS, "activity_noted")),
    "rated": Heeds(("rated",)),
    "delayed": Heeds(("missing", *_ROAD)),
    "arrived_home": Heeds((*_WHO, *_ROAD)),
    "tracked": Heeds(("tracked",), same=("column",)),
    "order_amended": Heeds(("ordered", "order_cancelled")),
    "order_cancelled": Heeds(_ORDERS),
    "crew_listed": Heeds(("crew_listed", "member_verified", "order_cancelled", "checked_in")),
    "item_ticked": Heeds(("item_ticked",), same=("checklist", "item")),
    "rack_set": Heeds(("rack_set",), same=("rack",)),
    "minimum_set": Heeds(("minimum_set",), same=("rack", "kind", "type")),
    "periods_set": Heeds(("periods_set",)),
    "limits_set": Heeds(("limits_set",)),
    "roll_call_started": Heeds(("roll_call_started",), same=("rack",)),
    "roll_call_timer": Heeds(("roll_call_timer",), same=("rack",)),
    "roll_call_ended": Heeds(("roll_call_ended",), same=("started",), anywhere=("missing",)),
    "incident_closed": Heeds(
        ("incident_closed", "incident_reopened", "roll_call_started"), anywhere=("missing", "checked_in")
    ),
    "incident_reopened": Heeds(("incident_closed", "incident_reopened")),
    "plan_edited": Heeds(),
    "message_replied": Heeds(("message_replied",)),
    "plan_signed": Heeds(("plan_edited",)),
    "hours_checked": Heeds(("hours_checked",), same=("doubt",)),
    "columns_set": Heeds(("columns_set",)),
    "responsibility_passed": Heeds(("responsibility_passed",), same=("order",)),
    "claim_rates_set": Heeds(("claim_rates_set",), same=("claimant",)),
    "claim_travel_set": Heeds(("claim_travel_set",), same=("order",)),
    "claim_loss_costed": Heeds(("claim_loss_costed",), same=("item",)),
    "claim_item_donated": Heeds(("claim_item_donated", "claim_served"), same=("claim", "item")),
    "claim_both_counted": Heeds(),
    "claim_entry_withdrawn": Heeds(("claim_entry_withdrawn",), same=("entry",)),
    "holder_corrected": Heeds(("retired",)),
    "office_set": Heeds(),
    "plan_item_ticked": Heeds(),
    # Its form carries a digest of all that is being approved.
    "form_approved": Heeds(),
}


def topic_of(entry: Entry) -> Topic:
    if is_report_of_missing(entry):
        return "missing"
    if entry.kind == "accounted_for" and "people" in entry.data:
        return "counted"
    if entry.kind == "corrected" and ("team" in entry.data or "aboard" in entry.data):
        return "membership"
    return entry.kind


def kinds_heeded_anywhere(action: Entry) -> set[KindName]:
    """Returns the kinds of entry that may bear on the action although they are about another subject."""
    kinds: set[KindName] = set()
    for topic in HEEDS.get(topic_of(action), Heeds()).anywhere:
        if topic == "missing" or topic == "counted":
            kinds.add("accounted_for")
        elif topic == "membership":
            kinds.add("corrected")
        else:
            kinds.add(topic)
    return kinds


def bears_on(news: Entry, action: Entry) -> bool:
    """Whether the author of the action should know of this entry. For a strike, give the entry that it struck."""
    heeds = HEEDS.get(topic_of(action))
    if heeds is None:
        return news.subject == action.subject
    if topic_of(news) in heeds.anywhere:
        return True
    if news.subject != action.subject:
        return False
    if _amends_the_same_field(news, action):
        return True
    if topic_of(news) not in heeds.topics:
        return False
    for name in heeds.same:
        if name in news.data and name in action.data and news.data[name] != action.data[name]:
            return False
    return True


def _amends_the_same_field(news: Entry, action: Entry) -> bool:
    if news.kind != action.kind or not KINDS[action.kind].amends or action.kind in _MERGED:
        return False
    for field in KINDS[action.kind].fields:
        # A form merges a set of ticks one at a time.
        if field.name == "was" or field.shape == "names":
            continue
        if field.name in news.data and field.name in action.data and news.data[field.name] != action.data[field.name]:
            return True
    return False
