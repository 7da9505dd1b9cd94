/** Who belongs to what, and that a team leaves together. `app/rules/teamwork.py` is its twin. */

import { newerHolds, outstanding } from "./holds";
import { first } from "./progress";
import { isGone, isPresent, type Resource, type Tour, text } from "./shapes";
import { leftAt } from "./timeline";

/** A link that would nest deeper than any real team is left out. */
const DEEPEST = 4;

const arrived = ({ fields }: Resource) => text(fields.checked_in_at);

/** It belonged to an earlier tour of that vehicle or team. */
function leftBefore(member: Resource, parent: Resource): boolean {
  const left = leftAt(member.steps);
  return left !== undefined && parent.past_tours.length > 0 && left < arrived(parent);
}

/** The id of the resource that this one was merged into, or else its own. */
export function survivorOf(resources: Map<string, Resource>, id: string): string {
  return text(first(resources.get(id)?.steps ?? [], "merged")?.data.into ?? id);
}

export class Teams {
  private readonly parents = new Map<string, Resource>();
  private readonly members = new Map<string, Resource[]>();
  private readonly former = new Map<string, Set<Resource>>();

  constructor(resources: Map<string, Resource>) {
    const linked = [...resources.values()].filter(
      ({ stage, fields }) => stage !== "struck" && (fields.aboard || fields.team),
    );
    for (const member of linked.sort((a, b) => arrived(a).localeCompare(arrived(b)))) {
      // A person is under the vehicle that they are aboard, or else under their team.
      const named = [member.fields.aboard, member.fields.team].map((id) =>
        resources.get(survivorOf(resources, text(id))),
      );
      const parent = named.find(
        (each) => each && each.stage !== "struck" && !leftBefore(member, each) && this.hasRoom(each, member),
      );
      if (!parent) continue;
      this.parents.set(member.id, parent);
      this.members.set(parent.id, [...(this.members.get(parent.id) ?? []), member]);
    }
    for (const each of resources.values()) {
      if (each.stage !== "struck") for (const tour of each.past_tours) this.attachFormer(each, tour, resources);
    }
  }

  parentOf(resource: Resource): Resource | undefined {
    return this.parents.get(resource.id);
  }

  membersOf(top: Resource): Resource[] {
    return this.members.get(top.id) ?? [];
  }

  /** Those who left this team or vehicle and have come back without it. */
  formerOf(top: Resource): Resource[] {
    return [...(this.former.get(top.id) ?? [])];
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
    return parent && isGone(parent) === isGone(resource) && !first(resource.steps, "split")
      ? this.head(parent)
      : resource;
  }

  /** Its own holds at this time; or, if it has none, whether it must wait for its team. */
  holds(resource: Resource, now: string): string[] {
    const own = ({ fields, steps, holds }: Resource) => [...outstanding(fields, steps, now), ...newerHolds(holds)];
    if (own(resource).length || !isPresent(resource)) return own(resource);
    return this.party(this.head(resource)).some((member) => own(member).length) ? ["team"] : [];
  }

  private hasRoom(parent: Resource, member: Resource): boolean {
    const chain: string[] = [];
    for (let above: Resource | undefined = parent; above; above = this.parentOf(above)) chain.push(above.id);
    const below = Math.max(...this.walk(member).map(([, depth]) => depth));
    return !chain.includes(member.id) && chain.length + below <= DEEPEST;
  }

  private attachFormer(resource: Resource, tour: Tour, resources: Map<string, Resource>): void {
    const was = resources.get(text(tour.fields.aboard || tour.fields.team));
    const left = leftAt(tour.steps);
    if (!was || was.stage === "struck" || !left || was.id === this.parentOf(resource)?.id) return;
    // It is part of that one's number only if that one has stayed since before it left.
    if (arrived(was) && arrived(was) < left)
      this.former.set(was.id, (this.former.get(was.id) ?? new Set<Resource>()).add(resource));
  }
}
