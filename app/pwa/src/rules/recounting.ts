/**
 * The head counts that change when people leave or join a crew.
 * `app/rules/resources/recounting.py` is its twin.
 */

import { headCountsAfter } from "./changes";
import { isOnePerson } from "./classes";
import type { Teams } from "./demob/teamwork";
import { covered, covers, crewSize, here } from "./headcount";
import { leftAt } from "./presence";
import { type Data, type Fields, isAtTheIncident, type Resource } from "./shapes";

/** As in `app/rules/core/field.py`. */
const LIST_LIMIT = 40;

type Move = [parent: string, member: string];
const membersIn = (moves: Move[], { id }: Resource) =>
  moves.flatMap(([parent, member]) => (parent === id ? member : []));

/** Tell it who leaves and who joins, then ask for the data of each `crew_changed`. */
export class Recount {
  private readonly teams: Teams;
  private readonly gained = new Map<string, number>();
  private readonly changed = new Map<string, Resource>();
  private readonly left: Move[] = [];
  private readonly joined: Move[] = [];

  constructor(teams: Teams) {
    this.teams = teams;
  }

  /** Notes that it leaves whatever it is in. */
  leaves(member: Resource): void {
    const parent = this.coveredBy(member);
    if (!parent || leftAt(member.steps)) return;
    this.left.push([parent.id, member.id]);
    this.gains(parent, -here(this.teams, member));
  }

  joins(parent: Resource, subject: string, fields: Fields, people: number): void {
    if (!covers(parent.fields, fields)) return;
    this.joined.push([parent.id, subject]);
    this.gains(parent, people);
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
  changes(at?: string): [string, Data][] {
    const found: [string, Data][] = [];
    for (const resource of [...this.changed.values()].sort((a, b) => this.depth(b) - this.depth(a))) {
      const left = membersIn(this.left, resource).slice(0, LIST_LIMIT);
      const joined = membersIn(this.joined, resource).slice(0, LIST_LIMIT);
      if (at && headCountsAfter(resource, at).length) {
        const [dated, ...restated] = this.restated(resource, at);
        for (const data of [{ ...dated, left, joined }, ...restated]) found.push([resource.id, data]);
        continue;
      }
      const before = crewSize(this.teams, resource);
      const withIt = covered(this.teams, resource).filter((each) => isAtTheIncident(each) && !leftAt(each.steps));
      const data = this.data(
        resource,
        before,
        withIt.map(({ id }) => id),
        at,
      );
      found.push([resource.id, { ...data, left, joined, people_before: before }]);
    }
    return found;
  }

  /** Gives a change that is dated before others, and then each of those again with its effect. */
  private restated(resource: Resource, at: string): Data[] {
    const later = headCountsAfter(resource, at);
    const numbers = [...later.map(({ was, had }) => was ?? had), resource.fields.personnel ?? 0].map(Number);
    const again = later.map((change, place) => this.data(resource, numbers[place + 1] ?? 0, change.counted, change.at));
    return [this.data(resource, numbers[0] ?? 0, undefined, at), ...again];
  }

  private data(resource: Resource, before: number, counted: string[] | undefined, at: string | undefined): Data {
    const least = isOnePerson(resource.fields) ? 1 : 0;
    const data: Data = { personnel: Math.max(least, before + (this.gained.get(resource.id) ?? 0)) };
    const left = membersIn(this.left, resource);
    const withIt = counted && [...counted.filter((id) => !left.includes(id)), ...membersIn(this.joined, resource)];
    if (withIt && withIt.length <= LIST_LIMIT) data.counted = withIt;
    if (at) data.happened_at = at;
    return data;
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
