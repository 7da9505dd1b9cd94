/** A resource's shifts, from scans or typed in. `app/rules/resources/shifts.py` is its twin. */

import type { Kind } from "./names";
import { DEPARTURES, happened } from "./presence";
import { last, stepsOf } from "./progress";
import { withoutUnconfirmedOuts } from "./self-reports";
import { type Step, text } from "./shapes";
import { instant, later, latest, local, NEVER } from "./times";

/** As in `app/rules/resources/left_open.py`. */
const TOO_LONG_HOURS = 13;

export interface Shift {
  start: string;
  /** `NEVER` for one that has not been ended. */
  end: string;
}

const endOf = (step: Step) => text(step.data.end ?? happened(step));

/** Gives the steps, with each of the server's notes of work with a team as the step that it stands for. */
export function withTeamsWork(steps: Step[]): Step[] {
  return steps.map((step) => {
    if (step.kind !== "worked_with_team") return step;
    if (step.data.work === "assigned") return { ...step, kind: "status_changed", data: { status: "assigned" } };
    return { ...step, kind: step.data.work as Kind };
  });
}

/**
 * Whether these steps leave a scanned shift open. Whether a member works with its team is for the timeline to say.
 * It ends at the next scan out, or with a typed shift that began about when it did.
 */
export function onShift(own: Step[]): boolean {
  const steps = withTeamsWork(own);
  const start = last(steps, "shift_started")?.at;
  return start !== undefined && isOpen(steps, start);
}

/** Gives the start of a shift that is still open, past midnight and for too long to be a night shift. */
export function stillOpen(steps: Step[], now: string, zone: string): string | undefined {
  const day = (at: string) => local(instant(at), zone).day;
  const starts = stepsOf(steps, "shift_started").map(({ at }) => at);
  return starts.find((start) => later(start, TOO_LONG_HOURS) <= now && day(start) < day(now) && isOpen(steps, start));
}

const isOpen = (steps: Step[], start: string) => shiftEnd(steps, start) === NEVER;

/** Says when the scanned shift that began then ended, or `NEVER`. */
export function shiftEnd(steps: Step[], start: string): string {
  const typed = stepsOf(steps, "shift_worked").filter(({ data }) => text(data.start) <= later(start, 1));
  const ends = [...typed, ...stepsOf(steps, "shift_ended", "went_off_site", ...DEPARTURES)].map(endOf);
  return ends.sort().find((end) => end >= start) ?? NEVER;
}

/** Lists its shifts in order. Those that overlap are one. */
export function shifts(steps: Step[]): Shift[] {
  const typed = stepsOf(steps, "shift_worked").map(({ data }) => ({ start: text(data.start), end: text(data.end) }));
  const found = typed.filter(({ start, end }) => start < end);
  for (const { at } of stepsOf(steps, "shift_started")) found.push({ start: at, end: shiftEnd(steps, at) });
  const joined: Shift[] = [];
  for (const shift of found.sort((one, other) => one.start.localeCompare(other.start))) {
    const before = joined.at(-1);
    if (before && shift.start <= before.end) before.end = latest(before.end, shift.end);
    else joined.push(shift);
  }
  return joined;
}

/** Whether it is on shift, or has only its own word at a poster that it went out. */
export const mayBeOnShift = (steps: Step[]) => onShift(withoutUnconfirmedOuts(steps));

/** Gives the time at which its last shift ended. Going off site ends a scanned shift, once that is confirmed. */
export function lastEnd(own: Step[]): string | undefined {
  const steps = withTeamsWork(withoutUnconfirmedOuts(own));
  const ends = stepsOf(steps, "shift_ended", "shift_worked").map(endOf);
  const started = last(steps, "shift_started");
  if (started) {
    const outs = stepsOf(steps, "went_off_site").map(happened).sort();
    const firstOut = outs.find((at) => at > started.at);
    if (firstOut) ends.push(firstOut);
  }
  return ends.sort().at(-1);
}
