/** Where a resource's T-card stands. `app/rules/board.py` is its twin. */

import { last } from "./progress";
import { plain } from "./search";
import { type Rack, type Resource, type Step, text, type Values } from "./shapes";
import type { Teams } from "./teamwork";

export interface Placement {
  rack: string;
  status: string;
}

export const statusAt = (rack?: Rack) => (rack && rack.kind !== "staging" ? "assigned" : "available");

export function placement(fields: Values, steps: Step[], racks: Record<string, Rack>): Placement {
  const active = Object.keys(racks).filter((id) => !racks[id]?.removed);
  const change = last(steps, "status_changed");
  if (change) return { rack: active.find((id) => id === change.data.rack) ?? "", status: text(change.data.status) };
  const named = (name: unknown) => {
    const same = (other: unknown) => plain(text(name)) !== "" && plain(text(other)) === plain(text(name));
    return (
      active.findLast((id) => same(racks[id]?.name)) ?? active.findLast((id) => racks[id]?.former_names?.some(same))
    );
  };
  const rack = named(fields.assignment) ?? named(fields.location) ?? "";
  return { rack, status: statusAt(racks[rack]) };
}

/** A member that has not been moved on its own stands with its team. */
export function placed(teams: Teams, resource: Resource, racks: Record<string, Rack>): Placement {
  const parent = teams.parentOf(resource);
  const follows = parent && parent.presence !== "expected" && !last(resource.steps, "status_changed");
  return follows ? placed(teams, parent, racks) : placement(resource.fields, resource.steps, racks);
}
