/** Who ticked what. `app/rules/ordering/checklists.py` is its twin. */

import { stepsOf } from "./progress";
import { type Step, text } from "./shapes";

/** Lists the step that ticked each item, unless a later one took the tick back. */
export function ticks(steps: Step[], checklist: string, vehicle = ""): Step[] {
  const latestByItem = new Map<unknown, Step>();
  for (const step of stepsOf(steps, "item_ticked")) {
    const { data } = step;
    if (data.checklist === checklist && text(data.vehicle) === vehicle) latestByItem.set(data.item, step);
  }
  return [...latestByItem.values()].filter(({ data }) => data.done);
}
