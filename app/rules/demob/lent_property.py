"""Property that a unit has lent, and must have back before a release."""

from app.rules.core.record import Step, steps_of


def item_words(issue: Step) -> str:
    """Names an item that was issued, with its number if it has one."""
    parts = [issue["data"]["item"], issue["data"].get("number")]
    return " ".join(part for part in parts if part)


def property_out(steps: list[Step]) -> list[Step]:
    """Lists the steps that issued property which is neither returned nor accounted for."""
    settled = {step["data"]["issue"] for step in steps_of(steps, "property_settled")}
    return [step for step in steps_of(steps, "property_issued") if step["id"] not in settled]
