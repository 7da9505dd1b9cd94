/** Who belongs to what, and that a team leaves together. `app/rules/demob/teamwork.py` is its twin. */

import { counted, everLinkedTo, fieldsAt, headCountsAfter, moves, ONE_SAVE_MS, recountedAt, tourAt } from "../changes";
import type { Hold } from "../names";
import { leftAt } from "../presence";
import { first } from "../progress";
import { type Fields, isGone, isPresent, type Resource, type Tour, text } from "../shapes";
import { instant, NEVER, stamp } from "../times";
import { newerHolds, outstanding } from "./holds";

/** A link that would nest deeper than any real team is left out. */
const DEEPEST = 4;

const arrived = ({ fields }: Resource) => text(fields.checked_in_at);

/** Whether the member belonged to an earlier tour of that vehicle or team. */
function leftBefore(member: Resource, parent: Resource): boolean {
  const left = leftAt(member.steps);
  return left !== undefined && parent.past_tours.length > 0 && left < arrived(parent);
}

/** Whether it had left when the head count of that vehicle or team last changed, and so is no part of it. */
export function wasRelieved(member: Tour, parent: Tour): boolean {
  const recounted = recountedAt(parent);
  const left = recounted && leftAt(member.steps);
  return Boolean(left) && instant(text(left)) <= instant(recounted) + ONE_SAVE_MS;
}

/** The id of the resource that this one was merged into, or else its own. */
export function survivorOf(resources: Map<string, Resource>, id: string): string {
  return text(first(resources.get(id)?.steps ?? [], "merged")?.data.into ?? id);
}

function ownHolds({ fields, steps, holds }: Resource, now: string): Hold[] {
  return [...outstanding(fields, steps, now), ...newerHolds(holds)];
}

/** The teams and vehicles among these resources, each with its members. */
export class Teams {
  private readonly parents = new Map<string, Resource>();
  private readonly members = new Map<string, Resource[]>();
  private readonly former = new Map<string, Map<string, Tour>>();

  /** With those that are struck or merged. */
  readonly every: Map<string, Resource>;

  constructor(resources: Map<string, Resource>) {
    this.every = resources;
    const listed = [...resources.values()].filter(({ stage }) => stage !== "struck");
    const linked = listed.filter(({ fields }) => fields.aboard || fields.team);
    for (const member of linked.sort((a, b) => arrived(a).localeCompare(arrived(b)))) this.attach(member);
    for (const resource of listed) {
      for (const tour of resource.past_tours) this.attachFormer(resource, tour, resources);
    }
  }

  parentOf(resource: Resource): Resource | undefined {
    return this.parents.get(resource.id);
  }

  /** Gives the vehicle or team that it was in at that time of that tour. */
  parentAt(resource: Resource, tour: Tour, at: string): Resource | undefined {
    const left = leftAt(tour.steps);
    const isAsNow = tour === resource && !left && moves(tour).every((move) => move.at <= at);
    if (isAsNow || at === NEVER) return this.parentOf(resource);
    const parent = this.linked(fieldsAt(tour, at));
    if (!parent || !left || left > at) return parent;
    // One that had left is no part of a later tour, or of a later head count.
    const then = tourAt(parent, at);
    const isRecounted = headCountsAfter(then, stamp(instant(left) - ONE_SAVE_MS)).some((change) => change.at <= at);
    const came = text(then.fields.checked_in_at);
    const isBack = then !== (parent.past_tours[0] ?? parent) && left < came && came <= at;
    return isRecounted || isBack ? undefined : parent;
  }

  /** Gives the resource of that id, or the one that it was merged into, unless it is struck. */
  named(id: unknown): Resource | undefined {
    const found = this.every.get(survivorOf(this.every, text(id)));
    return found?.stage === "struck" ? undefined : found;
  }

  /** Gives the vehicle that these fields name, or else the team, whether or not the link still holds. */
  linked({ aboard, team }: Fields): Resource | undefined {
    return this.named(aboard) ?? this.named(team);
  }

  /** The resource, then every team and vehicle that it or any of those has ever been in. */
  everAbove(resource: Resource): Resource[] {
    // A map that is added to while it is walked goes on to what was added.
    const found = new Map([[resource.id, resource]]);
    for (const each of found.values()) {
      for (const id of everLinkedTo(each)) {
        const above = this.named(id);
        if (above && !found.has(above.id)) found.set(above.id, above);
      }
    }
    return [...found.values()];
  }

