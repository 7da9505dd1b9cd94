"""What the desk, the command line and the time report all say of those who are still at work."""

from app.paper.common.phrases import counted
from app.rules.hours.still_here import StillHere


def still_here_words(here: StillHere) -> str:
    numbers = []
    if here.people:
        numbers.append(counted(here.people, "person", "people"))
    if here.vehicles:
        numbers.append(counted(here.vehicles, "vehicle"))
    if here.uncounted:
        numbers.append(f"{here.uncounted:,} with no head count")
    return f"{here.label}: {', '.join(numbers)}. They have not signed out, so their hours run to now."
