"""Each export's title, and when it counts as used. The Paperwork page, the package and its index all go by this."""

from collections.abc import Callable
from dataclasses import dataclass

from app.paper.exports.usage import Usage
from app.rules.iap.forms import FORMS
from app.rules.resources.progress import APPROVALS


@dataclass(frozen=True)
class Paper:
    title: str
    # What it holds, for someone who has never seen it.
    words: str
    # True, or a count above zero, once the incident has recorded the work that this paper is for.
    is_used: Callable[[Usage], bool | int]


def _of_the_action_plan(name: str) -> Paper:
    form = FORMS[name]
    return Paper(
        f"{form.title} ({form.label})", "For the present operational period.", lambda usage: name in usage.plan_forms
    )


def _has_hours(usage: Usage) -> int:
    return usage.came or usage.steps("shift_worked")


def _has_release_lists(usage: Usage) -> int:
    return usage.steps("declared_surplus", "kept_back", "listed", *APPROVALS)


# By its name in `exports.FILES`, in the order of the index.
PAPERS = {
    "summary": Paper("Summary", "One page: who came, for how long, and what is still open.", lambda _: True),
    "sign-in": Paper("Sign-in sheet", "Each stay on site, with its time in, time out and hours.", lambda u: u.came),
    "ics211": Paper(
        "Check-in list, every location (ICS 211)", "Each location starts a page.", lambda u: u.steps("checked_in")
    ),
    "resources": Paper("Resources", "Everyone and everything, with all their details.", lambda u: u.resources),
    "time": Paper("Time report", "Hours by person, vehicle, agency and day.", _has_hours),
    "daily-sheets": Paper("Daily sheets", "Each agency's hours for each day, for its supervisor to sign.", _has_hours),
    "volunteers": Paper("Volunteers' report", "Donated hours and their value, by day and by work.", _has_hours),
    "ics218": Paper(
        "Vehicles and equipment (ICS 218)", "The inventory, with what is out of service.", lambda u: u.vehicles
    ),
    "roll-calls": Paper("Roll calls", "Who answered each, and who did not.", lambda u: u.has_roll_calls),
    "notice": Paper("Notice accepted", "Who accepted which text, and when.", lambda u: u.steps("notice_accepted")),
    "ics219": Paper("T-cards (ICS 219)", "A card for each resource, the released too.", lambda u: u.has_a_board),
    "ics210": Paper(
        "Status changes (ICS 210)",
        "Every move, by operational period.",
        lambda u: u.steps("status_changed") or (u.has_a_board and u.steps("inspected")),
    ),
    "assignments": Paper("Who worked where", "Each stretch in one place, with its hours.", lambda u: u.has_a_board),
    "ics214": Paper(
        "Activity logs (ICS 214)",
        "What each resource did, by operational period.",
        lambda u: u.steps("activity_noted", "ics214_signed"),
    ),
    "ics213": Paper("Messages (ICS 213)", "Each message, with its replies.", lambda u: u.has_messages),
    "iap": Paper("Incident Action Plan", "The whole plan of the present period.", lambda u: u.has_an_action_plan),
    **{name: _of_the_action_plan(name) for name in FORMS},
    "demob-plan": Paper("Demobilization Plan", "Who is released first, and how.", lambda u: u.has_demob_plan),
    "release-lists": Paper(
        "Release lists", "Who is to be released. The PDF also has the approved who have left.", _has_release_lists
    ),
    "ics221": Paper("Every check-out (ICS 221)", "A form for each one that was begun.", lambda u: u.check_outs),
    "ics212": Paper(
        "Vehicle inspections (ICS 212)",
        "On arrival and for release, failed and passed.",
        lambda u: u.steps("inspected"),
    ),
    "manifests": Paper(
        "Transportation manifests",
        "Who travels together, of those released or approved for release.",
        lambda u: u.steps("released", *APPROVALS),
    ),
    "on-the-road": Paper("On the road", "Who is on the way home, and when they are due.", lambda u: u.on_the_road),
    "ics238": Paper(
        "Tracking table (ICS 238-CG)",
        "How far each one is with leaving.",
        lambda u: u.check_outs or _has_release_lists(u) or u.steps("tracked"),
    ),
    "ics225": Paper(
        "Performance ratings (ICS 225)", "One for each person rated. Keep them private.", lambda u: u.steps("rated")
    ),
    "orders": Paper("Orders", "The activations, requests and orders.", lambda u: u.has_activations),
    "checklists": Paper("Checklists", "The checklists and road logs of each order.", lambda u: u.steps("ordered")),
    "claim": Paper("Claims", "What each department asks to be paid back.", lambda u: u.steps("ordered")),
}


def used(usage: Usage) -> set[str]:
    """Returns the names of the exports that the incident has used."""
    return {name for name, paper in PAPERS.items() if paper.is_used(usage)}
