/** An order's crew list, as the point of departure found it. `app/rules/ordering/crew.py` is its twin. */

import { samePerson } from "./person-names";
import { last, stepsOf } from "./progress";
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

/**
 * Lists the crew in order, then those whom the point of departure added. It includes those who are to be replaced, and
 * not those whom the county took off after they were verified. `printed` is a newer list, from an order's code.
 */
export function members(steps: Step[], printed?: Row[]): Member[] {
  const rows = printed ?? (last(steps, "crew_listed")?.data.crew as Row[] | undefined);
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
    if (place < 0) place = found.findIndex(({ name, verified }) => !verified && samePerson(name, member.name));
    if (place < 0) place = found.length;
    found[place] = { ...member, details: found[place]?.details ?? {} };
  }
  const history = printed ? withPrintedList(steps, printed) : steps;
  const onTheList = rows?.length ?? 0;
  return found.filter((member, place) => {
    if (place < onTheList || lacks(member).length) return true;
    return !wasRemoved(member, history);
  });
}

/** A code bears no date. It is newer than what this phone has pulled, and may be older than what it has yet to send. */
function withPrintedList(steps: Step[], crew: Row[]): Step[] {
  const listing: Step = { id: "", kind: "crew_listed", at: "", by: "", received: "", data: { crew } };
  return [...steps.filter(({ received }) => received), listing, ...steps.filter(({ received }) => !received)];
}

/**
 * Whether a list has dropped a member since they were last verified. A list drops whom the list before it had, and
 * whom it says that it removes. Its author may know of no others.
 */
function wasRemoved(member: Member, steps: Step[]): boolean {
  const own = stepsOf(steps, "member_verified").filter(({ data }) => data.member === member.id);
  const ids = [member.id, ...own.map(({ data }) => data.listed)];
  let wasListed = false;
  let isRemoved = false;
  for (const step of steps) {
    if (step === member.verified) isRemoved = false;
    if (step.kind !== "crew_listed") continue;
    const { crew = [], removed = [] } = step.data as { crew?: Row[]; removed?: string[] };
    const isListed = crew.some(({ id, name }) => ids.includes(id) || samePerson(name, member.name));
    if (isListed) isRemoved = false;
    else if (wasListed || removed.includes(member.id)) isRemoved = true;
    wasListed = isListed;
  }
  return isRemoved;
}

/** Lists the members who lack nothing, and so will travel. */
export const coming = (crew: Member[]) => crew.filter((member) => !lacks(member).length);
/** Lists the members who are not vehicles. */
export const people = (crew: Member[]) => crew.filter(({ vehicle }) => !vehicle);
