/**
 * Which resources a member or leader speaks for, and what their entries about others do until they are reviewed.
 * `app/rules/engine/ownership.py` and `unaccepted.py` are its twins.
 */

import { isOnePerson } from "./classes";
import type { Teams } from "./demob/teamwork";
import type { Kind } from "./names";
import { samePerson } from "./person-names";
import { isSighting } from "./presence";
import { ARRIVALS, first, last } from "./progress";
import { type Entry, type Resource, text, type Values } from "./shapes";

export interface Speaker {
  id: string;
  /** The name given on joining. */
  name: string;
  isLeader: boolean;
}

/** Whether the resource is the speaker's to report on. `alsoOwn` has links that its record may not show yet. */
export function speaksFor(speaker: Speaker, resource: Resource, teams: Teams, alsoOwn: string[] = []): boolean {
  let within = [resource];
  let top = resource;
  for (let parent = teams.parentOf(top); parent; parent = teams.parentOf(top)) {
    within.push(parent);
    top = parent;
  }
  if (speaker.isLeader) within = teams.walk(top).map(([member]) => member);
  return within.some((each) => each.phones?.includes(speaker.id) || alsoOwn.includes(each.id) || names(each, speaker));
}

/** Whether the resource is a person of the speaker's name, or has a leader of that name. */
function names(resource: Resource, speaker: Speaker): boolean {
  const named = [resource.fields.leader];
  const crew = (last(resource.steps, "crew_listed")?.data.crew ?? []) as Values[];
  if (speaker.isLeader) named.push(...crew.filter((line) => !line.vehicle).map((line) => line.name));
  return isTheSpeaker(resource, speaker) || named.some((name) => isTheirName(name, speaker));
}

/** Whether the resource is a person of the speaker's name. */
export function isTheSpeaker({ fields, steps, stage }: Resource, speaker: Speaker): boolean {
  if (!isTheirName(fields.name, speaker) || !isOnePerson(fields)) return false;
  return stage !== "struck" && Boolean(first(steps, ...ARRIVALS));
}

const isTheirName = (name: unknown, speaker: Speaker) => samePerson(text(name), speaker.name);

export const isUnderReview = ({ flags }: Resource) => flags.includes("not_theirs");

export const isReportOfMissing = ({ kind, data }: Pick<Entry, "kind" | "data">) =>
  kind === "accounted_for" && Boolean(data.missing);

/** Gives as much of an entry about someone else's resource as counts before it is reviewed, if any does. */
export function meanwhile(entry: Entry, countAtOnce: Kind[]): Entry | undefined {
  if (countAtOnce.includes(entry.kind) || isReportOfMissing(entry)) return entry;
  if (!isSighting({ ...entry, received: "" })) return undefined;
  return { ...entry, kind: "seen", data: entry.data.poster ? { poster: entry.data.poster } : {} };
}
