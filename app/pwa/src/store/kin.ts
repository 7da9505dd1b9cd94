/** Finds the few records that can bear on one resource's team. */

import { everLinkedTo } from "../rules/changes";
import { first } from "../rules/progress";
import { type Resource, text } from "../rules/shapes";
import type { Catalogue } from "./catalogue";

/** The ids that it names, in any tour, as its vehicle, its team, or what it was merged into. */
function links(resource: Resource): string[] {
  return [...everLinkedTo(resource), first(resource.steps, "merged")?.data.into].map(text).filter(Boolean);
}

/** All that are linked to it, through any number of others. No other record can bear on its team. */
export function kinAmong(resources: Catalogue, id: string): Map<string, Resource> {
  const [ids, found] = [new Set([id]), new Map<string, Resource>()];
  for (const each of ids) {
    const known = resources.get(each);
    for (const named of known ? links(known) : []) ids.add(named);
    for (const member of resources.under(links, each)) ids.add(member.id);
  }
  // In order of id, so that a tie comes out the same whichever of them was asked about.
  for (const known of [...ids].sort().map((each) => resources.get(each))) if (known) found.set(known.id, known);
  return found;
}
