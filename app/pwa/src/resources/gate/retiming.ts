/** Which Ins and Outs may have their time changed, and how far. `app/rules/resources/move_times.py` is its twin. */

import type { Kind } from "../../rules/names";
import { byTime, DEPARTURES, happened, isSighting, MOVEMENTS } from "../../rules/presence";
import { type Resource, type Step, type Tour, text } from "../../rules/shapes";
import { formFields, may } from "../../ui/words";

export const GATE_KINDS: Kind[] = ["checked_in", ...MOVEMENTS];

export interface Move {
  at: string;
  step: Step;
}

/** One pass through the gate, between the moves that limit its time. */
export interface Passage {
  /** One step, or an Out and the "Not coming back" that followed it: they left only once. */
  steps: Step[];
  before?: Move;
  after?: Move;
}

/** A briefing of 0.1.0 has no such field. */
export const timeField = () => formFields("went_off_site").find(({ name }) => name === "happened_at");

export function mayChangeTime(step: Step): boolean {
  if (!timeField() || !GATE_KINDS.includes(step.kind)) return false;
  return may(step.kind === "checked_in" ? "corrected" : step.kind);
}

/** Gives when a step happened. The tour's own fields hold any correction to its arrival. */
export function timeOf({ fields, steps }: Tour, step: Step): string {
  if (step.kind !== "checked_in") return happened(step);
  const checkIns = steps.filter(({ kind }) => kind === "checked_in").map((each) => ({ at: happened(each), each }));
  const isArrival = step === checkIns.sort(byTime)[0]?.each;
  return (isArrival && text(fields.checked_in_at)) || happened(step);
}

/** Gives the passage that one of its Ins or Outs belongs to. */
export function passageOf(about: Resource, step: Step): Passage {
  const every = moves(about);
  const steps = every.map((move) => move.step);
  let start = steps.indexOf(step);
  if (isOneLeaving(steps[start - 1], step)) start -= 1;
  const end = isOneLeaving(steps[start], steps[start + 1]) ? start + 2 : start + 1;
  const after = every.slice(end).find((move) => !isSighting(step) || !isSighting(move.step));
  return { steps: steps.slice(start, end), before: every[start - 1], after };
}

/** Lists every step that says where it was, in the order in which they happened. */
function moves(about: Resource): Move[] {
  const found: Move[] = [];
  for (const tour of [...about.past_tours, about]) {
    for (const step of tour.steps) {
      const isLeaving = step.kind === "went_off_site" || DEPARTURES.includes(step.kind);
      if (isLeaving || isSighting(step)) found.push({ at: timeOf(tour, step), step });
    }
  }
  // Of an Out and a check-out at one moment, the Out is first, whichever was recorded first.
  const rank = ({ step }: Move) => Number(step.kind === "checked_out");
  return found.sort((a, b) => byTime(a, b) || rank(a) - rank(b));
}

function isOneLeaving(out: Step | undefined, next: Step | undefined): boolean {
  return out?.kind === "went_off_site" && next?.kind === "checked_out" && !next.data.by_ics221;
}
