/** The teams, and the holds as of now, of the resources on this phone. */

import { along, isWith } from "../rules/gate";
import { isUncounted, unnamed } from "../rules/headcount";
import { first } from "../rules/progress";
import { isGone, type Resource, text } from "../rules/shapes";
import { Teams } from "../rules/teamwork";
import { itinerary } from "../rules/travel";
import { briefing, nowStamp, state } from "../store/state";

let built = { byMember: new Map<string, Teams>(), edition: 0 };

/** The ids that it names, in any tour, as its vehicle, its team, or what it was merged into. */
function links(resource: Resource): string[] {
  const named = [...resource.past_tours, resource].flatMap(({ fields }) => [fields.aboard, fields.team]);
  return [...named, first(resource.steps, "merged")?.data.into].map(text).filter(Boolean);
}

/** All that are linked to it, through any number of others. No other record can bear on its team. */
export function kin(id: string): Map<string, Resource> {
  const [ids, found] = [new Set([id]), new Map<string, Resource>()];
  for (const each of ids) {
    const known = state.resources.get(each);
    for (const named of known ? links(known) : []) ids.add(named);
    for (const member of state.resources.under(links, each)) ids.add(member.id);
  }
  // In order of id, so that a tie comes out the same whichever of them was asked about.
  for (const known of [...ids].sort().map((each) => state.resources.get(each))) if (known) found.set(known.id, known);
  return found;
}

export function teamsOf({ id }: Resource): Teams {
  if (built.edition !== state.edition) built = { byMember: new Map(), edition: state.edition };
  const known = built.byMember.get(id);
  if (known) return known;
  const members = kin(id);
  const made = new Teams(members);
  for (const member of members.keys()) built.byMember.set(member, made);
  return made;
}

export const parentOf = (resource: Resource) => teamsOf(resource).parentOf(resource);
export const membersOf = (top: Resource) => teamsOf(top).membersOf(top);
export const walk = (top: Resource) => teamsOf(top).walk(top);
export const convoy = (top: Resource) => teamsOf(top).convoy(top);
export const party = (top: Resource) => teamsOf(top).party(top);
export const head = (resource: Resource) => teamsOf(resource).head(resource);
/** Use this and not a record's `holds`: rest and arrival depend on the time, and the team on other records. */
export const holdsOf = (resource: Resource) => teamsOf(resource).holds(resource, nowStamp());

/** The resource, then the members who go in and out with it. */
export const goingWith = (top: Resource) => along(teamsOf(top), top, briefing().scene.racks);

/** The resource, then the members whom its shift or its assignment carries to. Either is a sighting of them. */
export const workingWith = (top: Resource) =>
  convoy(top).filter((each) => each === top || each.presence === "remote" || isWith(each, top));

/** The people that these lines stand for. */
export const peopleOf = (lines: Resource[]) => lines.reduce((sum, each) => sum + unnamed(teamsOf(each), each), 0);
export const lacksHeadCount = (resource: Resource) => isUncounted(teamsOf(resource), resource);

/** Its convoy, less any who stayed when it left or left when it stayed. */
export const travelers = (top: Resource) => convoy(top).filter((member) => isGone(member) === isGone(top));

/** The number to call: its own, or else its team's, or else that of anyone in its team. */
export function leaderContact(resource: Resource): string {
  const nearest = [resource, parentOf(resource) ?? resource, ...convoy(head(resource))];
  return nearest.map(({ steps, fields }) => text(itinerary(steps).contact ?? fields.contact)).find(Boolean) ?? "";
}
