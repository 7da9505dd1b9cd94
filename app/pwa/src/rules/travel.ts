/** Rest, the journey home, and who is overdue. `app/rules/demob/travel.py` is its twin. */

import type { Hold } from "./names";
import { first, last, RELEASES, releasedAt, stepsOf } from "./progress";
import type { Data, Step } from "./shapes";
import { lastEnd } from "./shifts";
import { happened } from "./timeline";
import { fromLocal, instant, later, latest, local, nextDay, stamp } from "./times";

export interface Rules {
  rest_hours: number;
  latest_arrival: string;
  day_starts: string;
  check_in_hours: number;
  ratings?: string;
  needs_ics214?: boolean;
  needs_briefing?: boolean;
}

export type Itinerary = Data & {
  last_shift_end?: string;
  travel_hours?: number;
  overnight?: boolean;
  home_zone?: string;
  departure?: string;
  eta?: string;
};

const USUAL_RULES: Rules = { rest_hours: 8, latest_arrival: "22:00", day_starts: "05:00", check_in_hours: 2 };
const GRACE_HOURS = 0.5;

/** Gives the plan's rules as they last reached this resource, or else the usual ones. */
export const rules = (steps: Step[]) => (last(steps, "rules_applied")?.data as Rules | undefined) ?? USUAL_RULES;

/** Merges its travel plans into one. The later value of a field wins, and a blank clears it. */
export function itinerary(steps: Step[]): Itinerary {
  const merged = Object.assign({}, ...stepsOf(steps, "travel_planned").map((step) => step.data));
  return Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== null));
}

/** Gives the time at which its rest ends. Nothing if the end of its last shift is unknown. */
export function restedAt(steps: Step[]): string | undefined {
  const ended = latest(itinerary(steps).last_shift_end ?? "", lastEnd(steps) ?? "");
  return ended ? later(ended, rules(steps).rest_hours) : undefined;
}

/** Gives the time at which it gets home if it leaves then. Nothing if its journey is unknown. */
export function arrival(steps: Step[], leaving: string): string | undefined {
  const way = itinerary(steps);
  if (way.travel_hours === undefined) return way.eta;
  let hours = way.travel_hours;
  if (way.overnight) hours += rules(steps).rest_hours;
  return latest(way.eta ?? "", later(leaving, hours));
}

/** Whether leaving then would keep it on the road after the latest arrival that the rules allow. */
export function arrivesLate(steps: Step[], leaving: string): boolean {
  const { overnight, home_zone: zone = "UTC", travel_hours = 0 } = itinerary(steps);
  const home = arrival(steps, leaving);
  if (!home || overnight) return false;
  const start = latest(leaving, later(home, -travel_hours));
  const { latest_arrival, day_starts } = rules(steps);
  const startDay = local(instant(start), zone).day;
  const limit = stamp(fromLocal(startDay, latest_arrival, zone));
  return home > limit || local(instant(home), zone).clock < day_starts;
}

/** The first time that meets the rest and arrival rules; nothing if the journey needs a night's stop. */
export function earliestDeparture(steps: Step[], now: string, waived: Hold[]): string | undefined {
  let start = now;
  if (!waived.includes("rest")) start = latest(now, restedAt(steps) ?? now);
  if (waived.includes("arrival") || !arrivesLate(steps, start)) return start;
  const zone = itinerary(steps).home_zone ?? "UTC";
  const today = local(instant(start), zone).day;
  const mornings = [today, nextDay(today, 1)].map((day) => stamp(fromLocal(day, rules(steps).day_starts, zone)));
  return mornings.find((at) => at > start && !arrivesLate(steps, at));
}

/** Gives the time at which it is expected home, allowing for any delay that it has reported. */
export function eta(steps: Step[]): string | undefined {
  const given = stepsOf(steps, "delayed", "travel_planned").findLast((step) => step.data.eta);
  if (first(steps, "delayed")) return given?.data.eta as string;
  const leaving = releasedAt(steps) ?? plannedDeparture(steps);
  if (!leaving) return itinerary(steps).eta;
  return arrival(steps, leaving) ?? asItCame(steps, leaving);
}

/** Gives the time at which it gets home if the way back takes as long as its order allowed for coming. */
function asItCame(steps: Step[], leaving: string): string | undefined {
  if (first(steps, "reassigned")) return undefined;
  const hours = last(steps, "ordered")?.data.travel_hours;
  return hours ? later(leaving, Number(hours)) : undefined;
}

/** Gives the departure in its itinerary, or else its planned release. */
export const plannedDeparture = (steps: Step[]) => itinerary(steps).departure ?? plannedRelease(steps);

/** Gives the time of release that a list or its ICS 221 last named. */
export function plannedRelease(steps: Step[]): string | undefined {
  const given = stepsOf(steps, "listed", "checkout_opened").findLast((step) => step.data.planned_release);
  return given?.data.planned_release as string | undefined;
}

/** Says whether a resource on the road is overdue at home, or has missed a check-in. */
export function roadAlarm(steps: Step[], now: string): "overdue" | "silent" | undefined {
  const heard = last(steps, ...RELEASES, "road_check_in", "delayed");
  if (!heard || !releasedAt(steps) || first(steps, "arrived_home")) return undefined;
  const due = eta(steps);
  if (due && now > later(due, GRACE_HOURS)) return "overdue";
  const { check_in_hours, rest_hours } = rules(steps);
  const isTracked = due || first(steps, "rules_applied");
  if (!isTracked || !check_in_hours || itinerary(steps).method === "Air") return undefined;
  let quietHours = check_in_hours + GRACE_HOURS;
  if (heard.data.for_the_night) quietHours += rest_hours;
  return now > later(happened(heard), quietHours) ? "silent" : undefined;
}
