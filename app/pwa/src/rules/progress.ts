/** A resource's stage, and its ICS 221 so far. `app/rules/progress.py` is its twin. */

import { type Resource, type Step, text } from "./shapes";
import { happened, leftAt } from "./timeline";

export const SAFETY_ITEMS = [1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13];
export const ARRIVALS = ["expected", "checked_in"];
export const RELEASES = ["released", "checked_out"];
export const APPROVALS = ["release_approved", "approval_relayed"];
const STAGE_OF_STEP = [
  ["arrived_home", "home"],
  ["released", "released"],
  ["checked_out", "released"],
  ["checkout_opened", "checking_out"],
  ["release_approved", "excess"],
  ["approval_relayed", "excess"],
  ["listed", "excess"],
  ["declared_surplus", "excess"],
  ["checked_in", "checked_in"],
] as const;

export const stepsOf = (steps: Step[], ...kinds: string[]) => steps.filter((step) => kinds.includes(step.kind));
export const first = (steps: Step[], ...kinds: string[]) => stepsOf(steps, ...kinds).at(0);
export const last = (steps: Step[], ...kinds: string[]) => stepsOf(steps, ...kinds).at(-1);

export function startsNewTour(steps: Step[], step: Step): boolean {
  const left = leftAt(steps);
  return ARRIVALS.includes(step.kind) && left !== undefined && text(step.data.checked_in_at ?? step.at) > left;
}

export function stage(steps: Step[], checkInStruck: boolean): string {
  if (first(steps, "merged")) return "struck";
  if (checkInStruck && !first(steps, ...ARRIVALS)) return "struck";
  return STAGE_OF_STEP.find(([kind]) => first(steps, kind))?.[1] ?? "expected";
}

/** When it left on an ICS 221 and took to the road. A plain check-out at the gate is not that. */
export function releasedAt(steps: Step[]): string | undefined {
  const release = stepsOf(steps, ...RELEASES).find(({ kind, data }) => kind === "released" || data.by_ics221);
  return release && happened(release);
}

/** Whether it was checked out with no ICS 221, so that nothing more is asked of it or tracked. */
export const leftAtTheGate = (steps: Step[]) => Boolean(first(steps, "checked_out")) && !releasedAt(steps);

export const isOnTheRoad = ({ stage, steps }: Resource) => stage === "released" && Boolean(releasedAt(steps));

/** A report that was made again after a restore stands for the one that it lists too. */
export const idsOf = ({ id, data }: Step) => [id, ...((data.saw ?? []) as string[])];

export function missingReport(steps: Step[]): Step | undefined {
  let report = steps[0]?.data.still_missing as Step | undefined;
  for (const step of stepsOf(steps, "accounted_for")) {
    const saw = step.data.saw as string[] | undefined;
    if (step.data.missing) report = step;
    else if (report && (!saw || idsOf(report).some((id) => saw.includes(id)))) report = undefined;
  }
  return report;
}

export function tickedUnits(steps: Step[]): string[] {
  let units: string[] = [];
  for (const { kind, data } of stepsOf(steps, "checkout_opened", "sign_refused")) {
    const kept = units.filter((unit) => !((data.unticked ?? []) as string[]).includes(unit));
    units = [...new Set([...kept, ...(kind === "sign_refused" ? [text(data.unit)] : (data.units as string[]))])];
  }
  return units.filter((unit) => unit !== "demob");
}

/** Each unit's latest word, if it is a refusal or, with `refused` false, a signature. */
function answers(steps: Step[], refused: boolean): Map<string, Step> {
  const latest = new Map<string, Step>();
  for (const step of stepsOf(steps, "signed_off", "signed_on_paper", "sign_refused")) {
    const before = latest.get(text(step.data.unit));
    // A signature that lists the refusals it `saw` answers only those.
    const unseen = before?.kind === "sign_refused" && !((step.data.saw ?? [before.id]) as string[]).includes(before.id);
    if (!unseen) latest.set(text(step.data.unit), step);
  }
  return new Map([...latest].filter(([, step]) => (step.kind === "sign_refused") === refused));
}

export const signatures = (steps: Step[]) => answers(steps, false);
export const refusals = (steps: Step[]) => answers(steps, true);

/** An inspection that lists the failures it `saw` answers only those. */
export function openFailures(steps: Step[]): Step[] {
  let still: Step[] = [];
  for (const step of stepsOf(steps, "inspected")) {
    still = still.filter(({ id }) => !((step.data.saw ?? [id]) as string[]).includes(id));
    if ((step.data.failed as number[]).some((item) => SAFETY_ITEMS.includes(item))) still.push(step);
  }
  return still;
}

export function failedSafetyItems(steps: Step[]): number[] {
  const failed = openFailures(steps).flatMap((step) => step.data.failed as number[]);
  return SAFETY_ITEMS.filter((item) => failed.includes(item));
}

export function propertyOut(steps: Step[]): Step[] {
  const settled = stepsOf(steps, "property_settled").map((step) => step.data.issue);
  return stepsOf(steps, "property_issued").filter((step) => !settled.includes(step.id));
}

export function releaseList(steps: Step[]): "surplus" | "kept_back" | "tentative" | "final" | undefined {
  if (last(steps, "kept_back", "no_longer_critical")?.kind === "kept_back") return "kept_back";
  if (first(steps, ...APPROVALS)) return "final";
  return first(steps, "listed") ? "tentative" : first(steps, "declared_surplus") && "surplus";
}
