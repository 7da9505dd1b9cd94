/** The legs of a resource's mileage log. `app/rules/ordering/road_logs.py` is its twin. */

import { stepsOf } from "./progress";
import { plain } from "./search";
import { type Data, type Step, text } from "./shapes";

/** One drive: the entry that began it, and any that finished it. `step` is the last, which says how it stands. */
export interface Leg {
  steps: Step[];
  step: Step;
}

export const isUnderWay = ({ data }: Step) => data.end === undefined;

/** Groups the mileage entries into legs. An entry may finish a leg that is under way, and never replaces another. */
export function legs(steps: Step[]): Leg[] {
  const found: Leg[] = [];
  for (const step of stepsOf(steps, "mileage_logged")) {
    const leg = continuedBy(step, found);
    if (leg) {
      leg.steps.push(step);
      leg.step = step;
    } else found.push({ steps: [step], step });
  }
  return found;
}

/** Lists those of the earlier steps that began the leg which this one finishes. */
export const begunBy = (finish: Step, earlier: Step[]) => continuedBy(finish, legs(earlier))?.steps ?? [];

/** Finds the leg under way that an entry names; or, if it names no known one, the last that starts alike. */
function continuedBy({ data }: Step, earlier: Leg[]): Leg | undefined {
  const named = earlier.find(({ steps }) => steps.some(({ id }) => id === data.finishes));
  if (named) return isUnderWay(named.step) ? named : undefined;
  return earlier.findLast(({ step }) => isUnderWay(step) && startsAlike(step.data, data));
}

function startsAlike(one: Data, other: Data): boolean {
  if (one.start !== other.start || plain(text(one.vehicle)) !== plain(text(other.vehicle))) return false;
  const routes = new Set([plain(text(one.route)), plain(text(other.route))]);
  const haveOtherRoutes = routes.size === 2 && !routes.has("");
  // Every leg on a trip meter starts at 0, so that reading alone does not tell which it is.
  return one.start !== 0 || (one.day === other.day && !haveOtherRoutes);
}
