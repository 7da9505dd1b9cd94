/** Rest, the journey home, and who is overdue. `app/rules/travel.py` is its twin. */

import { first, last, RELEASES, releasedAt, stepsOf } from "./progress";
import type { Step } from "./shapes";
import { lastEnd } from "./shifts";
import { happened } from "./timeline";
import { fromLocal, instant, later, local, nextDay, stamp } from "./times";

export interface Rules {
  rest_hours: number;
  latest_arrival: string;
  day_starts: string;
  check_in_hours: number;
  ratings?: string;
  needs_ics214?: boolean;
  needs_briefing?: boolean;
}

export interface Itinerary {
  last_shift_end?: string;
  travel_hours?: number;
  overnight?: boolean;
  home_zone?: string;
  departure?: string;
  eta?: string;
  [other: string]: unknown;
}

const USUAL_RULES: Rules = { rest_hours: 8, latest_arrival: "22:00", day_starts: "05:00", check_in_hours: 2 };
const GRACE_HOURS = 0.5;
const latest = (...stamps: string[]) => stamps.sort().at(-1) as string;

export const rules = (steps: Step[]) => (last(steps, "rules_applied")?.data as Rules | undefined) ?? USUAL_RULES;

export function itinerary(steps: Step[]): Itinerary {
  const merged = Object.assign({}, ...stepsOf(steps, "travel_planned").map((step) => step.data));
  return Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== null));
}

export function restedAt(steps: Step[]): string | undefined {
  const ended = latest(itinerary(steps).last_shift_end ?? "", lastEnd(steps) ?? "");
  return ended ? later(ended, rules(steps).rest_hours) : undefined;
}

export function arrival(steps: Step[], leaving: string): string | undefined {
  const way = itinerary(steps);
  if (way.travel_hours === undefined) return way.eta;
  return latest(way.eta ?? "", later(leaving, way.travel_hours + (way.overnight ? rules(steps).rest_hours : 0)));
}

export function arrivesLate(steps: Step[], leaving: string): boolean {
  const { overnight, home_zone: zone = "UTC", travel_hours = 0 } = itinerary(steps);
  const home = arrival(steps, leaving);
  if (!home || overnight) return false;
  const start = latest(leaving, later(home, -travel_hours));
  const limit = stamp(fromLocal(local(instant(start), zone).day, rules(steps).latest_arrival, zone));
  return home > limit || local(instant(home), zone).clock < rules(steps).day_starts;
}

/** The first time that meets the rest and arrival rules; nothing if the journey needs a night's stop. */
export function earliestDeparture(steps: Step[], now: string, waived: string[]): string | undefined {
  const start = latest(now, (!waived.includes("rest") && restedAt(steps)) || now);
  if (waived.includes("arrival") || !arrivesLate(steps, start)) return start;
  const zone = itinerary(steps).home_zone ?? "UTC";
  const today = local(instant(start), zone).day;
  const mornings = [today, nextDay(today, 1)].map((day) => stamp(fromLocal(day, rules(steps).day_starts, zone)));
  return mornings.find((at) => at > start && !arrivesLate(steps, at));
}

export function eta(steps: Step[]): string | undefined {
  const given = stepsOf(steps, "delayed", "travel_planned").findLast((step) => step.data.eta);
  if (first(steps, "delayed")) return given?.data.eta as string;
  const leaving = releasedAt(steps) ?? plannedDeparture(steps);
  return leaving ? (arrival(steps, leaving) ?? asItCame(steps, leaving)) : itinerary(steps).eta;
}

function asItCame(steps: Step[], leaving: string): string | undefined {
  const hours = !first(steps, "reassigned") && last(steps, "ordered")?.data.travel_hours;
  return hours ? later(leaving, Number(hours)) : undefined;
}

export const plannedDeparture = (steps: Step[]) => itinerary(steps).departure ?? plannedRelease(steps);

export function plannedRelease(steps: Step[]): string | undefined {
  const given = stepsOf(steps, "listed", "checkout_opened").map(
    (step) => step.data.planned_release as string | undefined,
  );
  return given.findLast(Boolean);
}

export function roadAlarm(steps: Step[], now: string): "overdue" | "silent" | undefined {
  const heard = last(steps, ...RELEASES, "road_check_in", "delayed");
  if (!heard || !releasedAt(steps) || first(steps, "arrived_home")) return undefined;
  const due = eta(steps);
  if (due && now > later(due, GRACE_HOURS)) return "overdue";
  const { check_in_hours, rest_hours } = rules(steps);
  const expected = (due || first(steps, "rules_applied")) && check_in_hours && itinerary(steps).method !== "Air";
  const quiet = check_in_hours + GRACE_HOURS + (heard.data.for_the_night ? rest_hours : 0);
  return expected && now > later(happened(heard), quiet) ? "silent" : undefined;
}
