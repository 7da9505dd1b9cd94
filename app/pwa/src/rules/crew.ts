/** An order's crew list, as the point of departure found it. `app/rules/crew.py` is its twin. */

import { last, stepsOf } from "./progress";
import { plain } from "./search";
import { type Step, text, type Values } from "./shapes";

export interface Member {
  id: string;
  name: string;
  vehicle: boolean;
  verified?: Step;
  /** What its check-in takes from the list: a vehicle's `kind`, or the vehicle that a person is `aboard`. */
  details: Values;
}

export type Row = { id: string; name: string; vehicle?: boolean } & Values;

export const lacks = ({ verified }: Member) => (verified?.data.lacks ?? []) as string[];

/** In the order of the list, then those whom the point of departure added. With those to be replaced. */
export function members(steps: Step[], rows = last(steps, "crew_listed")?.data.crew as Row[] | undefined): Member[] {
  const found: Member[] = (rows ?? []).map(({ id, name, vehicle, ...details }) => ({
    id,
    name,
    vehicle: Boolean(vehicle),
    details,
  }));
  for (const step of stepsOf(steps, "member_verified")) {
    const member = { id: text(step.data.member), name: text(step.data.name), vehicle: false, verified: step };
    const byId = found.findIndex(({ id }) => id === member.id || id === step.data.listed);
    // The list may have reached the server only after the leader's phone scanned a tag.
    const byName = found.findIndex(({ name, verified }) => !verified && plain(name) === plain(member.name));
    const place = [byId, byName].find((position) => position >= 0) ?? found.length;
    found[place] = { ...member, details: found[place]?.details ?? {} };
  }
  return found;
}

export const coming = (crew: Member[]) => crew.filter((member) => !lacks(member).length);
export const people = (crew: Member[]) => crew.filter(({ vehicle }) => !vehicle);
