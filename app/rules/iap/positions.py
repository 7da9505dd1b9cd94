"""The positions of an ICS 203, and the ways in which a check-in names them."""

import re

from app.rules.core.search import plain

SUPERVISOR, DIRECTOR, STAGING = "Division/Group Supervisor", "Branch Director", "Staging Area Manager"
OPERATIONS_CHIEF = "Operations Section Chief"

# With their other names. A mnemonic may end in its type, as in ICT3.
POSITIONS = {
    "Incident Commander": ("IC", "ICT", "Unified Command", "UC"),
    "Deputy Incident Commander": ("Deputy IC", "DPIC"),
    "Safety Officer": ("SOF", "SOFR", "Safety"),
    "Public Information Officer": ("PIO", "PIOF", "Information Officer"),
    "Liaison Officer": ("LOFR", "LNO", "Liaison"),
    "Planning Section Chief": ("PSC", "Planning Chief", "Plans Chief"),
    "Deputy Planning Section Chief": ("Deputy PSC",),
    "Resources Unit Leader": ("RESL", "Resource Unit Leader"),
    "Situation Unit Leader": ("SITL",),
    "Documentation Unit Leader": ("DOCL",),
    "Demobilization Unit Leader": ("DMOB", "Demob Unit Leader"),
    "Technical Specialist": ("THSP",),
    "Logistics Section Chief": ("LSC", "Logistics Chief"),
    "Deputy Logistics Section Chief": ("Deputy LSC",),
    "Support Branch Director": ("SUBD",),
    "Supply Unit Leader": ("SPUL",),
    "Facilities Unit Leader": ("FACL",),
    "Ground Support Unit Leader": ("GSUL",),
    "Service Branch Director": ("SVBD",),
    "Communications Unit Leader": ("COML",),
    "Medical Unit Leader": ("MEDL",),
    "Food Unit Leader": ("FDUL",),
    OPERATIONS_CHIEF: ("OSC", "Operations Chief", "Ops Chief"),
    "Deputy Operations Section Chief": ("Deputy OSC",),
    STAGING: ("STAM", "Staging Manager", "Manager"),
    DIRECTOR: ("OPBD", "Director"),
    "Deputy Branch Director": ("Deputy Director",),
    SUPERVISOR: ("DIVS", "Division Supervisor", "Group Supervisor", "Supervisor"),
    "Air Operations Branch Director": ("AOBD", "Air Ops Branch Director"),
    "Finance/Administration Section Chief": ("FSC", "Finance Section Chief", "Finance Chief"),
    "Deputy Finance/Administration Section Chief": ("Deputy FSC", "Deputy Finance Section Chief"),
    "Time Unit Leader": ("TIME",),
    "Procurement Unit Leader": ("PROC",),
    "Compensation/Claims Unit Leader": ("COMP",),
    "Cost Unit Leader": ("COST",),
}
# With the kinds of rack that each can lead.
OF_A_RACK = {
    SUPERVISOR: ("division", "group"),
    DIRECTOR: ("branch",),
    "Deputy Branch Director": ("branch",),
    STAGING: ("staging",),
}
_BY_NAME = {plain(name): position for position, others in POSITIONS.items() for name in (position, *others)}
_TRAINEE = re.compile(r"\(t\)|\btrainee\b|-t$", re.IGNORECASE)


def named(text: str) -> str | None:
    """Returns the position that a text names, by its title or another name, or None. A trainee's mark is ignored."""
    key = plain(_TRAINEE.sub("", text.strip()))
    return _BY_NAME.get(key) or _BY_NAME.get(key.rstrip("12345"))


def says_trainee(text: str) -> bool:
    return bool(_TRAINEE.search(text.strip()))
