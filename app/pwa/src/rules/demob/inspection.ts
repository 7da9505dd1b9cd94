/** A vehicle's safety inspection, ICS 212. `app/rules/demob/inspection.py` is its twin. */

import { stepsOf } from "../progress";
import type { Step } from "../shapes";

/** The items of ICS 212 whose failure keeps a vehicle off the road. */
export const SAFETY_ITEMS = [1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13];

/** Lists the inspections with a failed safety item that no later inspection has answered. */
export function openFailures(steps: Step[]): Step[] {
  let open: Step[] = [];
  for (const inspection of stepsOf(steps, "inspected")) {
    open = open.filter((failure) => !answers(inspection, failure));
    const failed = inspection.data.failed as number[];
    if (failed.some((item) => SAFETY_ITEMS.includes(item))) open.push(inspection);
  }
  return open;
}

/** Lists the numbers of the items that keep the vehicle off the road. */
export function failedSafetyItems(steps: Step[]): number[] {
  const failed = openFailures(steps).flatMap((step) => step.data.failed as number[]);
  return SAFETY_ITEMS.filter((item) => failed.includes(item));
}

/** An inspection that lists the failures it `saw` answers only those. */
function answers(inspection: Step, failure: Step): boolean {
  const saw = inspection.data.saw as string[] | undefined;
  return !saw || saw.includes(failure.id);
}
