"""Every kind of entry, declared once. Validation, the desk's forms and the phone's forms all read this."""

from dataclasses import replace
from typing import Any, cast

from app.rules.claims.kinds import CLAIM_KINDS
from app.rules.core.field import Field, Timing
from app.rules.core.kind import REASON, REMARKS, SIGNED, Allowance, Kind, by
from app.rules.core.marks import BY_ICS221, MUST_PASS, NOT_THEIRS
from app.rules.core.names import KindName
from app.rules.core.roles import ARRIVING, DESK, FOR_THEIR_OWN, REVIEWERS, ROLES
from app.rules.demob.inspection import PURPOSES
from app.rules.demob.kinds import CHECK_OUT_KINDS, PROPERTY_CLASHED, WORKED_WITH_TEAM
from app.rules.demob.plan_blocks import PLAN_FIELDS
from app.rules.hours.kinds import HOURS_KINDS
from app.rules.iap.forms import FORM_KINDS
from app.rules.messages.kinds import MESSAGE_KINDS
from app.rules.ordering.directory.kinds import DIRECTORY_KINDS
from app.rules.ordering.order_kinds import ORDER_KINDS
from app.rules.ordering.request_kinds import REQUEST_KINDS
from app.rules.resources.defects import SAFETY_ITEMS
from app.rules.resources.gate import WITH_MEMBERS
from app.rules.resources.ics211_blocks import BY_NAME, CARRIED_FIELDS, RESOURCE_FIELDS
from app.rules.resources.kinds import (
    BOARD_KINDS,
    CLOSING_KINDS,
    CREW_KINDS,
    DUPLICATE_KINDS,
    LAYOUT_KINDS,
    TIME_KINDS,
    WITH_TEAM,
)
from app.rules.resources.self_reports import (
    ARRIVING_BY_POSTER,
    CORRECTING_BY_POSTER,
    MOVING_BY_POSTER,
    POSTER_CODE,
    SELF_REPORT_KINDS,
)
from app.rules.roll_call.kinds import ANSWER_KINDS, CALL_KINDS

# The values that the author saw, which tell a correction from a disagreement.
WAS = Field("was", "Earlier values", "values")
HOLDER_FIELDS = tuple(BY_NAME[name] for name in CARRIED_FIELDS)
_GATES = by("recorder", "kiosk", "staging")
_GATEKEEPERS = _GATES | by("leader", "member")
# An Out ends a shift, so the rest counts from it.
MOVEMENT_TIMING = Timing(usual_days=2, lifts_holds=True)
# The name stands in for a check-in that has not arrived.
_MOVEMENT = (
    Field("happened_at", "When, if not now", "time", "Time", timing=MOVEMENT_TIMING),
    Field("name", "Name on the tag"),
    Field(WITH_MEMBERS, "With its members", "yes_no"),
    WITH_TEAM,
)
_RELIEVED = Field("relieved", "Left its crew in a swap", "yes_no")
_MUST_PASS = Field(MUST_PASS, "A release inspection was asked for", "yes_no")
_BADGE = Field("badge", "Badge", required=True, maximum=32)
_LINK = Field("link", "Link", "id", required=True)
_ROSTER_KEEPERS = by("resources")
# ICS 211 gives a team that is formed at the incident a line of its own. It brings no people.
_FORMING_A_TEAM = Allowance(
    by("staging", "resources"),
    frozenset({"name", "formation", "kind", "type", "leader", "assignment", "location", "location_kind", "remarks"}),
    needs=frozenset({"formation"}),
    as_nothing=frozenset({"personnel"}),
)
_REGROUPING = Allowance(by("staging"), frozenset({"team", "aboard", "leader", "happened_at", "was"}))
_MOVED_AT = Field("happened_at", "In that team or vehicle since", "time")

ON_SCENE_KINDS = (*BOARD_KINDS, *CREW_KINDS, *ANSWER_KINDS, *TIME_KINDS, *DUPLICATE_KINDS)
INCIDENT_KINDS = (*LAYOUT_KINDS, *CALL_KINDS, *CLOSING_KINDS)

