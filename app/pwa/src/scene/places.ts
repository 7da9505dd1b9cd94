/** Racks, placements and the roll call, as far as this phone knows them. */

import { type Placement, placement } from "../rules/board";
import { unnamed } from "../rules/headcount";
import { isOffSite, last } from "../rules/progress";
import { isPresent, type Resource, text } from "../rules/shapes";
import { briefing, now } from "../store/state";
import { membersOf, parentOf, walk } from "../teams";
import { declared, isOnePerson } from "../words";
import { type Call, openCalls } from "./calls";

export const racks = () => briefing().scene.racks;

/** Staging first, then by name. */
export const standingRacks = () =>
  Object.entries(racks())
    .filter(([, rack]) => !rack.removed)
    .sort(
      ([, a], [, b]) =>
        Number(a.kind !== "staging") - Number(b.kind !== "staging") ||
        a.name.localeCompare(b.name, undefined, { numeric: true }),
    );

/** A member that has not been moved on its own stands with its team. */
export function placed(resource: Resource): Placement {
  const parent = parentOf(resource);
  if (parent && parent.stage !== "expected" && !last(resource.steps, "status_changed")) return placed(parent);
  return placement(resource.fields, resource.steps, racks());
}

export function placeWords(resource: Resource): string {
  const { rack, status } = placed(resource);
  return [declared().statuses[status], racks()[rack]?.name ?? text(resource.fields.assignment)]
    .filter(Boolean)
    .join(", ");
}

/** The latest open call; of those that take in the resource, if one is given. */
export function rollCall(about?: Resource): Call | undefined {
  const rack = about && placed(about).rack;
  const scopes = [null, rack, rack && racks()[rack]?.branch];
  return openCalls(briefing().scene, now()).find((call) => !about || scopes.includes(call.rack));
}

/** How many fewer were counted than this phone has on scene with it. The desk's list has the last word. */
export function shortBy(top: Resource, counted: unknown): number {
  if (typeof counted !== "number") return 0;
  const due = (each: Resource) =>
    isPresent(each) && !each.fields.remote && !isOffSite(each.steps) && placed(each).rack === placed(top).rack;
  const here = walk(top).reduce((sum, [each]) => sum + (due(each) ? unnamed(each, membersOf, isOnePerson) : 0), 0);
  return Math.max(0, here - counted);
}
