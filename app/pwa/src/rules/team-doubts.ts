/**
 * What a team's own line may have wrong once its members change: its leader and its number.
 * `app/rules/resources/team_doubts.py` is its twin.
 */

import { isOnePerson } from "./classes";
import type { Teams } from "./demob/teamwork";
import { hasNoNumber, strength, unnamed } from "./headcount";
import { first, last, stepsOf } from "./progress";
import { plain } from "./search";
import { isAtTheIncident, nameOf, type Resource, text } from "./shapes";

const words = (name: string) => name.replaceAll(",", " ").split(/\s+/).map(plain).filter(Boolean).sort().join(" ");

/** Whether two names are the same, whichever word comes first. */
export const isSameName = (one: unknown, other: unknown) => words(text(one)) === words(text(other));

/** Whether the leader whom it names, or this other one, did not come, has been voided, or has left it. */
export function hasLostItsLeader(teams: Teams, about: Resource, leader = about.fields.leader): boolean {
  if (!leader || isOnePerson(about.fields)) return false;
  // A team that has been split up, or formed into others, needs none.
  if (!strength(teams, about) && !hasNoNumber(teams, about)) return false;
  // The leader of a team that has gone home went with it.
  const isStaying = about.presence !== "gone";
  for (const [member, depth] of teams.walk(about)) {
    if (depth && isSameName(nameOf(member), leader) && !(isStaying && member.presence === "gone")) return false;
  }
  if (teams.everBelow(about).some((each) => isSameName(nameOf(each), leader) && !first(each.steps, "merged")))
    return true;
  const check = stepsOf(about.steps, "member_verified").findLast(({ data }) => isSameName(data.name, leader));
  return Array.isArray(check?.data.lacks) && check.data.lacks.length > 0;
}

/**
 * Counts the people by whom a team's number exceeds what its vehicles, crews and leader add up to.
 * It is 0 while any of those has no head count, and once someone has said that the number is right.
 */
export function unexplained(teams: Teams, team: Resource): number {
  if (!team.fields.formation || !isAtTheIncident(team)) return 0;
  const unlisted = unnamed(teams, team);
  const members = teams.membersOf(team);
  const carriers = members.filter((member) => !isOnePerson(member.fields));
  if (!unlisted || !carriers.length) return 0;
  if (carriers.some((each) => hasNoNumber(teams, each) || each.presence === "expected")) return 0;
  if (unlisted <= Number(last(team.steps, "crew_changed")?.data.unlisted ?? 0)) return 0;
  // One may be a leader who has no line of their own.
  const hasALeaderByName = carriers.length < members.length || hasLostItsLeader(teams, team);
  return hasALeaderByName ? unlisted : unlisted - 1;
}
