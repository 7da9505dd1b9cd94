/** The people at the whole incident. Only the families that changed are counted again, so a scan stays quick. */

import { Teams } from "../../rules/demob/teamwork";
import { type Count, count } from "../../rules/headcount";
import type { Presence } from "../../rules/names";
import { state } from "../../store/state";
import { kin } from "../teams";

/** What one family adds to the total. */
interface Share {
  members: string[];
  people: Count;
}

const total: Count = { expected: 0, on_site: 0, off_site: 0, remote: 0, gone: 0 };
/** By the id of each of its members. */
const shares = new Map<string, Share>();

export function headCount(): Count {
  // A set that is added to while it is walked goes on to what was added.
  const stale = new Set(state.resources.takeTouched());
  const counted = new Set<string>();
  for (const id of stale) {
    if (counted.has(id)) continue;
    const family = state.resources.has(id) ? kin(id) : new Map();
    // Those who were in a family with any of these may be in another now.
    for (const member of [id, ...family.keys()]) for (const former of takeOut(member)) stale.add(former);
    const share = { members: [...family.keys()], people: count(new Teams(family), family.values()) };
    add(share, 1);
    for (const member of share.members) {
      shares.set(member, share);
      counted.add(member);
    }
  }
  return total;
}

/** Takes the share that a resource was counted in out of the total, and gives its members. */
function takeOut(id: string): string[] {
  const share = shares.get(id);
  if (!share) return [];
  add(share, -1);
  for (const member of share.members) shares.delete(member);
  return share.members;
}

function add({ people }: Share, sign: 1 | -1): void {
  for (const presence of Object.keys(total) as Presence[]) total[presence] += sign * people[presence];
}
