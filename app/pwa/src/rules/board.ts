/** Where a resource's T-card stands. `app/rules/resources/board.py` is its twin. */

import type { Teams } from "./demob/teamwork";
import { last } from "./progress";
import { plain } from "./search";
import { type Fields, type Rack, type Resource, type Step, text } from "./shapes";

export interface Placement {
  rack: string;
  status: string;
}

/** Gives the status that a move to this rack implies. */
export const statusAt = (rack?: Rack) => (rack && rack.kind !== "staging" ? "assigned" : "available");

/** Gives the rack and status of its last move, or else of the rack that its check-in names. */
export function placement(fields: Fields, steps: Step[], racks: Record<string, Rack>): Placement {
  const active = Object.entries(racks).filter(([, rack]) => !rack.removed);
  const change = last(steps, "status_changed");
  if (change) {
    const isActive = active.some(([id]) => id === change.data.rack);
    return { rack: isActive ? text(change.data.rack) : "", status: text(change.data.status) };
  }
  const rack = rackNamed(fields.assignment, active) ?? rackNamed(fields.location, active) ?? "";
  return { rack, status: statusAt(racks[rack]) };
}

/** Finds the id of the rack that has this name, or else of one that once had it. */
function rackNamed(name: unknown, racks: [string, Rack][]): string | undefined {
  const wanted = plain(text(name));
  if (!wanted) return undefined;
  const isWanted = (other: string) => plain(text(other)) === wanted;
  const current = racks.findLast(([, rack]) => isWanted(rack.name));
  if (current) return current[0];
  return racks.findLast(([, rack]) => rack.former_names?.some(isWanted))?.[0];
}

/** Gives its placement, which is its team's unless it has been moved on its own. */
export function placed(teams: Teams, resource: Resource, racks: Record<string, Rack>): Placement {
  const parent = teams.parentOf(resource);
  const follows = parent && parent.presence !== "expected" && !last(resource.steps, "status_changed");
  return follows ? placed(teams, parent, racks) : placement(resource.fields, resource.steps, racks);
}
