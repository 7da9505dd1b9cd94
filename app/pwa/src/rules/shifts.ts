/** What the rest rule needs of a resource's shifts. `app/rules/shifts.py` is its twin. */

import { last, stepsOf } from "./progress";
import { type Step, text } from "./shapes";
import { DEPARTURES, happened } from "./timeline";
import { later } from "./times";

const endOf = (step: Step) => text(step.data.end ?? happened(step));

/** A scanned shift ends at the next scan out, or with a typed shift that began about when it did. */
export function onShift(steps: Step[]): boolean {
  const start = last(steps, "shift_started")?.at;
  if (!start) return false;
  const typed = stepsOf(steps, "shift_worked").filter(({ data }) => text(data.start) <= later(start, 1));
  const ends = [...typed, ...stepsOf(steps, "shift_ended", "went_off_site", ...DEPARTURES)];
  return !ends.some((step) => endOf(step) >= start);
}

export function lastEnd(steps: Step[]): string | undefined {
  const started = last(steps, "shift_started");
  const outs = stepsOf(steps, "went_off_site").map(happened);
  const left = outs.filter((at) => started && at > started.at).sort();
  return [...stepsOf(steps, "shift_ended", "shift_worked").map(endOf), ...left.slice(0, 1)].sort().at(-1);
}
