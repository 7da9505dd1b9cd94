/** Radios and other property that a unit has lent. `app/rules/demob/lent_property.py` is its twin. */

import { propertyOut, serialNumber } from "../issued-items";
import { first, stepsOf } from "../progress";
import { plain } from "../search";
import { type Data, nameOf, type Resource, type Step, text } from "../shapes";

export { propertyOut };

/** One numbered item, however it was spelled. Items of different units or kinds may share a number. */
export type Item = [unit: string, kind: string, number: string];

export interface Loan {
  holder: Resource;
  issue: Step;
}

/** Names an item that was issued, with its number or its quantity. */
export function itemWords({ data }: Pick<Step, "data">): string {
  const words = [data.item, data.number].filter(Boolean).join(" ");
  return (data.quantity ?? 1) === 1 ? words : `${words} × ${data.quantity}`;
}

/** Gives the numbered item that an issue's data names, or nothing for a quantity or an item with no number. */
export function itemOf(data: Data): Item | undefined {
  const number = plain(serialNumber(data));
  return number ? [text(data.unit), plain(text(data.item)), number] : undefined;
}

export function everyStep({ past_tours, steps }: Resource): Step[] {
  return past_tours.length ? [...past_tours.flatMap((tour) => tour.steps), ...steps] : steps;
}

/**
 * Lists the issues of all that a resource has, from any of its tours.
 * What a merged duplicate had is with the one that was kept. A void check-in voids what was issued before it.
 */
export function stillHeld(resource: Resource): Step[] {
  if (first(resource.steps, "merged")) return [];
  const issues = propertyOut(everyStep(resource));
  return resource.stage === "struck" ? issues.filter(({ at }) => at > (resource.struck_at ?? "")) : issues;
}

/** Lists all that these resources have, oldest first. */
export function loans(resources: Resource[]): Loan[] {
  const found = resources.flatMap((holder) => stillHeld(holder).map((issue) => ({ holder, issue })));
  return found.sort((a, b) => (a.issue.at + a.issue.id < b.issue.at + b.issue.id ? -1 : 1));
}

/** Lists the server's flags that an item is also issued to another, less those that this phone has since settled. */
export function clashesOf(about: Resource, known: Map<string, Resource>): { issue: Step; other: string }[] {
  const found = [];
  for (const { data } of stepsOf(everyStep(about), "property_clashed")) {
    const issue = stillHeld(about).find(({ id }) => id === data.issue);
    const other = known.get(text(data.other));
    const isStillTheirs = !other || stillHeld(other).some(({ id }) => id === data.other_issue);
    if (issue && isStillTheirs) found.push({ issue, other: other ? nameOf(other) : text(data.other_name) });
  }
  return found;
}
