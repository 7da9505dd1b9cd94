/**
 * Says from a resource's steps whether it was at the incident, and when.
 * `app/rules/resources/presence.py` is its twin.
 */

import type { Kind, Presence } from "./names";
import { isOneOf, type Resource, type Step, type Tour, text } from "./shapes";

/** The steps by which a resource leaves for good. */
export const DEPARTURES: Kind[] = ["released", "checked_out", "arrived_home"];
/** What a gate records of a resource that has checked in. Each may say that it happened earlier. */
export const MOVEMENTS: Kind[] = ["seen", "went_off_site", "back_on_site", "checked_out"];
const IN_SERVICE = ["assigned", "available"];

/** It lasts until the next one starts. */
export interface PresenceSpan {
  start: string;
  presence: Presence;
}

interface Event {
  at: string;
  step: Step;
  /** The resource works remotely, and this step could have been taken without its coming. */
  fromAfar: boolean;
}

/** Sorts the earliest first. */
export function byTime(a: { at: string }, b: { at: string }): number {
  if (a.at === b.at) return 0;
  return a.at < b.at ? -1 : 1;
}

/** When a step happened, which may be before it was recorded but is never after. */
export function happened({ kind, at, data }: Step): string {
  let said = "";
  if (kind === "checked_in") said = text(data.checked_in_at);
  else if (MOVEMENTS.includes(kind) || kind === "crew_changed") said = text(data.happened_at);
  return said && said < at ? said : at;
}

/** When the tour ended, if it has. */
export function leftAt(steps: Step[]): string | undefined {
  const left = steps.find(({ kind }) => DEPARTURES.includes(kind));
  return left && happened(left);
}

/** Whether the step shows that the resource was at the incident, whatever its author believed. */
export function isSighting(step: Step): boolean {
  const { kind, data } = step;
  if (kind === "status_changed") return IN_SERVICE.includes(text(data.status));
  if (kind === "accounted_for") return !data.missing && !data.away && data.people !== 0 && !isFinding(step);
  return isOneOf(kind, "checked_in", "seen", "back_on_site", "shift_started");
}

/** The consecutive spans of these tours. Before the first, a resource is expected. */
export function presenceSpans(tours: Tour[]): PresenceSpan[] {
  const spans: PresenceSpan[] = [];
  let present: Presence = "expected";
  for (const event of tours.flatMap(events).sort(byTime)) {
    const following = after(present, event);
    if (following !== present) spans.push({ start: event.at, presence: following });
    present = following;
  }
  return spans;
}

/** Says where the resource was at that time. */
export function presenceAt(resource: Resource, at: string): Presence {
  const spans = presenceSpans([...resource.past_tours, resource]);
  return spans.findLast(({ start }) => start <= at)?.presence ?? "expected";
}

const latestSpan = (resource: Omit<Resource, "presence">) => presenceSpans([...resource.past_tours, resource]).at(-1);

/** Says where the resource is now. One that was struck off the list is gone. */
export function presenceOf(resource: Omit<Resource, "presence">): Presence {
  if (resource.stage === "struck") return "gone";
  return latestSpan(resource)?.presence ?? "expected";
}

/** When its presence last changed; empty for one that has never come. */
export const since = (resource: Resource): string => latestSpan(resource)?.start ?? "";

function events({ fields, steps }: Tour): Event[] {
  const remote = Boolean(fields.remote);
  let arrival: Step | undefined;
  for (const step of steps) {
    if (step.kind === "checked_in" && (!arrival || happened(step) < happened(arrival))) arrival = step;
  }
  return steps.map((step) => {
    // The tour's own fields hold any correction to its arrival.
    if (step === arrival) return { at: text(fields.checked_in_at) || happened(step), step, fromAfar: remote };
    return { at: happened(step), step, fromAfar: remote && !isInPerson(step) };
  });
}

/** Gives the presence that follows this event. */
function after(present: Presence, { step, fromAfar }: Event): Presence {
  if (DEPARTURES.includes(step.kind)) return "gone";
  if (step.kind === "expected") return present === "gone" ? "expected" : present;
  if (step.kind === "went_off_site" && present !== "gone") return fromAfar ? "remote" : "off_site";
  if (isFinding(step)) return present === "off_site" ? "on_site" : present;
  if (isSighting(step)) return fromAfar && present !== "on_site" ? "remote" : "on_site";
  return present;
}

/** Whether the step says that someone who was reported missing is found. */
function isFinding({ kind, data }: Step): boolean {
  const saw = (data.saw ?? []) as string[];
  return kind === "accounted_for" && saw.length > 0 && !data.missing && !data.away;
}

function isInPerson({ kind, data }: Step): boolean {
  if (kind === "checked_in") return !data.remote;
  return isOneOf(kind, "seen", "back_on_site", "accounted_for");
}
