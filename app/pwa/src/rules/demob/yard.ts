/** Ground Support's queues. `app/rules/demob/yard.py` is its twin. */

import { isVehicle } from "../classes";
import { openFailures } from "../defects";
import { first } from "../progress";
import { isAtTheIncident, isOneOf, nameOf, type Resource, text } from "../shapes";
import { NEVER } from "../times";
import { releasePass } from "./holds";
import type { Purpose } from "./inspection";
import { plannedDeparture } from "./travel";

export type Queue = Purpose | "repair" | "done";

/**
 * Gives the queue that a resource is in, if any. `asked` has `arrival` if the incident inspects each vehicle that
 * comes, and `release` if it inspects each that leaves at the gate, where any may leave at any time.
 */
export function queueOf(resource: Resource, asked: Purpose[]): Queue | undefined {
  const { steps, stage } = resource;
  if (!isAtTheIncident(resource) || stage === "struck") return undefined;
  if (openFailures(steps).length) return "repair";
  if (!isVehicle(resource.fields)) return undefined;
  if (releasePass(steps)) return "done";
  if (isOneOf(stage, "excess", "checking_out")) return "release";
  const isInspected = first(steps, "inspected") !== undefined;
  if (asked.includes("arrival") && !isInspected) return "arrival";
  if (asked.includes("release")) return "release";
  return isInspected ? "done" : undefined;
}

/** Orders a queue: by planned release, then by arrival. */
export function inLine(one: Resource, other: Resource): number {
  const key = ({ steps, fields }: Resource) => `${plannedDeparture(steps) ?? NEVER} ${text(fields.checked_in_at)}`;
  if (key(one) !== key(other)) return key(one) < key(other) ? -1 : 1;
  return nameOf(one).localeCompare(nameOf(other), "en", { numeric: true });
}
