"""Holds and flags in plain words. `{}` stands for what follows the colon in a code."""

from app.rules.core.names import Flag, Hold
from app.rules.core.roles import unit_label
from app.rules.resources.ics211_blocks import BY_NAME

# What is missing, and who can clear it.
HOLDS = {
    "missing": (
        "Reported missing",
        "A recorder, leader, Operations or the Resources Unit records that they are found.",
    ),
    "approval": ("Release not approved", "Incident Command approves it, or Demobilization records that it did."),
    "critical": ("Kept back as critical", "A section chief, Demobilization or Incident Command lifts that."),
    "checkout": ("No ICS 221 opened", "Demobilization opens it."),
    "inspection": ("No passed release inspection", "Ground Support inspects it."),
    "signoff": ("{} has not signed", "{} signs, or Demobilization records its paper signature."),
    "property": ("Property not returned to {}", "{} takes it back, or accounts for it."),
    "travel": ("No last shift or travel time given", "Demobilization enters them."),
    "rest": ("Too little rest since the last shift", "It waits, or Incident Command waives this."),
    "arrival": ("Would get home too late", "It stops overnight or leaves later, or Incident Command waives this."),
    "team": ("A team member is not ready", "The team leaves together, unless Demobilization splits it."),
    "ics214": ("No ICS 214 handed in", "Documentation or Demobilization takes it, or Incident Command waives this."),
    "rating": ("No ICS 225 rating", "Its supervisor rates it, or Incident Command waives this."),
    "briefing": ("No departure briefing", "Demobilization gives it."),
}
# Never among a record's holds. It is what a check-out at the gate left undone of an open ICS 221.
UNSIGNED = {"release": ("Its ICS 221 is open, and Demobilization has not signed", "Demobilization signs it.")}

# What happened, and what to do about it, with the gravest first.
FLAGS = {
    "seen_while_missing": ("Seen since being reported missing", "The history says where. Ask there first."),
    "unsafe_vehicle_released": ("Left with a failed safety item", "Call the leader now and stop the vehicle."),
    "released_with_holds": ("Left before it was cleared", "Call the leader and settle what was left undone."),
    "injury_reported": ("An injury or illness was reported", "Call the leader, and tell the sending county."),
    "held_after_release": ("A hold came in after it left", "Call the leader and settle it."),
    "seen_after_release": (
        "Seen on site after it left",
        "That counted it as in. If it is back, check it in for a new tour. If not, see that it is recorded as out.",
    ),
    "duplicate_left": (
        "Its duplicate had left before the merge",
        "If it has gone, release it. If they are two, unmerge.",
    ),
    "home_without_release": ("Reported home, but never released", "Confirm where it is."),
    "not_theirs": (
        "An entry from someone outside its team waits for review",
        "Ask its leader if it is true, then accept or reject it.",
    ),
    "loss_reported": ("Loss or damage was reported", "Call the leader, and tell the sending county."),
    "no_order": (
        "Arrived with no order",
        "Local help needs none: mark it reviewed. Otherwise order it, or send it home.",
    ),
    "below_order": ("Below the kind, type or staffing ordered", "Keep it, or send it home and fill the request again."),
    "issued_twice": (
        "Has an item that is also issued to someone else",
        "Ask who has it, and take it back from the other.",
    ),
    "conflict": ("Two people gave different answers: {}", "See the history, and correct it if need be."),
    "wrong_clock": ("A phone's clock was wrong", "The time of arrival was used instead. Check the times."),
    "unverified_tag": ("Checked in with an unverified tag", "Confirm who this is."),
    "foreign_tag": ("Checked in with another server's tag", "Confirm who this is, or trust that server."),
    "revoked_tag": ("Checked in with a revoked tag", "Confirm who this is, and take the old tag."),
    "no_check_in": ("Has entries but no check-in", "A phone may not have synced yet. If not, check it in."),
    "import_doubt": ("An import was unsure of this row", "The history says why. Correct it if need be."),
    "entry_left_out": (
        "Muster could not use one of its entries",
        "Compare its history with what is shown, and enter again what is missing.",
    ),
    "struck_while_missing": (
        "Someone voided the check-in of a person reported missing",
        "It still stands. If they never came, record them as found and void it again.",
    ),
    "strike_refused": ("Someone voided an entry beyond their role", "The entry still stands. Check it."),
}


ROAD_ALARMS = {
    "overdue": ("Overdue at home", "Call the leader, then the home dispatch."),
    "silent": ("No check-in from the road", "Call the leader."),
}


def hold_words(code: Hold) -> tuple[str, str]:
    """Returns what a hold says is missing, and who can clear it."""
    name, _, unit = code.partition(":")
    what, who = (HOLDS | UNSIGNED)[name]
    return what.format(unit_label(unit)), who.format(unit_label(unit))


def flag_words(code: Flag, has_left: bool = False) -> tuple[str, str]:
    """Returns what a flag says happened, and what to do about it now."""
    name, _, field = code.partition(":")
    what, remedy = FLAGS[name]
    if has_left and name in ("no_order", "below_order"):
        remedy = "It has left, so there is nothing to decide. Mark it reviewed."
    return what.format(BY_NAME[field].label.lower() if field in BY_NAME else ""), remedy


def flag_rank(flag: Flag) -> int:
    """Returns a flag's place in order of gravity. The worst is 0."""
    return list(FLAGS).index(flag.partition(":")[0])
