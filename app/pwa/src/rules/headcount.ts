/**
 * Counts people, each once, however a team and its members were checked in.
 * `app/rules/resources/headcount.py` is its twin.
 */

import { headCountsAfter, linkedSince, ONE_SAVE_MS, recountedAt } from "./changes";
import { classOf, isOnePerson } from "./classes";
import { type Teams, wasRelieved } from "./demob/teamwork";
import type { Presence } from "./names";
import { leftAt } from "./presence";
import { first } from "./progress";
import { type Fields, gives, isAtTheIncident, isOneOf, type Resource, type Tour, text } from "./shapes";
import { later } from "./times";

export type Count = Record<Presence, number>;

/** Counts the people that this line stands for and no member's line does. These add up to everyone. */
export function unnamed(teams: Teams, about: Resource): number {
  let named = 0;
  for (const member of covered(teams, about)) if (!isExtra(teams, member, about)) named += seats(teams, member, about);
  for (const former of teams.formerOf(about)) named += ownNumber(former);
  const least = isOnePerson(about.fields) ? 1 : 0;
  return Math.max(least, Number(about.fields.personnel ?? least) - named);
}

/** Whether it was in the crew when that last changed, and was not counted. It takes nobody else's seat. */
function isExtra(teams: Teams, member: Resource, parent: Resource): boolean {
  if (teams.isCountedIn(member, parent) !== false) return false;
  return linkedSince(member) <= later(recountedAt(parent), ONE_SAVE_MS / 3_600_000);
}

/**
 * Counts how many of the number that was given for `top` are this member and its members.
 * A crew that has changed since then keeps the seats that it had, so that its team grows and shrinks with it.
 */
function seats(teams: Teams, member: Resource, top: Resource): number {
  const [change] = headCountsAfter(member, recountedAt(top) || text(top.fields.checked_in_at));
  if (change) return Number(change.was ?? change.had);
  let people = teams.parentOf(member)?.id !== top.id && wasRelieved(member, top) ? 0 : unnamed(teams, member);
  for (const each of teams.membersOf(member)) people += seats(teams, each, top);
  return people;
}

/** A team's number covers all its members; a vehicle's covers its riders, and no other vehicle's crew. */
export const covers = (parent: Fields, member: Fields) => Boolean(parent.formation) || isOnePerson(member);

/** Lists the members whose people are part of the number that is given for it. */
export function covered(teams: Teams, about: Resource): Resource[] {
  const members = about.presence === "expected" ? teams.membersOf(about) : whoHaveCome(teams, about);
  return members.filter((member) => covers(about.fields, member.fields));
}

/** One that is still on the way was not counted at the gate. Any of its riders who are here already were. */
function whoHaveCome(teams: Teams, about: Resource): Resource[] {
  return teams.membersOf(about).flatMap((each) => (each.presence === "expected" ? whoHaveCome(teams, each) : [each]));
}

/** Counts the people of this resource and its members who are still at the incident, on site or off. */
export function here(teams: Teams, about: Resource): number {
  let people = 0;
  for (const [each] of teams.walk(about)) if (isAtTheIncident(each)) people += unnamed(teams, each);
  return people;
}

/** Gives the number that a change of its crew starts from: those whom its number covers, and who are here. */
export function crewSize(teams: Teams, about: Resource): number {
  let people = unnamed(teams, about);
  // One that has left is no part of a new number, and nor are any of its riders who stayed.
  for (const member of covered(teams, about)) if (!leftAt(member.steps)) people += here(teams, member);
  return people;
}

/** Whether nobody has given its number of people, even if its team's number covers them. */
export function hasNoNumber(teams: Teams, about: Resource): boolean {
  if (gives(about.fields, "personnel") || teams.membersOf(about).length) return false;
  return !isOneOf(classOf(about.fields), "person", "equipment");
}

/** Counts the people of a resource and its members: the number given, or the members' total if that is more. */
export function strength(teams: Teams, about: Resource): number {
  let people = unnamed(teams, about);
  for (const member of teams.membersOf(about)) people += strength(teams, member);
  return people;
}

/** Whether its people are in no total, because nobody has given their number. */
export function isUncounted(teams: Teams, about: Resource): boolean {
  if (!hasNoNumber(teams, about)) return false;
  const team = teams.parentOf(about);
  if (!team?.fields.formation || team.presence !== about.presence) return true;
  // A team's number covers its vehicles' crews, unless it is too small to give each a driver.
  const carriers = teams.membersOf(team).filter((each) => !isOnePerson(each.fields));
  return Number(team.fields.personnel ?? 0) < carriers.length;
}

/** Whether someone has said that it is coming. A stray entry about a resource that nobody knows does not. */
export const isAwaited = ({ presence, steps }: Resource) =>
  presence === "expected" && first(steps, "expected", "ordered") !== undefined;

/** Counts people by their presence. A resource that has not come is at least one. */
export function count(teams: Teams, resources: Iterable<Resource>): Count {
  const found: Count = { expected: 0, on_site: 0, off_site: 0, remote: 0, gone: 0 };
  for (const each of resources) {
    if (each.stage === "struck") continue;
    if (each.presence === "expected" && !isAwaited(each)) continue;
    let people = unnamed(teams, each);
    if (each.presence === "expected" && !people && isUncounted(teams, each)) people = 1;
    found[each.presence] += people;
  }
  return found;
}

/** Counts the people that a resource stood for in that tour. */
function ownNumber({ fields }: Tour): number {
  return Number(fields.personnel ?? isOnePerson(fields));
}
