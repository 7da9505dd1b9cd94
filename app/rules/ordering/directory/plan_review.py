"""The review of a county's own mutual aid plan: its checklist, and when the next one is due."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from app.rules.core.record import Document, Step, steps_of

YEARS = 5
SOON_DAYS = 180
# By heading, then by the key that a tick is stored under.
SECTIONS = {
    "Organization": {
        "chart": "Has a chart of how the county is organized",
        "duties": "Says what each county fire official does and may decide",
    },
    "Coordinators": {
        "coordinator": "Names who does the county coordinator's job",
        "deputies": "Names who does the deputies' jobs",
        "succession": "Gives the order in which they take over",
    },
    "The county's own resources": {
        "county_resources": "Lists its fire and special resources",
        "county_typed": "Gives their types, by FEMA's guidance",
    },
    "Fire departments": {
        "departments": "Lists the departments",
        "department_resources": "Lists what each one has",
        "department_typed": "Gives those resources' types, by FEMA's guidance",
        "participants": "Says which departments take part",
    },
    "Resources that no municipality owns": {
        "private_resources": "Lists them",
        "private_typed": "Gives the type of each, by FEMA's guidance",
    },
    "Beyond the county": {
        "neighbours": "Names the bordering counties that take part",
        "outside_resources": "Names the special resources from elsewhere that take part",
    },
    "Radio": {"radio": "Gives the fire frequencies with their private line codes"},
    "Writing": {
        "office_name": "Calls the state office by its proper name everywhere",
        "clear": "Reads plainly",
        "headings": "Has each subject under a heading that fits it",
        "mutual_aid": "Says what mutual aid means",
    },
    "Law": {
        "authority": "Cites the law that it rests on",
        "participation": "Says what it means for a department to take part",
        "obligation": "Says whether a department must respond",
    },
    "Keeping it current": {
        "updating": "Says how it is reviewed and updated",
        "how_often": "Says how often that is done",
        "amending": "Says how it is amended",
        "submitting": "Says how changes are sent to the state office",
    },
    "Leaving the plan": {"withdrawing": "Says how to withdraw", "consequences": "Says what follows from withdrawing"},
    "Appendices": {
        "changeable": "Uses them for what often changes, such as radio, hazmat and arson plans",
        "contents": "Shows every appendix in its contents",
        "references": "Points to every appendix from its main text",
    },
}
ITEMS = {key: words for section in SECTIONS.values() for key, words in section.items()}


class ReviewStatus(NamedTuple):
    """Whether a county's plan is up to date, and the day on which its next review is due."""

    # `none`, `current`, `soon` or `overdue`.
    state: str
    due: str | None = None


def ticks(review: Document) -> dict[str, Step]:
    """Returns the step that ticked each item of a review, unless a later one took the tick back."""
    latest = {step["data"]["item"]: step for step in steps_of(review["steps"], "plan_item_ticked")}
    return {item: step for item, step in latest.items() if step["data"].get("done")}


def due_after(approved_on: str) -> str:
    """Returns the day on which a plan that was approved on this day is due for its next review."""
    approved = date.fromisoformat(approved_on)
    if (approved.month, approved.day) == (2, 29):
        approved = approved.replace(day=28)
    return approved.replace(year=approved.year + YEARS).isoformat()


def review_status(reviews: Iterable[Document], today: date) -> ReviewStatus:
    """Works out from a county's reviews whether its plan is current, due soon or overdue.

    Only a final approval starts the five years again. A review that is under way does not.
    """
    approved_on = max((review["fields"].get("approved_on", "") for review in reviews), default="")
    if not approved_on:
        return ReviewStatus("none")
    due = due_after(approved_on)
    days_left = (date.fromisoformat(due) - today).days
    if days_left < 0:
        return ReviewStatus("overdue", due)
    if days_left <= SOON_DAYS:
        return ReviewStatus("soon", due)
    return ReviewStatus("current", due)
