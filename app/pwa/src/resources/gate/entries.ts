/** The entries that a gate writes. */

import { classOf, classOfKind, isOnePerson } from "../../rules/classes";
import type { Kind } from "../../rules/names";
import { first, missingReport } from "../../rules/progress";
import { type Data, type Fields, type Resource, text } from "../../rules/shapes";
import { isSameName } from "../../rules/team-doubts";
import { agencyClass, correction, type Draft } from "../../store/outbox";
import { briefing, state } from "../../store/state";
import { may } from "../../ui/words";
import { membersOf, walk } from "../teams";

/** An In or an Out. It carries the name of one whose check-in this phone has not heard of, in case there is none. */
export function movement(kind: Kind, about: Resource, data: Data = {}): Draft {
  const { name } = about.fields;
  const needsName = name && !first(about.steps, "checked_in", "expected");
  const given = { ...data };
  if (needsName) given.name = name;
  // The server carries it to members that this phone has not heard of.
  if (!isOnePerson(about.fields) && !missingReport(about.steps)) given.with_members = true;
  return { kind, subject: about.id, data: given };
}

/** The entries for one arrival, alone or into a team or a vehicle's crew. */
export function arrival(subject: string, given: Data, into?: Resource): Draft[] {
  const { place, place_kind } = briefing();
  const here: Fields =
    place && !given.location ? { location: place, ...(place_kind && { location_kind: place_kind }) } : {};
  const data = { ...here, ...(into && membership(into, given)), ...given };
  return [{ kind: "checked_in", subject, data }, ...leadership(into, given)];
}

/** The entries that put someone who has checked in already into a team or a vehicle's crew. */
export function joining(member: Resource, into: Resource): Draft[] {
  const link: Fields = { team: null, aboard: null, ...membership(into, member.fields) };
  return [correction(member.id, link), ...leadership(into, member.fields)];
}

/** A person scanned after a vehicle rides in it, so its head count and their tag are not both counted. */
function membership(into: Resource, fields: Fields): Fields {
  if (!into.fields.formation) return { aboard: into.id };
  const vehicle = isOnePerson(fields) && !isItsLeader(into, fields) ? vehicleWithRoom(into) : undefined;
  return { team: into.id, ...(vehicle && { aboard: vehicle.id }) };
}

/** Whether only the person in front of the recorder can say what this kind of resource is. */
export const cannotTellClass = ({ kind, formation, vehicle }: Fields) =>
  text(kind).trim() !== "" && !formation && !vehicle && !classOfKind(text(kind)) && !agencyClass(kind);

export const carriesPeople = (fields: Fields) => ["vehicle", "watercraft", "aircraft"].includes(classOf(fields));

export function vehicleWithRoom(team: Resource): Resource | undefined {
  const vehicle = walk(team).findLast(([member, depth]) => depth === 1 && carriesPeople(member.fields))?.[0];
  const full = vehicle && walk(vehicle).length - 1 >= Number(vehicle.fields.personnel ?? Number.POSITIVE_INFINITY);
  return full ? undefined : vehicle;
}

/**
 * ICS 211 block 8. A team's leader is the one whom it names, or else the first person who is in no vehicle's crew:
 * one who is scanned before the vehicles, after a full one, or after several whose crews were not scanned.
 */
export function isItsLeader(team: Resource, fields: Fields): boolean {
  if (!team.fields.formation || !isOnePerson(fields)) return false;
  if (team.fields.leader) return isSameName(team.fields.leader, fields.name);
  const members = membersOf(team);
  if (members.some((member) => isOnePerson(member.fields))) return false;
  const vehicles = members.filter((member) => carriesPeople(member.fields));
  return !vehicleWithRoom(team) || (vehicles.length > 1 && !vehicles.some((each) => membersOf(each).length));
}

function leadership(into: Resource | undefined, fields: Fields): Draft[] {
  const team = into && state.resources.get(into.id);
  const leads = team && !team.fields.leader && isItsLeader(team, fields) && may("corrected");
  return leads ? [correction(team.id, { leader: fields.name })] : [];
}
