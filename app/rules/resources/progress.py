"""A resource's stage, and its ICS 221 so far. `pwa/src/rules/progress.ts` is its twin."""

from functools import reduce

from app.rules.core.marks import BY_ICS221
from app.rules.core.names import KindName, Stage
from app.rules.core.record import Resource, Step, Tour, first, last, name_of, steps_of
from app.rules.core.search import natural
from app.rules.resources import presence

ARRIVALS: tuple[KindName, ...] = ("expected", "checked_in")
DEPARTURES = presence.DEPARTURES
RELEASES: tuple[KindName, ...] = ("released", "checked_out")
APPROVALS: tuple[KindName, ...] = ("release_approved", "approval_relayed")
_LISTS = ((APPROVALS, "final"), (("listed",), "tentative"), (("declared_surplus",), "surplus"))
# On the first step of a tour: the report that was standing when the last tour ended.
STILL_MISSING = "still_missing"
_STAGE_OF_STEP: tuple[tuple[KindName, Stage], ...] = (
    ("arrived_home", "home"),
    ("released", "released"),
    ("checked_out", "released"),
    ("checkout_opened", "checking_out"),
    ("release_approved", "excess"),
    ("approval_relayed", "excess"),
    ("listed", "excess"),
    ("declared_surplus", "excess"),
    ("checked_in", "checked_in"),
)


def starts_new_tour(steps: list[Step], step: Step) -> bool:
    """A check-in after a departure, unless it is a late report of the earlier arrival."""
    if step["kind"] not in ARRIVALS:
        return False
    left = presence.left_at(steps)
    return left is not None and step["data"].get("checked_in_at", step["at"]) > left


def stage(steps: list[Step], check_in_struck: bool) -> Stage:
    kinds = {step["kind"] for step in steps}
    if "merged" in kinds or (check_in_struck and kinds.isdisjoint(ARRIVALS)):
        return "struck"
    return next((stage for kind, stage in _STAGE_OF_STEP if kind in kinds), "expected")


def is_off_site(steps: list[Step]) -> bool:
    """For a caller that has only steps. A record has its `presence`."""
    return presence.presence_now(presence.presence_spans([{"fields": {}, "steps": steps}])) == "off_site"


def release(steps: list[Step]) -> Step | None:
    """The step by which it left on an ICS 221 and took to the road. A plain check-out at the gate is not one."""
    for step in steps_of(steps, *RELEASES):
        if step["kind"] == "released" or step["data"].get(BY_ICS221):
            return step
    return None


def released_at(steps: list[Step]) -> str | None:
    step = release(steps)
    return presence.happened(step) if step else None


def release_signature(steps: list[Step]) -> Step | None:
    """The step that holds Demobilization's signature: the release itself, or the signing ahead of it."""
    return first(steps, "released") or last(steps, "release_signed")


def left_at_the_gate(steps: list[Step]) -> bool:
    """Whether it was checked out with no ICS 221, so that nothing more is asked of it or tracked."""
    return first(steps, "checked_out") is not None and release(steps) is None


def is_on_the_road(resource: Resource) -> bool:
    return resource["stage"] == "released" and release(resource["steps"]) is not None


def missing_report(steps: list[Step]) -> Step | None:
    """Stands with or without a roll call, and into a new tour, until that very one is found."""
    report: Step | None = steps[0]["data"].get(STILL_MISSING) if steps else None
    return reduce(report_after, steps_of(steps, "accounted_for"), report)


def report_after(report: Step | None, answer: Step) -> Step | None:
    """An answer that lists what it `saw` takes back only that: a tap on a phone that had not heard finds nobody.

    A report that was made again after a restore lists the one that it stands for.
    """
    if answer["data"].get("missing"):
        return answer
    known_as = [report["id"], *report["data"].get("saw", [])] if report else []
    return None if any(each in known_as for each in answer["data"].get("saw", known_as)) else report


def marked_name(tour: Tour) -> str:
    """Returns the name, marked if they are reported missing. On paper and in lists nothing else would say so."""
    if missing_report(tour["steps"]):
        return f"{name_of(tour)} (REPORTED MISSING)"
    return name_of(tour)


def is_unconfirmed(steps: list[Step]) -> bool:
    """Only the crew itself has said that it is coming."""
    expected = last(steps, "expected")
    return bool(expected and expected["data"].get("unconfirmed") and not first(steps, "checked_in"))


def keepings_back(steps: list[Step]) -> list[Step]:
    """Lists the steps that keep it back as critical. A lifting that lists those it `saw` lifts only them."""
    unlifted: list[Step] = []
    for step in steps_of(steps, "kept_back", "no_longer_critical"):
        if step["kind"] == "kept_back":
            unlifted.append(step)
        elif "saw" in step["data"]:
            unlifted = [kept for kept in unlifted if kept["id"] not in step["data"]["saw"]]
        else:
            unlifted = []
    return unlifted


def release_list(steps: list[Step]) -> str | None:
    """`surplus`, `kept_back`, `tentative` or `final`; None for a resource that is on no list."""
    if keepings_back(steps):
        return "kept_back"
    return next((name for kinds, name in _LISTS if first(steps, *kinds)), None)


def arrival(resource: Resource) -> tuple[str, ...]:
    """Returns the key that puts resources in order of arrival."""
    fields = resource["fields"]
    return fields.get("checked_in_at", ""), natural(fields.get("order_number", "")), name_of(resource), resource["id"]
