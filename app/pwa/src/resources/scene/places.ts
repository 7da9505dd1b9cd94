/** Racks, placements and the roll call, as far as this phone knows them. */

import { type Call, openCalls } from "../../roll-call/calls";
import { type Placement, placed as placedAmong } from "../../rules/board";
import { rackOfName } from "../../rules/layout";
import type { Kind } from "../../rules/names";
import { last } from "../../rules/progress";
import { type Data, type Resource, text } from "../../rules/shapes";
import type { Draft } from "../../store/outbox";
import { briefing, now } from "../../store/state";
import { declared, holdsRole, may } from "../../ui/words";
import { teamsOf, workingWith } from "../teams";

export const hasScene = () => may("accounted_for") || may("status_changed") || may("shift_worked");
export const racks = () => briefing().scene.racks;
export const NO_RACK = "Not placed";

/** Whether this phone may write that kind, if only for one purpose, such as forming a team. */
export const mayForAPurpose = (kind: Kind) =>
  may(kind) || Boolean(declared().kinds[kind]?.also_by?.roles.some(holdsRole));

/** Gives the id of the staging area that this phone keeps, if it keeps one. */
export function ownArea(): string | undefined {
  const { area, place } = briefing();
  if (area || !place || !holdsRole("staging")) return area || undefined;
  // This phone may have added it itself, and the server not have heard yet.
  const added = rackOfName(place, racks());
  return added && racks()[added]?.kind === "staging" ? added : undefined;
}

/** Gives the data by which an entry names a rack. It keeps the name, so its history reads the same after a renaming. */
export function rackData(rack: string): Data {
  const found = racks()[rack];
  return found ? { rack, rack_name: found.name } : {};
}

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
  // What was typed at check-in holds only until it is first moved.
  const wasMoved = teamsOf(resource)
    .everAbove(resource)
    .some(({ steps }) => last(steps, "status_changed"));
  const typed = wasMoved ? "" : text(resource.fields.assignment);
  return [declared().statuses[status], racks()[rack]?.name ?? typed].filter(Boolean).join(", ");
}

/** For the resource, and the members that stand as it does. */
export function statusChange(about: Resource, data: Data): Draft[] {
  const here = JSON.stringify(placed(about));
  const together = workingWith(about).filter((member) => JSON.stringify(placed(member)) === here);
  return together.map(({ id, steps }): Draft => {
    const saw = [last(steps, "status_changed")?.id].filter(Boolean);
    return { kind: "status_changed", subject: id, data: { ...data, saw } };
  });
}

/** The latest open call; of those that take in the resource, if one is given. */
export function rollCall(about?: Resource): Call | undefined {
  const rack = about && placed(about).rack;
  const scopes = [null, rack, rack && racks()[rack]?.branch];
  return openCalls(briefing().scene, now()).find((call) => !about || scopes.includes(call.rack));
}