_ALL = (
    # For a resource that another incident reassigns here, that gives its details ahead, or that is imported.
    Kind(
        "expected",
        "Expected",
        by(ARRIVING, DESK),
        (
            *RESOURCE_FIELDS,
            Field("from_incident", "From", "id"),
            Field("from_name", "Reassigned from"),
            Field("unconfirmed", "Given by the crew itself", "yes_no"),
            Field("order", "By order"),
        ),
    ),
    Kind(
        "checked_in",
        "Checked in",
        by("recorder", "kiosk"),
        (*RESOURCE_FIELDS, Field("tag", "Tag", maximum=600), POSTER_CODE),
        also_by=_FORMING_A_TEAM,
        by_poster=ARRIVING_BY_POSTER,
    ),
    # An import was unsure of this row, and a person should look.
    Kind("doubted", "Doubt on import", by(DESK), (Field("doubt", "Doubt", "paragraph", required=True),)),
    Kind("seen", "Scanned in again", _GATES, (*_MOVEMENT, POSTER_CODE), by_poster=MOVING_BY_POSTER),
    Kind("badge_linked", "Badge linked", by("recorder", "resources"), (_BADGE,)),
    # A member or leader shows their tag. A reviewer names the phone.
    Kind(
        "phone_linked",
        "Phone linked",
        FOR_THEIR_OWN | REVIEWERS,
        (Field("tag", "Tag", maximum=600), Field("phone", "Phone", "id")),
    ),
    Kind("went_off_site", "Went off site", _GATEKEEPERS, (*_MOVEMENT, POSTER_CODE), by_poster=MOVING_BY_POSTER),
    Kind("back_on_site", "Back on site", _GATEKEEPERS, (*_MOVEMENT, POSTER_CODE), by_poster=MOVING_BY_POSTER),
    Kind(
        "corrected",
        "Corrected",
        by("recorder", "resources"),
        (*RESOURCE_FIELDS, WAS, _MOVED_AT, POSTER_CODE),
        amends=True,
        also_by=_REGROUPING,
        by_poster=CORRECTING_BY_POSTER,
    ),
    *SELF_REPORT_KINDS,
    # Anyone may send a strike; `strikes.py` decides whether it stands.
    Kind("struck", "Voided", frozenset(ROLES) - {"viewer"}, (Field("entry", "Entry", "id"), REASON)),
    Kind(
        "reviewed",
        "Flag reviewed",
        REVIEWERS,
        (
            Field("flag", "Flag", required=True),
            Field("causes", "Causes", "names", required=True),
            replace(REMARKS, group="Review"),
        ),
    ),
    *ON_SCENE_KINDS,
    *CHECK_OUT_KINDS,
    PROPERTY_CLASHED,
    WORKED_WITH_TEAM,
    Kind(
        "checked_out",
        "Checked out",
        _GATEKEEPERS,
        (*_MOVEMENT, Field(BY_ICS221, "By ICS 221", "yes_no"), _MUST_PASS, _RELIEVED),
    ),
    *INCIDENT_KINDS,
    *ORDER_KINDS,
    *REQUEST_KINDS,
    *CLAIM_KINDS,
    *DIRECTORY_KINDS,
    *FORM_KINDS,
    *MESSAGE_KINDS,
    *HOURS_KINDS,
    Kind("plan_edited", "Plan edited", by("demob", "planning_chief"), PLAN_FIELDS, "plan", amends=True),
    Kind(
        "plan_signed",
        "Plan signed",
        by("planning_chief", "command"),
        (
            Field("role", "Signing as", required=True),
            Field("version", "Version", required=True),
            replace(SIGNED[0], required=True),
            SIGNED[1],
        ),
        "plan",
        own_role="role",
    ),
    Kind(
        "columns_set",
        "Columns set",
        by("demob"),
        (Field("columns", "Columns", "names", required=True, maximum=40),),
        "plan",
    ),
    # The standing roster has a log of its own.
    Kind("enrolled", "Added to the roster", _ROSTER_KEEPERS, HOLDER_FIELDS, "holder"),
    Kind("holder_corrected", "Corrected", _ROSTER_KEEPERS, HOLDER_FIELDS, "holder", amends=True),
    Kind("badge_added", "Badge linked", by(), (_LINK, _BADGE), "holder"),
    Kind("badge_removed", "Badge link voided", by(), (_LINK,), "holder"),
    Kind("holder_struck", "Voided", _ROSTER_KEEPERS, (Field("entry", "Entry", "id", required=True), REASON), "holder"),
    Kind("tag_revoked", "Tag revoked", _ROSTER_KEEPERS, (REASON,), "holder"),
    Kind("tag_reissued", "Tag reissued", _ROSTER_KEEPERS, (), "holder"),
    Kind("retired", "Taken off the roster", _ROSTER_KEEPERS, (REASON,), "holder"),
)

KINDS = {kind.name: kind for kind in _ALL}

# Entries with one stamp fold in the order declared above, which is the order in which they happen.
RANK = {name: rank for rank, name in enumerate(KINDS)}

# What a check-out's receipt carries from phone to phone.
TRAVELLING: tuple[KindName, ...] = (
    *(kind.name for kind in CHECK_OUT_KINDS if kind.name not in ("tracked", "release_asked")),
    "ics214_signed",
)


def kind_named(name: object) -> Kind | None:
    """Returns the kind that a sender named, or None if there is no such kind."""
    return KINDS.get(cast(KindName, str(name)))


def label_of(kind: KindName, data: dict[str, Any]) -> str:
    """Neither a report of "missing" nor the finding must read as an ordinary answer."""
    if kind == "accounted_for" and (data.get("missing") or data.get("saw")):
        return "Reported missing" if data.get("missing") else "Found"
    if kind == "inspected":
        outcome = "failed" if SAFETY_ITEMS.intersection(data.get("failed", [])) else "passed"
        return f"{PURPOSES[data.get('purpose', 'release')]} inspection {outcome}"
    if kind == "reviewed" and data.get("flag") == NOT_THEIRS:
        return "Accepted on review"
    return KINDS[kind].label
