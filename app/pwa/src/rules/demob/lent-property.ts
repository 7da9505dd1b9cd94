/** Radios and other property that a unit has lent. `app/rules/demob/lent_property.py` is its twin. */

import { stepsOf } from "../progress";
import type { Step } from "../shapes";

/** Lists the issues of property that are neither returned nor accounted for. */
export function propertyOut(steps: Step[]): Step[] {
  const settled = stepsOf(steps, "property_settled").map((step) => step.data.issue);
  return stepsOf(steps, "property_issued").filter((step) => !settled.includes(step.id));
}
