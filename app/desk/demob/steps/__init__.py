"""The desk's form for each step, by the step's name in `rules/demob/step_labels.py`."""

from typing import cast

from app.desk.demob.steps import inspection, issuing, leaving, listing, signing, travel
from app.desk.demob.steps.shift import Together, TypeInShift
from app.desk.demob.steps.step import Alone, Step
from app.rules.core.names import KindName

SPECIAL: dict[str, type[Step]] = {
    "shift_started": Together,
    "went_off_site": Together,
    "back_on_site": Together,
    "shift_worked": TypeInShift,
    "activity_noted": Alone,
    "accounted_for": Alone,
    "found": leaving.Found,
    "property_issued": issuing.IssueProperty,
    "declared_surplus": listing.DeclareSurplus,
    "no_longer_critical": listing.LiftCritical,
    "listed": listing.PutOnList,
    "release_approved": listing.Approve,
    "approval_relayed": listing.Approve,
    "checkout_opened": signing.OpenCheckOut,
    "travel_planned": travel.PlanTravel,
    "reassigned": travel.Reassign,
    "split": Alone,
    "property_settled": signing.SettleProperty,
    "signed_off": signing.Sign,
    "signed_on_paper": signing.Sign,
    "sign_refused": signing.Sign,
    "inspected": inspection.Inspect,
    "repair_noted": Alone,
    "rating_asked": Alone,
    "rated": leaving.Rate,
    "missing": leaving.ReportMissing,
    "waived": leaving.Waive,
    "release_signed": leaving.SignAhead,
    "released": leaving.Release,
    "checked_out": leaving.CheckOutNow,
    "left": leaving.LeftUnchecked,
    "home_notified": travel.Notify,
    "road_check_in": travel.OnTheRoad,
    "delayed": travel.OnTheRoad,
    "arrived_home": travel.OnTheRoad,
    "tracked": travel.Track,
}


# Every other step has the name of its kind.
_KIND_OF_STEP: dict[str, KindName] = {
    "left": "released",
    "checked_out": "released",
    "found": "accounted_for",
    "missing": "accounted_for",
}


def kind_of(step: str) -> KindName:
    return _KIND_OF_STEP.get(step, cast(KindName, step))
