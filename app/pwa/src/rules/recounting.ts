/**
 * The head counts that change when people leave or join a crew.
 * `app/rules/resources/recounting.py` is its twin.
 */

import { isOnePerson } from "./classes";
import type { Teams } from "./demob/teamwork";
import { covered, covers, crewSize, here } from "./headcount";
import { leftAt } from "./presence";
import type { Data, Fields, Resource } from "./shapes";

/** Tell it who leaves and who joins, then ask for the data of each `crew_changed`. */
export class Recount {
  private readonly teams: Teams;
  private readonly gained = new Map<string, number>();
  private readonly changed = new Map<string, Resource>();

  constructor(teams: Teams) {
    this.teams = teams;
  }

  /** Notes that it leaves whatever it is in. */
  leaves(member: Resource): void {
    const parent = this.coveredBy(member);
    if (parent && !leftAt(member.steps)) this.gains(parent, -here(this.teams, member));
  }

  joins(parent: Resource, fields: Fields, people: number): void {
    if (covers(parent.fields, fields)) this.gains(parent, people);
  }

  /** Notes that it has this many more people, or fewer, and so has every team above it. */
  gains(resource: Resource, people: number): void {
    this.changed.set(resource.id, resource);
    for (let each: Resource | undefined = resource; each; each = this.coveredBy(each)) {
      this.gained.set(each.id, (this.gained.get(each.id) ?? 0) + people);
    }
  }

  /** Gives its number of people once all this has happened. */
  after(resource: Resource): number {
    const least = isOnePerson(resource.fields) ? 1 : 0;
    return Math.max(least, crewSize(this.teams, resource) + (this.gained.get(resource.id) ?? 0));
  }

  /** Lists each id with its data, members first. A team that only its members' changes reach needs none. */
  changes(): [string, Data][] {
    const deepestFirst = [...this.changed.values()].sort((a, b) => this.depth(b) - this.depth(a));
    return deepestFirst.map((each) => [
      each.id,
      { personnel: this.after(each), people_before: crewSize(this.teams, each) },
    ]);
  }

  private coveredBy(member: Resource): Resource | undefined {
    const parent = this.teams.parentOf(member);
    return parent && covered(this.teams, parent).some(({ id }) => id === member.id) ? parent : undefined;
  }

  private depth(resource: Resource): number {
    const parent = this.teams.parentOf(resource);
    return parent ? 1 + this.depth(parent) : 0;
  }
}
