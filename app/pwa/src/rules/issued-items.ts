/** Which issues of property are still out, and which name one item. `app/rules/core/issued_items.py` is its twin. */

import { type Data, type Step, text } from "./shapes";

/** `3`, `x3`, `3x`, `3 lengths` and `100ft`, or words with no digit, such as `a few`. */
const A_QUANTITY = /^((x ?)?[1-9][0-9]?( ?x)?|[1-9][0-9]{0,3}( [a-z]{2,}[a-z. ]*|ft|ea|pcs)|[^0-9]*)$/i;

/** Lists the issues of property that are neither returned nor accounted for. */
export function propertyOut(steps: Step[]): Step[] {
  const isSettled = (issue: Step) =>
    steps.some(({ kind, data }) => kind === "property_settled" && data.issue === issue.id);
  return steps.filter((step) => step.kind === "property_issued" && !isSettled(step));
}

/**
 * Gives the number of the one item that was issued, as it was written; empty if it has none.
 * Beside a `quantity` of one, `number` is a serial number. With no `quantity` it may be either, and its look decides.
 */
export function serialNumber(data: Data): string {
  const number = text(data.number);
  if (data.quantity !== undefined) return data.quantity === 1 ? number : "";
  return A_QUANTITY.test(number) ? "" : number;
}