  /** Lists all that have ever been in it, at any depth, even those whose check-in is void. */
  everBelow(top: Resource): Resource[] {
    const isBelow = (each: Resource) => this.everAbove(each).some(({ id }) => id === top.id);
    return [...this.every.values()].filter((each) => each.id !== top.id && isBelow(each));
  }

  membersOf(top: Resource): Resource[] {
    return this.members.get(top.id) ?? [];
  }

  /** For each who left this team or vehicle and has come back without it, their last tour with it. */
  formerOf(top: Resource): Tour[] {
    return [...(this.former.get(top.id)?.values() ?? [])];
  }

  /** The resource, then everything under it in order of arrival, each with its depth. */
  walk(top: Resource, depth = 0): [Resource, number][] {
    return [[top, depth], ...this.membersOf(top).flatMap((member) => this.walk(member, depth + 1))];
  }

  /** The resource and the members that travel with it. */
  convoy(top: Resource): Resource[] {
    const together = this.membersOf(top).filter((member) => !first(member.steps, "split"));
    return [top, ...together.flatMap((member) => this.convoy(member))];
  }

  /** Those whom a check-out step carries to. */
  party(top: Resource): Resource[] {
    return this.convoy(top).filter((member) => !isGone(member));
  }

  /** The team that it leaves with, or left with; itself if it goes alone. */
  head(resource: Resource): Resource {
    const parent = this.parentOf(resource);
    if (!parent || isGone(parent) !== isGone(resource) || first(resource.steps, "split")) return resource;
    return this.head(parent);
  }

  /** Its own holds at this time; or, if it has none, whether it must wait for its team. */
  holds(resource: Resource, now: string): Hold[] {
    const own = ownHolds(resource, now);
    if (own.length || !isPresent(resource)) return own;
    for (const member of this.party(this.head(resource))) {
      if (ownHolds(member, now).length) return ["team"];
    }
    return [];
  }

  /** Whether the last change of that one's crew counted this member; nothing if it did not say whom it counted. */
  isCountedIn(member: Resource, parent: Tour): boolean | undefined {
    return counted(parent)?.some((id) => survivorOf(this.every, id) === member.id);
  }

  /** One who had left, unknown to whoever changed the crew, keeps a seat in the new number. */
  private isRelieved(member: Resource, tour: Tour, parent: Resource): boolean {
    return wasRelieved(tour, parent) && !this.isCountedIn(member, parent);
  }

  /** Puts it under the vehicle that it is aboard, or else under its team. */
  private attach(member: Resource): void {
    for (const id of [member.fields.aboard, member.fields.team]) {
      const parent = this.named(id);
      if (!parent) continue;
      if (this.isRelieved(member, member, parent)) return;
      if (leftBefore(member, parent) || !this.hasRoom(parent, member)) continue;
      this.parents.set(member.id, parent);
      this.members.set(parent.id, [...this.membersOf(parent), member]);
      return;
    }
  }

  /** Whether the link would neither close a loop nor nest too deep. */
  private hasRoom(parent: Resource, member: Resource): boolean {
    const chain: string[] = [];
    for (let above: Resource | undefined = parent; above; above = this.parentOf(above)) chain.push(above.id);
    const below = Math.max(...this.walk(member).map(([, depth]) => depth));
    return !chain.includes(member.id) && chain.length + below <= DEEPEST;
  }

  private attachFormer(resource: Resource, tour: Tour, resources: Map<string, Resource>): void {
    const was = resources.get(text(tour.fields.aboard || tour.fields.team));
    const left = leftAt(tour.steps);
    if (!was || was.stage === "struck" || !left) return;
    // One who is only expected back has not taken their seat again.
    if (was.id === this.parentOf(resource)?.id && resource.presence !== "expected") return;
    // It is part of that one's number only if that one has stayed since before it left.
    if (!arrived(was) || arrived(was) >= left || this.isRelieved(resource, tour, was)) return;
    const former = this.former.get(was.id) ?? new Map<string, Tour>();
    this.former.set(was.id, former.set(resource.id, tour));
  }
}
