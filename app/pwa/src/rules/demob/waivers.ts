/**
 * The arrival and the shift that a waiver was given for. `app/rules/demob/waivers.py` is its twin.
 * A waiver says what its author saw, in `home_at`, `leaves_at` and `worked_until`.
 * One that does not goes by the steps before it.
 */

import type { Hold } from "../names";
import { DEPARTURES, happened } from "../presence";
import { first } from "../progress";
import { type Data, type Step, text, type Values } from "../shapes";
import { later } from "../times";
import { arrival, arrivesLate, hoursOnTheWay, nextMorning, plannedDeparture, restedAt, workedUntil } from "./travel";

/** The time that it may take to finish the paperwork and get on the road. */
export const SLACK_HOURS = 1;

/** How far a waiver of the arrival reaches. */
export interface Limit {
  homeBy?: string;
  /** Only where the length of the journey is unknown, so that leaving late would not move the arrival. */
  leaveBy?: string;
}

/** Gives the data by which a waiver of these holds, given now, says what it is for. */
export function waiverFacts(steps: Step[], holds: Hold[], now: string): Data {
  const facts: Data = {};
  const leaving = departure(steps, holds, now);
  const home = arrival(steps, leaving);
  if (home && holds.includes("arrival")) facts.home_at = home;
  if (holds.includes("arrival") && hoursOnTheWay(steps) === undefined) facts.leaves_at = leaving;
  const worked = workedUntil(steps, now);
  if (worked && holds.includes("rest")) facts.worked_until = worked;
  return facts;
}

/** Whether a waiver, as a form showed it at that time, no longer reaches what it would be for now. */
export function isOutrun(steps: Step[], holds: Hold[], shownAt: string, now: string): boolean {
  const shown: Values = waiverFacts(steps, holds, shownAt);
  for (const [name, at] of Object.entries(waiverFacts(steps, holds, now))) {
    if (!shown[name] || text(at) > later(text(shown[name]), SLACK_HOURS)) return true;
  }
  return false;
}

/** Gives the end of the work after which rest was waived, if that was known. */
export const lastWork = (waiver: Step, before: Step[]) =>
  text(waiver.data.worked_until) || workedUntil(before, waiver.at);

export const arrivalLimit = ({ data, at }: Step, before: Step[]) =>
  limitFor(before, data.holds as Hold[], at, text(data.home_at), text(data.leaves_at));

/** Gives how far a waiver of these holds reaches if it is given at that time. */
export function limitFor(steps: Step[], holds: Hold[], at: string, homeAt?: string, leavesAt?: string): Limit {
  const leaving = leavesAt || departure(steps, holds, at);
  const home = homeAt || arrival(steps, leaving);
  const homeBy = home && later(home, SLACK_HOURS);
  if (hoursOnTheWay(steps) === undefined) return { homeBy, leaveBy: later(leaving, SLACK_HOURS) };
  return { homeBy };
}

/** Gives the departure that a waiver is about: a late one planned for that day, or else the first possible. */
function departure(steps: Step[], holds: Hold[], at: string): string {
  const left = first(steps, ...DEPARTURES);
  if (left) return happened(left);
  const planned = plannedDeparture(steps);
  if (planned && at < planned && planned < nextMorning(steps, at)) {
    if (arrivesLate(steps, planned) || !arrival(steps, planned)) return planned;
  }
  if (arrivesLate(steps, at)) return at;
  const free = holds.includes("rest") ? workedUntil(steps, at) : restedAt(steps);
  if (free && free > at && arrivesLate(steps, free)) return free;
  return at;
}
