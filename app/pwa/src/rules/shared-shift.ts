/**
 * What a shift that is recorded for a team means for each member.
 * `app/rules/resources/shared_shift.py` is its twin.
 */

import { cameAt, isRelief, linkedSince } from "./changes";
import type { Teams } from "./demob/teamwork";
import { leftAt } from "./presence";
import type { Resource } from "./shapes";
import { later, latest, NEVER } from "./times";

/** A member who passes the gate this close to its team has traveled with it. */
const TOGETHER_HOURS = 2;

/** Gives the part of a typed shift for which the member was with the team; nothing if it was there for none. */
export function partOf(teams: Teams, top: Resource, about: Resource, typedStart: string, typedEnd: string) {
  let [member, start, end] = [about, typedStart, typedEnd];
  for (let parent = teams.parentOf(member); parent && member.id !== top.id; parent = teams.parentOf(member)) {
    const joined = linkedSince(member);
    if (joined !== NEVER && !wasInFromTheStart(joined, parent)) start = latest(start, joined);
    const left = leftAt(member.steps);
    if (left && left < end && member.presence === "gone" && !leftTogether(left, parent)) end = left;
    member = parent;
  }
  return start < end ? { start, end } : undefined;
}

function wasInFromTheStart(joined: string, parent: Resource): boolean {
  const came = cameAt(parent);
  if (came === NEVER) return true;
  return joined <= later(came, TOGETHER_HOURS) && !isRelief(joined, parent);
}

function leftTogether(left: string, parent: Resource): boolean {
  const parentLeft = leftAt(parent.steps);
  return parentLeft !== undefined && parentLeft <= later(left, 1 / 60);
}

/** Lists the ids of those who did not work a shift. If it is recorded for the team's own line alone, all did. */
export function leftOutOf(members: Resource[], ticked: Resource[]): string[] {
  if (ticked.length < 2) return [];
  return members.map(({ id }) => id).filter((id) => !ticked.some((each) => each.id === id));
}
