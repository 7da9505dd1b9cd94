/** Which Ins and Outs may have their time changed. */

import type { Kind } from "../../rules/names";
import { isSighting, MOVEMENTS } from "../../rules/presence";
import type { Resource, Step } from "../../rules/shapes";
import { formFields, may } from "../../ui/words";

export const GATE_KINDS: Kind[] = ["checked_in", ...MOVEMENTS];

/** A briefing of 0.1.0 has no such field. */
export const timeField = () => formFields("went_off_site").find(({ name }) => name === "happened_at");

export function mayChangeTime(about: Resource, step: Step): boolean {
  if (!timeField() || !GATE_KINDS.includes(step.kind)) return false;
  // One that was out when it was checked out left at its Out, and the time is changed there.
  if (step.kind === "checked_out" && previous(about, step)?.kind === "went_off_site") return false;
  return may(step.kind === "checked_in" ? "corrected" : step.kind);
}

/** The last sighting or Out that was recorded before this step. The step cannot have happened before it. */
export function previous(about: Resource, step: Step): Step | undefined {
  const steps = [...about.past_tours, about].flatMap((tour) => tour.steps);
  return steps.slice(0, steps.indexOf(step)).findLast((each) => isSighting(each) || MOVEMENTS.includes(each.kind));
}
