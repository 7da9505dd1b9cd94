/**
 * Who is due in a roll call: the list as it stood when the call began, with whatever has been added since.
 * `app/rules/roll_call/due.py` and `tally.py` are its twin. Only the desk weighs the answers.
 */

import { placed } from "./board";
import { recountedAt } from "./changes";
import { Teams } from "./demob/teamwork";
import { KEY_FIELDS, only, without } from "./details";
import { hasNoNumber, isUncounted, unnamed } from "./headcount";
import { historyOf } from "./history";
import { blankResource, overlay } from "./overlay";
import { presenceAt } from "./presence";
import { first, last, missingReport } from "./progress";
import { type Entry, gives, isOneOf, type Rack, type Resource, text } from "./shapes";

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
    const changed = [...listed.every.values()].filter((each) => mayHaveChanged(each, call));
    const asTheyStood = changed.map((each): [string, Resource] => [each.id, asDue(each, call)]);
    this.teams = changed.length ? new Teams(new Map([...listed.every, ...asTheyStood])) : listed;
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
    if (asListed && recountedAt(asListed) > this.call.started)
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

/** Whether anything since the call began may have changed what the list says of that time. */
function mayHaveChanged(resource: Resource, { started }: Call): boolean {
  if (resource.last_at <= started || (last(resource.steps, "list_confirmed")?.at ?? "") >= started) return false;
  const isDatedBack = resource.steps.some(({ at, data }) => at > started && gives(data, "happened_at"));
  return isDatedBack || Boolean(resource.sources || resource.changes || first(resource.steps, "merged"));
}

/** Nothing comes off the list during a call, so it gives the resource as it then stood, with the higher head count. */
function asDue(resource: Resource, { started }: Call): Resource {
  const known = historyOf(resource, []).map(({ step }): Entry => ({ ...step, subject: resource.id }));
  const byThen = known.filter(({ at }) => at <= started);
  const then = overlay(blankResource(resource.id), byThen, KEY_FIELDS);
  if (then.presence !== "on_site") return resource;
  const fields = { ...without(resource.fields, KEY_FIELDS), ...only(then.fields, KEY_FIELDS) };
  const isSameTour = then.past_tours.length === resource.past_tours.length;
  if (isSameTour && gives(resource.fields, "personnel"))
    fields.personnel = Math.max(Number(fields.personnel ?? 0), Number(resource.fields.personnel));
  const answers = resource.steps.filter(({ kind, at }) => kind === "accounted_for" && at > started);
  return { ...then, fields, steps: [...then.steps, ...answers] };
}
