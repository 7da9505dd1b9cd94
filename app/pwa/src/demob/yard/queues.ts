/** Ground Support's queues as this phone knows them, and the inspection that each vehicle is due. */

import { type Purpose, purposeDue } from "../../rules/demob/inspection";
import { inLine, type Queue, queueOf } from "../../rules/demob/yard";
import type { Resource } from "../../rules/shapes";
import { gateSettings, state } from "../../store/state";
import { stepPath } from "../../ui/route";

const asked = () => gateSettings().inspections ?? [];

export function queues(): Record<Queue, Resource[]> {
  const found: Record<Queue, Resource[]> = { arrival: [], release: [], repair: [], done: [] };
  for (const each of state.resources.values()) {
    const queue = queueOf(each, asked());
    if (queue) found[queue].push(each);
  }
  for (const queue of Object.values(found)) queue.sort(inLine);
  return found;
}

/** Its queue decides, since nobody is declared surplus where people leave at the gate. */
export function purposeToOffer(vehicle: Resource): Purpose {
  const queue = queueOf(vehicle, asked());
  return queue === "arrival" || queue === "release" ? queue : purposeDue(vehicle);
}

export const inspectionPath = (vehicle: Resource) => stepPath(vehicle.id, "inspected", purposeToOffer(vehicle));
