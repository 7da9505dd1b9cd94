/** Who belongs to what, and that a team leaves together. `app/rules/teamwork.py` is its twin. */

import { newerHolds, outstanding } from "./holds";
import { DEPARTURES, first } from "./progress";
import { isGone, isPresent, type Resource, text } from "./shapes";

const arrived = ({ fields }: Resource) => text(fields.checked_in_at);

/** It belonged to an earlier tour of that vehicle or team. */
function leftBefore(member: Resource, parent: Resource): boolean {
  const left = first(member.steps, ...DEPARTURES);
  return left !== undefined && parent.past_tours.length > 0 && left.at < arrived(parent);
}

/** The id of the resource that this one was merged into, or else its own. */
export function survivorOf(resources: Map<string, Resource>, id: string): string {
  return text(first(resources.get(id)?.steps ?? [], "merged")?.data.into ?? id);
}

export class Teams {
  private readonly parents = new Map<string, Resource>();
  private readonly members = new Map<string, Resource[]>();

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
        (each) => each && each.stage !== "struck" && !leftBefore(member, each) && !this.isUnder(each, member),
      );
      if (!parent) continue;
      this.parents.set(member.id, parent);
      this.members.set(parent.id, [...(this.members.get(parent.id) ?? []), member]);
    }
  }

  parentOf(resource: Resource): Resource | undefined {
    return this.parents.get(resource.id);
  }

  membersOf(top: Resource): Resource[] {
    return this.members.get(top.id) ?? [];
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

  private isUnder(resource: Resource | undefined, other: Resource): boolean {
    return resource !== undefined && (resource.id === other.id || this.isUnder(this.parentOf(resource), other));
  }
}
