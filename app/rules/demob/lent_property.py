"""Property that a unit has lent, and must have back before a release."""

from app.rules.core.record import Step, steps_of


def item_words(issue: Step) -> str:
    return " ".join(filter(None, [issue["data"]["item"], issue["data"].get("number")]))


def property_out(steps: list[Step]) -> list[Step]:
    """What was issued to it, and is neither returned nor accounted for."""
    settled = {step["data"]["issue"] for step in steps_of(steps, "property_settled")}
    return [step for step in steps_of(steps, "property_issued") if step["id"] not in settled]
