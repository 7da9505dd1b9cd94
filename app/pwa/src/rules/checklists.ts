/** Who ticked what. `app/rules/checklists.py` is its twin. */

import { stepsOf } from "./progress";
import { type Step, text } from "./shapes";

/** The step that ticked each item, unless a later one took the tick back. */
export function ticks(steps: Step[], checklist: string, vehicle = ""): Step[] {
  const ours = stepsOf(steps, "item_ticked").filter(
    ({ data }) => data.checklist === checklist && text(data.vehicle) === vehicle,
  );
  return [...new Map(ours.map((step) => [step.data.item, step])).values()].filter(({ data }) => data.done);
}
