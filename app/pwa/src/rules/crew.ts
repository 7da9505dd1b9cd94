/** An order's crew list, as the point of departure found it. `app/rules/ordering/crew.py` is its twin. */

import { last, stepsOf } from "./progress";
import { plain } from "./search";
import { type Fields, type Step, text } from "./shapes";

export interface Member {
  id: string;
  name: string;
  vehicle: boolean;
  verified?: Step;
  /** What its check-in takes from the list: a vehicle's `kind`, or the vehicle that a person is `aboard`. */
  details: Fields;
}

export type Row = { id: string; name: string; vehicle?: boolean } & Fields;

/** Lists what the point of departure found this member to lack. */
export const lacks = ({ verified }: Member) => (verified?.data.lacks ?? []) as string[];

/** Lists the crew in order, then those whom the point of departure added. Those to be replaced are included. */
export function members(steps: Step[], rows = last(steps, "crew_listed")?.data.crew as Row[] | undefined): Member[] {
  const found: Member[] = (rows ?? []).map(({ id, name, vehicle, ...details }) => ({
    id,
    name,
    vehicle: Boolean(vehicle),
    details,
  }));
  for (const step of stepsOf(steps, "member_verified")) {
    const member = { id: text(step.data.member), name: text(step.data.name), vehicle: false, verified: step };
    let place = found.findIndex(({ id }) => id === member.id || id === step.data.listed);
    // The list may have reached the server only after the leader's phone scanned a tag.
    if (place < 0) place = found.findIndex(({ name, verified }) => !verified && plain(name) === plain(member.name));
    if (place < 0) place = found.length;
    found[place] = { ...member, details: found[place]?.details ?? {} };
  }
  return found;
}

/** Lists the members who lack nothing, and so will travel. */
export const coming = (crew: Member[]) => crew.filter((member) => !lacks(member).length);
/** Lists the members who are not vehicles. */
export const people = (crew: Member[]) => crew.filter(({ vehicle }) => !vehicle);
