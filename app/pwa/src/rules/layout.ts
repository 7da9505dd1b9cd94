/**
 * The racks and minimums, with those that the server has not confirmed yet.
 * `app/rules/resources/rack_names.py` and `operations.py` are its twins.
 */

import { plain } from "./search";
import { type Briefing, type Entry, isOneOf, type Rack, text } from "./shapes";
import { withMinimum } from "./staging";

type Racks = Record<string, Rack>;

/** Whether its subject is the incident itself, and no resource. */
export const isOfTheLayout = ({ kind }: Pick<Entry, "kind">) => isOneOf(kind, "rack_set", "minimum_set");

/** Gives the scene as it will be once the server has these entries, which are oldest first. */
export function laidOut(scene: Briefing["scene"], entries: Entry[]): Briefing["scene"] {
  const racks = { ...scene.racks };
  let minimums = scene.minimums ?? [];
  for (const { kind, data } of entries) {
    const rack = text(data.rack);
    if (kind === "minimum_set") {
      minimums = withMinimum(minimums, {
        rack,
        kind: text(data.kind),
        type: text(data.type),
        least: Number(data.least),
      });
    } else if (!racks[rack] || racks[rack].removed) {
      // A phone only ever adds a rack.
      racks[rack] = { name: text(data.name), kind: text(data.kind), branch: null, removed: null };
    }
  }
  return { ...scene, racks, minimums };
}

/** Gives the id of the present rack of that name, if there is one. */
export function rackOfName(name: string, racks: Racks): string | undefined {
  return Object.entries(racks).find(([, rack]) => !rack.removed && plain(rack.name) === plain(name))?.[0];
}

/** Gives the id for a new rack. It follows from the name, so two who add one name unawares add one rack. */
export async function newRackId(name: string, racks: Racks): Promise<string> {
  for (let attempt = 0; ; attempt++) {
    const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(`rack ${attempt} ${plain(name)}`));
    const hex = [...new Uint8Array(digest, 0, 16)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
    const id = hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
    if (!racks[id]) return id;
  }
}
