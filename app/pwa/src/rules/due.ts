/**
 * Who is due in a roll call: the list as it stood when the call began, with whatever has been added since.
 * `app/rules/roll_call/tally.py` is its twin. Only the desk weighs the answers.
 */

import { placed } from "./board";
import { recountedAt } from "./changes";
import { Teams } from "./demob/teamwork";
import { hasNoNumber, isUncounted, unnamed } from "./headcount";
import { asDue } from "./listings";
import { presenceAt } from "./presence";
import { first, missingReport } from "./progress";
import { isOneOf, type Rack, type Resource, text } from "./shapes";

export interface Call {
  started: string;
  rack: string | null;
}

/** One family's part in one call. */
export class Due {
  private readonly listed: Teams;
  private readonly teams: Teams;
  private readonly call: Call;
  private readonly racks: Record<string, Rack>;

  constructor(listed: Teams, call: Call, racks: Record<string, Rack>) {
    this.listed = listed;
    this.call = call;
    this.racks = racks;
    const asDueById = new Map([...listed.every].map(([id, each]) => [id, asDue(each, call.started)]));
    const isUnchanged = [...asDueById].every(([id, each]) => each === listed.every.get(id));
    this.teams = isUnchanged ? listed : new Teams(asDueById);
  }

  /** Lists those who answer for themselves and their members: each that is called, unless it is with one that is. */
  tops(): Resource[] {
    const called = [...this.teams.every.values()].filter((each) => this.isCalled(each));
    return called.filter((each) => !this.isWithACalledParent(each) && this.expected(each) > 0);
  }

  /** Lists the resource and those of its members who are called with it, and who have people. */
  lines(top: Resource): Resource[] {
    const members = this.teams.membersOf(top).filter((each) => this.isCalled(each) && this.isWithParent(each));
    return [top, ...members.filter((each) => this.expected(each) > 0).flatMap((each) => this.lines(each))];
  }

  /** Counts the called people of this resource and of the members who are with it. */
  expected({ id }: Resource): number {
    const resource = this.teams.every.get(id);
    if (!resource) return 0;
    let people = this.ownPeople(resource);
    for (const member of this.teams.membersOf(resource)) if (this.isWithParent(member)) people += this.expected(member);
    return people;
  }

  /** Counts the called people of this resource who have no record of their own. */
  ownPeople(resource: Resource): number {
    if (!this.isCalled(resource)) return 0;
    let people = unnamed(this.teams, resource);
    const asListed = this.listed.named(resource.id);
    // Those who came as relief during the call are none of the people whom it began with.
    if (asListed && this.listed.walk(asListed).some(([each]) => recountedAt(each) > this.call.started))
      people = Math.max(people, unnamed(this.listed, asListed));
    if (people) return people;
    const isUnknown = this.isWithParent(resource)
      ? isUncounted(this.teams, resource)
      : hasNoNumber(this.teams, resource);
    // A vehicle that nobody has counted has at least a driver.
    return isUnknown || missingReport(resource.steps) ? 1 : 0;
  }

  /** Whether it is missing, or was on site in the place that is called when the call began. */
  private isCalled(resource: Resource): boolean {
    if (resource.stage === "struck") return false;
    if (missingReport(resource.steps)) return true;
    const rack = this.rackOf(resource);
    if (this.call.rack && !isOneOf(this.call.rack, rack, text(this.racks[rack]?.branch))) return false;
    const atTheStart = presenceAt(resource, this.call.started);
    return atTheStart === "on_site" || (isOneOf(atTheStart, "expected", "gone") && this.wasNamedSince(resource));
  }

  /** A member who checked in after the call began may be one of the team's number, who was here all along. */
  private wasNamedSince(resource: Resource): boolean {
    const { fields, steps } = resource;
    const parent = this.teams.parentOf(resource);
    if (!parent || fields.remote || !this.isCalled(parent)) return false;
    return first(steps, "checked_in") !== undefined && text(fields.checked_in_at) > this.call.started;
  }

  private rackOf(resource: Resource): string {
    return placed(this.teams, resource, this.racks, this.call.started).rack;
  }

  /** A leader cannot count a member who is in another rack, so that one answers alone. */
  private isWithParent(resource: Resource): boolean {
    const parent = this.teams.parentOf(resource);
    return parent !== undefined && this.rackOf(parent) === this.rackOf(resource);
  }

  private isWithACalledParent(resource: Resource): boolean {
    return this.isWithParent(resource) && this.isCalled(this.teams.parentOf(resource) as Resource);
  }
}
