/** What the rest rule needs of a resource's shifts. `app/rules/resources/shifts.py` is its twin. */

import { DEPARTURES, happened } from "./presence";
import { last, stepsOf } from "./progress";
import { type Step, text } from "./shapes";
import { instant, later, local } from "./times";

/** As in `app/rules/resources/left_open.py`. */
const TOO_LONG_HOURS = 13;

const endOf = (step: Step) => text(step.data.end ?? happened(step));

/**
 * Whether a scanned shift is still running.
 * It ends at the next scan out, or with a typed shift that began about when it did.
 */
export function onShift(steps: Step[]): boolean {
  const start = last(steps, "shift_started")?.at;
  return start !== undefined && isOpen(steps, start);
}

/** Gives the start of a shift that is still open, past midnight and for too long to be a night shift. */
export function stillOpen(steps: Step[], now: string, zone: string): string | undefined {
  const day = (at: string) => local(instant(at), zone).day;
  const starts = stepsOf(steps, "shift_started").map(({ at }) => at);
  return starts.find((start) => later(start, TOO_LONG_HOURS) <= now && day(start) < day(now) && isOpen(steps, start));
}

function isOpen(steps: Step[], start: string): boolean {
  const typed = stepsOf(steps, "shift_worked").filter(({ data }) => text(data.start) <= later(start, 1));
  const ends = [...typed, ...stepsOf(steps, "shift_ended", "went_off_site", ...DEPARTURES)];
  return !ends.some((step) => endOf(step) >= start);
}

/** Gives the time at which its last shift ended. Going off site ends a scanned shift. */
export function lastEnd(steps: Step[]): string | undefined {
  const ends = stepsOf(steps, "shift_ended", "shift_worked").map(endOf);
  const started = last(steps, "shift_started");
  if (started) {
    const outs = stepsOf(steps, "went_off_site").map(happened).sort();
    const firstOut = outs.find((at) => at > started.at);
    if (firstOut) ends.push(firstOut);
  }
  return ends.sort().at(-1);
}
