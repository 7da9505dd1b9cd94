"""What a Demobilization Plan holds: seven sections, a review checklist, and the settings that drive the rules."""

from app.rules.core.field import Field
from app.rules.core.roles import UNITS
from app.rules.resources.resource_kinds import RESOURCE_KINDS

SECTION_LIMIT = 6000
# The seventh is the signature page.
SECTIONS = {
    "general": "General Information",
    "responsibilities": "Responsibilities",
    "priorities_text": "Release Priorities",
    "procedures": "Release Procedures",
    "travel": "Travel Information",
    "directory": "Directory",
}

PRIORITIES = {
    "last_day": "Those within two days of their last work day",
    "initial": "The initial response, checked in during the first 12 hours",
    "distant_teams": "Teams and crews from outside the area",
    "distant_singles": "Single resources from outside the area",
    "local": "Local resources",
}

RATINGS = {
    "none": "Only for anyone whose rating is asked for",
    "asked": "For trainees, and for anyone whose rating is asked for",
    "everyone": "For every person, and the leader of every vehicle",
}

CHECKLIST = {
    "guidelines": "The general guidelines are stated",
    "duties": "It is clear who does what",
    "priorities": "The release priorities are clear, and suit this incident",
    "forms": "ICS 221 and ICS 225 are ready for use",
    "records": "There is a way to keep the records",
    "boards": "The status boards are up to date",
    "travel": "The travel information is clear, and suits this incident",
    "contacts": "The directory has every contact that is needed",
}

_RULES = "Rules"
# These travel with each check-out, as a `rules_applied` entry, so that a later change does not rejudge a release.
RULE_FIELDS = (
    Field("rest_hours", "Hours of rest before leaving", "hours", _RULES, required=True, maximum=72),
    Field("latest_arrival", "Latest arrival home", "clock", _RULES, required=True, hint="In the home's time zone."),
    Field("day_starts", "The night ends at", "clock", _RULES, required=True, hint="An earlier arrival is late too."),
    Field("check_in_hours", "Hours between calls from the road", "hours", _RULES, required=True, maximum=72),
    Field("ratings", "An ICS 225 rating is required", "choice", _RULES, True, choices=tuple(RATINGS.items())),
    Field("needs_ics214", "An ICS 214 must be handed in", "yes_no", _RULES),
    Field("needs_briefing", "A departure briefing must be given", "yes_no", _RULES),
)

PLAN_FIELDS = (
    *(Field(name, title, "paragraph", "Text", maximum=SECTION_LIMIT) for name, title in SECTIONS.items()),
    *RULE_FIELDS,
    Field("notice_hours", "Hours of notice of a release", "hours", _RULES, required=True, maximum=240),
    Field("commanders", "Commanders who must sign", "count", _RULES, required=True, maximum=9),
    Field("local_agencies", "Local agencies", "paragraph", _RULES, hint="One a line. The rest are from outside."),
    Field("priorities", "Release priorities", "names", choices=tuple(PRIORITIES.items())),
    *(
        Field(f"units_{kind.lower()}", kind, "names", choices=tuple((role, u.label) for role, u in UNITS.items()))
        for kind in RESOURCE_KINDS
    ),
    Field("checklist", "Review checklist", "names", choices=tuple(CHECKLIST.items())),
)
