/**
 * Where a resource was during its present tour, with whom, and whether it was on shift.
 * `app/rules/resources/timeline.py` is its twin, and also has the head counts and the earlier tours.
 */

import { moments, type Placement, placed } from "./board";
import type { Teams } from "./demob/teamwork";
import type { Presence } from "./names";
import { leftAt, type PresenceSpan, presenceSpans } from "./presence";
import { stepsOf } from "./progress";
import { isOneOf, type Rack, type Resource, type Tour, text } from "./shapes";
import { stepsAsWorked } from "./shared-shift";
import { type Shift, shiftEnd, shifts } from "./shifts";
import { NEVER } from "./times";

/** It lasts until the next one starts. */
export interface Span {
  start: string;
  presence: Presence;
  /** Nothing while it is expected or gone. */
  place?: Placement;
  /** The id of its vehicle or team; empty if it is in none. */
  memberOf: string;
  onShift: boolean;
}

/** Lists the consecutive spans of its present tour. A void resource has none. */
export function timeline(teams: Teams, about: Resource, racks: Record<string, Rack>): Span[] {
  if (about.stage === "struck") return [];
  const own = new OwnTime(teams, about);
  const family = new Map([[about.id, own]]);
  for (const each of teams.everAbove(about).slice(1)) family.set(each.id, new OwnTime(teams, each));
  const instants = new Set([
    ...moments(teams, about, racks),
    ...[...family.values()].flatMap((each) => each.moments()),
  ]);

  const spans: Span[] = [];
  let before = "";
  for (const start of [...instants].sort()) {
    if (!start || start === NEVER || own.tourAt(start) !== about) continue;
    const presence = presenceWithCrew(own, family, start);
    const place = isOneOf(presence, "expected", "gone") ? undefined : placed(teams, about, racks, start);
    const state = { presence, place, memberOf: own.memberOf(start), onShift: Boolean(shiftBegan(own, family, start)) };
    if (JSON.stringify(state) !== before) spans.push({ start, ...state });
    before = JSON.stringify(state);
  }
  return spans;
}

/** A member who worked a shift before anyone named them was one of the crew's number, and so where the crew was. */
function presenceWithCrew(own: OwnTime, family: Map<string, OwnTime>, at: string, passed = [own]): Presence {
  const presence = own.presenceAt(at);
  const crew = family.get(own.memberOf(at));
  const isWorking = own.shifts.some(({ start, end }) => start <= at && at < end);
  if (presence !== "expected" || !crew || passed.includes(crew) || !isWorking) return presence;
  const itsCrews = presenceWithCrew(crew, family, at, [...passed, crew]);
  return isOneOf(itsCrews, "on_site", "remote") ? itsCrews : presence;
}

/**
 * Gives the start of the shift that it was working at that time; empty if it was on none.
 * A member who is at work is on its team's shift, unless it was left out or has ended its own since that began.
 */
function shiftBegan(own: OwnTime, family: Map<string, OwnTime>, at: string, passed = [own]): string {
  const shift = own.shifts.find(({ start, end }) => start <= at && at < end);
  if (shift) return shift.start;
  const team = family.get(own.memberOf(at));
  if (!team || passed.includes(team) || !isOneOf(own.presenceAt(at), "on_site", "remote")) return "";
  const began = shiftBegan(team, family, at, [...passed, team]);
  if (own.shiftEnds.some((end) => began < end && end <= at) || team.leavesOut(own.resource.id, at)) return "";
  return began;
}

/** What a resource's own steps say of its time. */
class OwnTime {
  readonly shifts: Shift[];
  readonly shiftEnds: string[];
  private readonly presence: PresenceSpan[];
  private readonly tours: [start: string, Tour][] = [];
  private readonly leftOut: (Shift & { without: string[] })[] = [];

  constructor(
    private readonly teams: Teams,
    readonly resource: Resource,
  ) {
    const tours = [...resource.past_tours, resource];
    this.presence = presenceSpans(tours);
    for (const [position, tour] of tours.entries()) this.tours.push([tourStart(tour, tours[position - 1]), tour]);

    const steps = tours.flatMap((tour) => stepsAsWorked(teams, tour));
    this.shifts = shifts(steps);
    this.shiftEnds = [...stepsOf(steps, "shift_ended").map(({ at }) => at), ...this.shifts.map(({ end }) => end)];
    for (const { at, data } of stepsOf(steps, "shift_started", "shift_worked")) {
      if (!data.without) continue;
      const start = text(data.start ?? at);
      this.leftOut.push({ start, end: text(data.end) || shiftEnd(steps, start), without: data.without as string[] });
    }
  }

  /** Lists every time at which any of this changes. */
  moments(): string[] {
    const found = [...this.presence.map(({ start }) => start), ...this.shiftEnds];
    for (const { start, end } of [...this.shifts, ...this.leftOut]) found.push(start, end);
    for (const [start, { changes = [] }] of this.tours) found.push(start, ...changes.map(({ at }) => at));
    return found;
  }

  presenceAt(at: string): Presence {
    return this.presence.findLast(({ start }) => start <= at)?.presence ?? "expected";
  }

  tourAt(at: string): Tour {
    return this.tours.findLast(([start]) => start <= at)?.[1] ?? this.resource;
  }

  memberOf(at: string): string {
    return this.teams.parentAt(this.resource, this.tourAt(at), at)?.id ?? "";
  }

  /** Whether its shift at that time was recorded as not being this member's. */
  leavesOut(member: string, at: string): boolean {
    return this.leftOut.some(({ start, end, without }) => start <= at && at < end && without.includes(member));
  }
}

/** A tour starts with its arrival, or with a shift that was typed in for it since the tour before. */
function tourStart(tour: Tour, before?: Tour): string {
  if (!before) return "";
  const left = leftAt(before.steps) ?? "";
  const typed = stepsOf(tour.steps, "shift_worked").map(({ data }) => text(data.start));
  const starts = [presenceSpans([tour])[0]?.start, tour.steps[0]?.at, ...typed.filter((start) => start > left)];
  return starts.sort()[0] ?? NEVER;
}
