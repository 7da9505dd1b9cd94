"""How the desk and the phone name each step from surplus to home, and which step clears which hold."""

from app.rules.core.names import Hold, KindName

# A form's title, its button, and what to know first. `left` is a release that was not cleared,
# `checked_out` the one-form release of 0.1.0, whose address still works,
# and `found` the answer to a report of "missing".
STEPS = {
    "accounted_for": ("Head count", "Send the count", "Count everyone in it whom you can see or hear, and yourself."),
    "missing": ("Report missing", "Report missing", "Tell Command by radio too. It stands until they are found."),
    "found": ("Found", "Record as found", "Only if someone has seen or heard them."),
    "shift_started": ("Start a shift", "Start it now", ""),
    "shift_ended": ("End the shift", "End it now", ""),
    "shift_worked": ("Type in a shift", "Save the shift", ""),
    "activity_noted": ("Add to the ICS 214", "Add it", ""),
    "ics214_signed": ("Sign the ICS 214", "Sign and hand in", ""),
    "went_off_site": ("Out", "Record as out", "Off site, and may come back."),
    "back_on_site": ("In", "Record as in", ""),
    "property_issued": ("Issue property", "Issue it", ""),
    "repair_noted": ("Note a repair", "Save the repair", "It stays out of service until it passes an inspection."),
    "release_asked": (
        "Ask for release",
        "Ask for release",
        "Demobilization and the section chiefs are told. Stay until you are released.",
    ),
    "declared_surplus": ("Declare surplus", "Declare surplus", ""),
    "kept_back": (
        "Keep back as critical",
        "Keep it back",
        "It is held, and off the release lists, until this is lifted.",
    ),
    "no_longer_critical": ("Lift the critical hold", "Lift it", ""),
    "listed": ("Put on the tentative list", "Put on the list", ""),
    "release_approved": ("Approve release", "Approve release", ""),
    "approval_relayed": (
        "Command's approval",
        "Record approval",
        "For an approval that Incident Command gave in person, by radio or on paper.",
    ),
    "checkout_opened": ("ICS 221", "Save ICS 221", ""),
    "travel_planned": ("Rest and travel", "Save travel", ""),
    "reassigned": ("Reassign", "Reassign", ""),
    "split": ("Split from its team", "Split it off", "It will leave by itself, and its team will not wait for it."),
    "property_settled": ("Take back property", "Save", ""),
    "signed_off": ("Sign", "Sign off", ""),
    "signed_on_paper": (
        "Signed on paper",
        "Record paper signature",
        "Use this only with the signed paper in front of you. The ICS 221 will say that you recorded it.",
    ),
    "sign_refused": ("Refuse to sign", "Refuse", "This holds the resource until your unit signs."),
    "inspected": ("Vehicle inspection", "Save inspection", ""),
    "ics214_received": ("ICS 214", "Record it as handed in", ""),
    "rating_asked": ("Ask for a rating", "Ask for it", "It is held until it has been rated, or Command waives that."),
    "rated": (
        "Rate performance",
        "Save the rating",
        "ICS 225. Only the Planning Section Chief, Incident Command and Documentation can read it afterwards.",
    ),
    "briefed": (
        "Departure briefing",
        "Record the briefing",
        "Cover who is traveling, how, the route, the destination, the time of arrival, and calls from the road.",
    ),
    "waived": (
        "Waive a hold",
        "Waive",
        "It lapses if the shift or the journey changes, or they leave over an hour late. "
        "Your name and reason print on the ICS 221. A safety item is never waived.",
    ),
    "release_signed": (
        "Sign ahead",
        "Sign ahead",
        "Their scan out at the gate is then the departure, if nothing holds them at that time.",
    ),
    "released": ("Release", "Release", ""),
    "checked_out": (
        "Check out now",
        "Check out",
        "This approves the release and records it, on an ICS 221 that no unit signs.",
    ),
    "left": (
        "Left without checking out",
        "Record that it left",
        "Only for a resource that has already gone. It will be flagged with what was left undone.",
    ),
    "home_notified": ("Tell the home dispatch", "Record it", ""),
    "road_check_in": ("Check in from the road", "Check in", ""),
    "delayed": ("Report a delay", "Report the delay", ""),
    "arrived_home": (
        "Arrived home",
        "Everyone is home",
        "This ends the tracking, so record it only for those who have arrived.",
    ),
    "tracked": ("Added columns", "Save", ""),
}
_NAMES = list(STEPS)
# The steps of a resource that is staying, which are no part of demobilizing. They come first in `STEPS`.
AT_WORK = frozenset(_NAMES[: _NAMES.index("declared_surplus")])
# A button under a list of ticks must be true whichever of them are ticked.
UNDER_TICKS = {"arrived_home": "Those ticked are home"}

# The steps that clear each hold, with their buttons. A person is offered the first that their roles allow.
REMEDIES = {
    "missing": [("found", "Found")],
    "checkout": [("checkout_opened", "Open ICS 221")],
    "approval": [("release_approved", "Approve"), ("approval_relayed", "Record")],
    "critical": [("no_longer_critical", "Lift")],
    "inspection": [("inspected", "Inspect")],
    "signoff": [("signed_off", "Sign"), ("signed_on_paper", "On paper")],
    "property": [("property_settled", "Take back")],
    "travel": [("travel_planned", "Enter")],
    "rest": [("waived", "Waive"), ("travel_planned", "Change")],
    "arrival": [("travel_planned", "Change"), ("waived", "Waive")],
    "team": [("split", "Split")],
    "ics214": [("ics214_received", "Receive")],
    "rating": [("rated", "Rate")],
    "briefing": [("briefed", "Brief")],
}

# What a task list says once each hold is cleared, and the kinds of step that clear it.
CLEARED: dict[Hold, tuple[str, tuple[KindName, ...]]] = {
    "checkout": ("ICS 221 opened", ("checkout_opened",)),
    "approval": ("Release approved", ("release_approved", "approval_relayed")),
    "inspection": ("Passed its release inspection", ("inspected",)),
    "travel": ("Travel planned", ("travel_planned",)),
    "ics214": ("ICS 214 handed in", ("ics214_received", "ics214_signed")),
    "rating": ("Rated", ("rated",)),
    "briefing": ("Briefed", ("briefed",)),
}
