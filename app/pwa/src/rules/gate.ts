/** What In and Out mean for a resource and its people. `app/rules/resources/gate.py` is its twin. */

import { placed } from "./board";
import { isClearedToScanOut } from "./demob/holds";
import type { Teams } from "./demob/teamwork";
import type { FieldName } from "./names";
import { since } from "./presence";
import { first, isOnTheRoad, missingReport } from "./progress";
import { type Fields, isGone, isOneOf, type Rack, type Resource } from "./shapes";

type Racks = Record<string, Rack>;

/** Whether a member is where its team or vehicle is. One who went out before it did went alone. */
export function isWith(member: Resource, top: Resource): boolean {
  if (member.presence !== top.presence || top.presence === "expected") return false;
  return isOneOf(top.presence, "on_site", "remote") || since(member) >= since(top);
}

/** The resource, then the members who go in and out with it. */
export function along(teams: Teams, top: Resource, racks: Racks): Resource[] {
  return [top, ...members(teams, top, racks).filter((member) => isWith(member, top))];
}

/** The kind of entry that In records. Each is a sighting, so a gate whose news is old loses nobody. */
export function kindOfIn(resource: Resource): "checked_in" | "back_on_site" | "seen" {
  // A scan on the way out must not end its tracking on the road.
  if (isGone(resource)) return isOnTheRoad(resource) ? "seen" : "checked_in";
  if (!first(resource.steps, "checked_in")) return "checked_in";
  return resource.presence === "off_site" ? "back_on_site" : "seen";
}

/** The kind of entry that Out records at that time. */
export function kindOfOut(resource: Resource, at: string): "checked_out" | "went_off_site" {
  const isLeavingAgain = isOnTheRoad(resource) && resource.presence === "on_site";
  if (isLeavingAgain || isClearedToScanOut(resource.fields, resource.steps, at)) return "checked_out";
  return "went_off_site";
}

/** The data of the check-in that starts a new tour. `carriedFields` names the fields that say who it is. */
export function returningFields({ fields }: Resource, withItsTeam: boolean, carriedFields: FieldName[]): Fields {
  const names: FieldName[] = [...carriedFields, "formation", "personnel", "leader"];
  if (withItsTeam) names.push("team", "aboard");
  return Object.fromEntries(Object.entries(fields).filter(([name]) => isOneOf(name, ...names)));
}

/** Not those who were split off, work somewhere else or are reported missing: its scan says nothing of them. */
function members(teams: Teams, top: Resource, racks: Racks): Resource[] {
  const { rack } = placed(teams, top, racks);
  const found: Resource[] = [];
  for (const member of teams.membersOf(top)) {
    if (first(member.steps, "split") || placed(teams, member, racks).rack !== rack) continue;
    if (!missingReport(member.steps)) found.push(member);
    found.push(...members(teams, member, racks));
  }
  return found;
}
