/** The teams, and the holds as of now, of the resources on this phone. */

import { first } from "./rules/progress";
import { isGone, type Resource, text } from "./rules/shapes";
import { Teams } from "./rules/teamwork";
import { itinerary } from "./rules/travel";
import { nowStamp, state } from "./store/state";

let built = { byMember: new Map<string, Teams>(), edition: 0 };

/** The ids that it names as its vehicle, its team, or what it was merged into. */
const links = ({ fields, steps }: Resource) =>
  [fields.aboard, fields.team, first(steps, "merged")?.data.into].map(text).filter(Boolean);

/** All that are linked to it, through any number of others. No other record can bear on its team. */
function kin(id: string): Map<string, Resource> {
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

function teams({ id }: Resource): Teams {
  if (built.edition !== state.edition) built = { byMember: new Map(), edition: state.edition };
  const known = built.byMember.get(id);
  if (known) return known;
  const members = kin(id);
  const made = new Teams(members);
  for (const member of members.keys()) built.byMember.set(member, made);
  return made;
}

export const parentOf = (resource: Resource) => teams(resource).parentOf(resource);
export const membersOf = (top: Resource) => teams(top).membersOf(top);
export const walk = (top: Resource) => teams(top).walk(top);
export const convoy = (top: Resource) => teams(top).convoy(top);
export const party = (top: Resource) => teams(top).party(top);
export const head = (resource: Resource) => teams(resource).head(resource);
/** Use this and not a record's `holds`: rest and arrival depend on the time, and the team on other records. */
export const holdsOf = (resource: Resource) => teams(resource).holds(resource, nowStamp());

/** Its convoy, less any who stayed when it left or left when it stayed. */
export const travelers = (top: Resource) => convoy(top).filter((member) => isGone(member) === isGone(top));

/** The number to call: its own, or else its team's, or else that of anyone in its team. */
export function leaderContact(resource: Resource): string {
  const nearest = [resource, parentOf(resource) ?? resource, ...convoy(head(resource))];
  return nearest.map(({ steps, fields }) => text(itinerary(steps).contact ?? fields.contact)).find(Boolean) ?? "";
}
