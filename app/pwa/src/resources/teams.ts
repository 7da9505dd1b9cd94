/** The teams, and the holds as of now, of the resources on this phone. */

import { Teams } from "../rules/demob/teamwork";
import { itinerary } from "../rules/demob/travel";
import { along, isWith } from "../rules/gate";
import { isUncounted, unnamed } from "../rules/headcount";
import { isGone, type Resource, text } from "../rules/shapes";
import { kinAmong } from "../store/kin";
import { briefing, nowStamp, state } from "../store/state";

let built = { byMember: new Map<string, Teams>(), edition: 0 };

export const kin = (id: string) => kinAmong(state.resources, id);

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
