/**
 * The entries that form a team from resources that are here, or split one.
 * `app/rules/resources/regrouping.py` is its twin.
 *
 * Each is a change from now on, so the number of people and the hours so far stay as they were.
 */

import { type Placement, placed } from "./board";
import { isOnePerson } from "./classes";
import type { Teams } from "./demob/teamwork";
import { unnamed } from "./headcount";
import { last } from "./progress";
import { type Data, type Entry, type Fields, gives, isAtTheIncident, type Rack, type Resource, text } from "./shapes";
import { isGrouping } from "./staging";

type Racks = Record<string, Rack>;
type Change = Pick<Entry, "kind" | "subject" | "data">;

export const FORMED_HERE = "Formed at the incident";

/** Lists who would join a team made of these. A strike team or task force gives up its members. */
export function recruits(teams: Teams, chosen: Resource[]): Resource[] {
  const found = new Set<Resource>();
  for (const about of chosen) {
    const members = teams.membersOf(about).filter(isAtTheIncident);
    for (const each of isGrouping(about) && members.length ? members : [about]) found.add(each);
  }
  return [...found];
}

/** Lists the entries that form a team. It stands where its first member does, and forming it moves nobody. */
export function forming(teams: Teams, members: Resource[], teamId: string, given: Fields, racks: Racks): Change[] {
  const first = members[0] as Resource;
  const place = placed(teams, first, racks);
  // Its people are those of its members, who are counted already.
  const fields: Fields = { ...given, personnel: 0, remarks: FORMED_HERE };
  if (first.fields.location) fields.location = first.fields.location;
  const changes: Change[] = [{ kind: "checked_in", subject: teamId, data: fields }];
  if (Object.keys(racks).length || place.status !== "available") changes.push(staying(teamId, place, racks));
  const moved = new Set(members.map(({ id }) => id));
  const riders = members.flatMap((member) => stayingWith(teams, member, moved));
  for (const member of [...members, ...riders]) {
    const own = placed(teams, member, racks);
    const isElsewhere = own.rack !== place.rack || own.status !== place.status;
    // A status would count one who is off site as in.
    if (isElsewhere && !last(member.steps, "status_changed") && member.presence !== "off_site")
      changes.push(staying(member.id, own, racks));
  }
  return [...changes, ...moving(teams, members, teamId)];
}

function staying(subject: string, { rack, status }: Placement, racks: Racks): Change {
  const where: Data = racks[rack] ? { rack, rack_name: racks[rack].name } : {};
  return { kind: "status_changed", subject, data: { status, ...where, saw: [] } };
}

/** Lists the entries that put these in that team, or in none, and take their people off the numbers they leave. */
export function moving(teams: Teams, members: Resource[], teamId: string | null): Change[] {
  const moved = new Set(members.map(({ id }) => id));
  const changes: Change[] = [];
  // Each team or vehicle that any of them is under.
  const left = new Set<Resource>();
  for (const member of members) {
    changes.push(relinked(member, { team: teamId, aboard: null }));
    const oldTeams = above(teams, member).map(({ id }) => id);
    for (const rider of stayingWith(teams, member, moved)) {
      if (oldTeams.includes(text(rider.fields.team))) changes.push(relinked(rider, { team: teamId }));
    }
    for (const each of above(teams, member)) left.add(each);
  }
  // An engine's number changes before that of its team, which then holds the engine as it now is.
  const depth = (each: Resource) => above(teams, each).length;
  for (const former of [...left].sort((a, b) => depth(b) - depth(a) || (a.id < b.id ? -1 : 1))) {
    changes.push(...recounted(teams, former, moved));
  }
  return changes;
}

function relinked({ id, fields }: Resource, links: Fields): Change {
  const was = Object.fromEntries(Object.keys(links).map((name) => [name, fields[name as keyof Fields] ?? null]));
  return { kind: "corrected", subject: id, data: { ...links, was } };
}

function above(teams: Teams, about: Resource): Resource[] {
  const parent = teams.parentOf(about);
  return parent ? [parent, ...above(teams, parent)] : [];
}

/** Lists all that will still be under it, and are at the incident. */
function stayingWith(teams: Teams, top: Resource, moved: Set<string>): Resource[] {
  const found: Resource[] = [];
  for (const member of teams.membersOf(top)) {
    if (moved.has(member.id)) continue;
    if (isAtTheIncident(member)) found.push(member);
    found.push(...stayingWith(teams, member, moved));
  }
  return found;
}

/** Counts the people whom its number stands for, without those who move. A vehicle's leaves out another's crew. */
function peopleWith(teams: Teams, top: Resource, moved: Set<string>): number {
  let staying = stayingWith(teams, top, moved);
  if (!top.fields.formation) {
    staying = staying.filter((each) => isOnePerson(each.fields) && teams.parentOf(each)?.id === top.id);
  }
  return [top, ...staying].reduce((sum, each) => sum + unnamed(teams, each), 0);
}

/** Gives the new head count of a team or a vehicle that members leave, if it needs one. */
function recounted(teams: Teams, former: Resource, moved: Set<string>): Change[] {
  const { fields } = former;
  const [before, after] = [peopleWith(teams, former, new Set()), peopleWith(teams, former, moved)];
  // With neither members nor a number, it would be taken for a team that nobody has counted.
  const isEmptied = fields.formation && !gives(fields, "personnel") && !stayingWith(teams, former, moved).length;
  if (!isAtTheIncident(former) || !(isEmptied || fields.personnel)) return [];
  // A new number leaves out an engine that has gone home, and would leave out its riders who stayed.
  const kept = stranded(teams, former, moved).map((each) => relinked(each, { team: former.id, aboard: null }));
  return [...kept, { kind: "crew_changed", subject: former.id, data: { personnel: after, people_before: before } }];
}

/** Lists those who stay in a team, and are in it through a member that has gone. */
function stranded(teams: Teams, team: Resource, moved: Set<string>): Resource[] {
  if (!team.fields.formation) return [];
  const gone = teams.membersOf(team).filter(({ presence }) => presence === "gone");
  return gone
    .flatMap((member) => teams.membersOf(member))
    .filter((each) => isAtTheIncident(each) && !moved.has(each.id));
}
