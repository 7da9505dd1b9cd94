/** The units' lines of ICS 221. `app/rules/demob/sign_offs.py` is its twin. */

import type { Role } from "../names";
import { stepsOf } from "../progress";
import { type Step, text } from "../shapes";
import { lapseOf } from "./clearances";

/** Lists the units that must sign: ICS 221 block 6. A box stays ticked until someone unticks it. */
export function tickedUnits(steps: Step[]): string[] {
  const units = new Set<string>();
  for (const { kind, data } of stepsOf(steps, "checkout_opened", "sign_refused")) {
    if (kind === "sign_refused") {
      // A unit that refuses has ticked its own box.
      units.add(text(data.unit));
      continue;
    }
    for (const unit of (data.unticked ?? []) as string[]) units.delete(unit);
    for (const unit of data.units as string[]) units.add(unit);
  }
  // Demobilization's own line is signed by the release.
  units.delete("demob" satisfies Role);
  return [...units];
}

/** Gives, by unit, the signatures that are their units' latest word, and have not lapsed. */
export function signatures(steps: Step[]): Map<string, Step> {
  const signed = [...latestAnswers(steps)].filter(([, step]) => step.kind !== "sign_refused");
  return new Map(signed.filter(([, step]) => !lapseOf(steps, step)));
}

/** Gives, by unit, the refusals that no signature has answered. */
export function refusals(steps: Step[]): Map<string, Step> {
  return new Map([...latestAnswers(steps)].filter(([, step]) => step.kind === "sign_refused"));
}

/** Gives each unit's latest word: a signature, or a refusal. */
function latestAnswers(steps: Step[]): Map<string, Step> {
  const latest = new Map<string, Step>();
  for (const step of stepsOf(steps, "signed_off", "signed_on_paper", "sign_refused")) {
    const unit = text(step.data.unit);
    const before = latest.get(unit);
    const saw = step.data.saw as string[] | undefined;
    // A signature that lists the refusals it `saw` answers only those.
    if (before?.kind === "sign_refused" && saw && !saw.includes(before.id)) continue;
    latest.set(unit, step);
  }
  return latest;
}
