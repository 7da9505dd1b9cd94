/**
 * A resource's stage, its place on the release lists, and whether it is missing.
 * `app/rules/resources/progress.py` is its twin.
 */

import type { Kind, Stage } from "./names";
import { happened, leftAt } from "./presence";
import { type Resource, type Step, text } from "./shapes";

export const ARRIVALS: Kind[] = ["expected", "checked_in"];
export const RELEASES: Kind[] = ["released", "checked_out"];
export const APPROVALS: Kind[] = ["release_approved", "approval_relayed"];
const STAGE_OF_STEP: [Kind, Stage][] = [
  ["arrived_home", "home"],
  ["released", "released"],
  ["checked_out", "released"],
  ["checkout_opened", "checking_out"],
  ["release_approved", "excess"],
  ["approval_relayed", "excess"],
  ["listed", "excess"],
  ["declared_surplus", "excess"],
  ["checked_in", "checked_in"],
];

/** Lists the steps that are of any of these kinds. */
export const stepsOf = (steps: Step[], ...kinds: Kind[]) => steps.filter((step) => kinds.includes(step.kind));
/** Finds the first step of any of these kinds. */
export const first = (steps: Step[], ...kinds: Kind[]) => stepsOf(steps, ...kinds).at(0);
/** Finds the last step of any of these kinds. */
export const last = (steps: Step[], ...kinds: Kind[]) => stepsOf(steps, ...kinds).at(-1);

/** Whether the step is an arrival after a departure, and not a late report of the earlier arrival. */
export function startsNewTour(steps: Step[], step: Step): boolean {
  if (!ARRIVALS.includes(step.kind)) return false;
  const left = leftAt(steps);
  return left !== undefined && text(step.data.checked_in_at ?? step.at) > left;
}

/** Gives the furthest stage that the paperwork of this tour has reached. */
export function stage(steps: Step[], checkInStruck: boolean): Stage {
  if (first(steps, "merged")) return "struck";
  if (checkInStruck && !first(steps, ...ARRIVALS)) return "struck";
  for (const [kind, reached] of STAGE_OF_STEP) {
    if (first(steps, kind)) return reached;
  }
  return "expected";
}

/** When it left on an ICS 221 and took to the road. A plain check-out at the gate is not that. */
export function releasedAt(steps: Step[]): string | undefined {
  const release = stepsOf(steps, ...RELEASES).find(({ kind, data }) => kind === "released" || data.by_ics221);
  return release && happened(release);
}

/** Whether it was checked out with no ICS 221, so that nothing more is asked of it or tracked. */
export const leftAtTheGate = (steps: Step[]) => Boolean(first(steps, "checked_out")) && !releasedAt(steps);

/** Whether it was released on an ICS 221 and is not yet home. */
export const isOnTheRoad = ({ stage, steps }: Resource) => stage === "released" && Boolean(releasedAt(steps));

/** Lists the ids that a report of "missing" goes by. One made again after a restore stands for the original too. */
export const idsOf = ({ id, data }: Step) => [id, ...((data.saw ?? []) as string[])];

/** Finds the report that it is missing. That lasts, even into a new tour, until an answer takes it back. */
export function missingReport(steps: Step[]): Step | undefined {
  let report = steps[0]?.data.still_missing as Step | undefined;
  for (const answer of stepsOf(steps, "accounted_for")) {
    if (answer.data.missing) report = answer;
    else if (report && takesBack(answer, report)) report = undefined;
  }
  return report;
}

/** An answer that lists the reports it `saw` takes back only those. */
function takesBack(answer: Step, report: Step): boolean {
  const saw = answer.data.saw as string[] | undefined;
  return !saw || idsOf(report).some((id) => saw.includes(id));
}

/** Lists the steps that keep it back as critical. A lifting that lists those it `saw` lifts only them. */
export function keepingsBack(steps: Step[]): Step[] {
  let unlifted: Step[] = [];
  for (const step of stepsOf(steps, "kept_back", "no_longer_critical")) {
    const saw = step.data.saw as string[] | undefined;
    if (step.kind === "kept_back") unlifted.push(step);
    else unlifted = saw ? unlifted.filter(({ id }) => !saw.includes(id)) : [];
  }
  return unlifted;
}

/** Names the release list that it is on, if any. */
export function releaseList(steps: Step[]): "surplus" | "kept_back" | "tentative" | "final" | undefined {
  if (keepingsBack(steps).length) return "kept_back";
  if (first(steps, ...APPROVALS)) return "final";
  if (first(steps, "listed")) return "tentative";
  if (first(steps, "declared_surplus")) return "surplus";
  return undefined;
}
