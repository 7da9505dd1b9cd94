"""ICS 221 block 6: which units must sign, and what each has answered.

`pwa/src/rules/demob/sign-offs.ts` is its twin.
"""

from app.rules.core.record import Step, steps_of
from app.rules.demob import clearances


def ticked_units(steps: list[Step]) -> list[str]:
    """Lists the units that must sign (ICS 221 block 6).

    A box stays ticked until someone unticks it, so a second phone cannot drop one.
    """
    units: list[str] = []
    for step in steps_of(steps, "checkout_opened", "sign_refused"):
        kept = [unit for unit in units if unit not in step["data"].get("unticked", [])]
        # A unit that refuses has ticked its own box.
        ticked = [step["data"]["unit"]] if step["kind"] == "sign_refused" else step["data"]["units"]
        units = list(dict.fromkeys([*kept, *ticked]))
    # Demobilization's own line is signed by the release.
    return [unit for unit in units if unit != "demob"]


def answers(steps: list[Step]) -> dict[str, Step]:
    """Returns each unit's latest signature or refusal. One that lists what it `saw` answers only those refusals."""
    latest: dict[str, Step] = {}
    for step in steps_of(steps, "signed_off", "signed_on_paper", "sign_refused"):
        data = step["data"]
        before = latest.get(data["unit"])
        if before and before["kind"] == "sign_refused" and "saw" in data and before["id"] not in data["saw"]:
            continue
        latest[data["unit"]] = step
    return latest


def signatures(steps: list[Step]) -> dict[str, Step]:
    """Returns the signature of each unit whose latest answer is one, and has not lapsed."""
    signed = {}
    for unit, step in answers(steps).items():
        if step["kind"] != "sign_refused" and not clearances.lapse_of(steps, step):
            signed[unit] = step
    return signed


def refusals(steps: list[Step]) -> dict[str, Step]:
    """Returns the refusal of each unit whose latest answer is one."""
    return {unit: step for unit, step in answers(steps).items() if step["kind"] == "sign_refused"}
