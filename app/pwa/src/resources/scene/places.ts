/** Racks, placements and the roll call, as far as this phone knows them. */

import { type Call, openCalls } from "../../roll-call/calls";
import { type Placement, placed as placedAmong } from "../../rules/board";
import { type Resource, text } from "../../rules/shapes";
import { briefing, now } from "../../store/state";
import { declared } from "../../ui/words";
import { peopleOf, teamsOf, walk } from "../teams";

export const racks = () => briefing().scene.racks;

/** Staging first, then by name. */
export const activeRacks = () =>
  Object.entries(racks())
    .filter(([, rack]) => !rack.removed)
    .sort(
      ([, a], [, b]) =>
        Number(a.kind !== "staging") - Number(b.kind !== "staging") ||
        a.name.localeCompare(b.name, undefined, { numeric: true }),
    );

export const placed = (resource: Resource): Placement => placedAmong(teamsOf(resource), resource, racks());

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
  const due = (each: Resource) => each.presence === "on_site" && placed(each).rack === placed(top).rack;
  const here = walk(top).flatMap(([each]) => (due(each) ? [each] : []));
  return Math.max(0, peopleOf(here) - counted);
}
