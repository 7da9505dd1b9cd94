/** Counts people, each once, however a team and its members were checked in. `app/rules/headcount.py` is its twin. */

import { classOf, isOnePerson } from "./classes";
import { first } from "./progress";
import type { Presence, Resource, Tour } from "./shapes";
import type { Teams } from "./teamwork";

export type Count = Record<Presence, number>;

const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0);

/** The people that this line stands for and no member's line does. These add up to everyone. */
export function unnamed(teams: Teams, about: Resource): number {
  const { personnel, formation } = about.fields;
  // A team's number covers all its members; a vehicle's covers its riders, and no other vehicle's crew.
  const members = teams.membersOf(about).filter((each) => formation || isOnePerson(each.fields));
  // One who is still on the way is not among those who were counted at the gate.
  const covered = members.filter((each) => each.presence !== "expected" || about.presence === "expected");
  const named = sum(covered.map((each) => strength(teams, each))) + sum(teams.formerOf(about).map(lastNumber));
  const least = Number(isOnePerson(about.fields));
  return Math.max(least, Number(personnel ?? least) - named);
}

/** The number given, or the members' total if that is more. */
export function strength(teams: Teams, about: Resource): number {
  return unnamed(teams, about) + sum(teams.membersOf(about).map((each) => strength(teams, each)));
}

/** Whether its people are in no total, because nobody has given their number. */
export function isUncounted(teams: Teams, about: Resource): boolean {
  const { fields } = about;
  if ("personnel" in fields || teams.membersOf(about).length || ["person", "equipment"].includes(classOf(fields)))
    return false;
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
    if (isAwaited(each)) found.expected += unnamed(teams, each) || Number(isUncounted(teams, each));
    else if (each.presence !== "expected" && each.stage !== "struck") found[each.presence] += unnamed(teams, each);
  }
  return found;
}

function lastNumber({ past_tours }: Resource): number {
  const { fields } = past_tours.at(-1) as Tour;
  return Number(fields.personnel ?? isOnePerson(fields));
}
