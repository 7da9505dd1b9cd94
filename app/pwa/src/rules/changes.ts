/**
 * What a tour's head count, team and vehicle were before they changed.
 * `app/rules/resources/changes.py` is its twin.
 */

import { DEPARTURES, happened, isSighting } from "./presence";
import { type FieldChange, type Fields, type Resource, type Step, type Tour, text } from "./shapes";
import { instant, latest, NEVER } from "./times";

/** A vehicle comes before a team. */
export const LINKS = ["aboard", "team"] as const;
/** The entries of one save are stamped within this time of each other. */
export const ONE_SAVE_MS = 2000;

/** Notes a `crew_changed` step. Says whether its number is the present one, as it is unless it is dated back. */
export function noteHeadCount(tour: Tour, step: Step): boolean {
  const at = happened(step);
  const { personnel, people_before } = step.data;
  const change: FieldChange = { name: "personnel", at, was: tour.fields.personnel ?? null };
  const [next] = headCountsAfter(tour, at);
  if (next) {
    change.was = next.was;
    next.was = personnel;
  }
  if (change.was === null) change.had = Number(people_before ?? personnel);
  if (step.data.counted) change.counted = step.data.counted as string[];
  tour.changes ??= [];
  tour.changes.splice(next ? tour.changes.indexOf(next) : tour.changes.length, 0, change);
  return !next;
}

/** Notes a check-in that gives another head count than the tour had. It says nothing of the time before it. */
export function noteSecondCount(tour: Tour, { personnel: was }: Fields, at: string): void {
  if (was === undefined || was === tour.fields.personnel || at <= latest(cameAt(tour), recountedAt(tour))) return;
  tour.changes ??= [];
  tour.changes.push({ name: "personnel", at, was, disputed: true });
}

/** Lets a corrected head count reach back past the check-ins that disagreed about it. */
export function settleDisputes(tour: Tour): void {
  for (const change of headCountsAfter(tour, "").reverse()) {
    if (!change.disputed) {
      // The corrected number is of whoever is with it.
      delete change.counted;
      return;
    }
    tour.changes = tour.changes?.filter((each) => each !== change);
  }
}

/** Notes each link that is not as it was `before` an entry. One that dates from the arrival was always so. */
export function noteMoves(tour: Tour, before: Fields, saidAt: string): void {
  const moved = LINKS.filter((link) => tour.fields[link] !== before[link]);
  if (!moved.length || saidAt <= cameAt(tour)) return;
  // A move that is dated back goes no further than the move before it.
  const at = latest(saidAt, ...moves(tour).map((move) => move.at));
  tour.changes ??= [];
  for (const name of moved) tour.changes.push({ name, at, was: before[name] ?? null });
}

/** Says when the resource was first seen in this tour, or `NEVER`. */
export function cameAt({ fields, steps }: Tour): string {
  const seen = [...steps.filter(isSighting).map(happened), text(fields.checked_in_at) || NEVER];
  return seen.sort()[0] ?? NEVER;
}

/** Lists the changes of its team or vehicle, oldest first. */
export const moves = ({ changes = [] }: Tour) => changes.filter(({ name }) => name !== "personnel");

/** Lists the changes of its head count after that time, oldest first. */
export function headCountsAfter({ changes = [] }: Tour, at: string): FieldChange[] {
  return changes.filter((change) => change.name === "personnel" && change.at > at);
}

/** Says when its head count last changed; empty if it never has. */
export const recountedAt = (tour: Tour): string => headCountsAfter(tour, "").at(-1)?.at ?? "";

/** Lists the ids of the members whom its head count includes; nothing if its last change did not say. */
export const counted = (tour: Tour): string[] | undefined => headCountsAfter(tour, "").at(-1)?.counted;

/** Leaves out what was recorded for a crew after this member was relieved, by someone who had not heard of that. */
export function withoutStaleCopies(steps: Step[]): Step[] {
  const left = steps.find(({ kind }) => DEPARTURES.includes(kind));
  if (!left?.data.relieved) return steps;
  return steps.filter((step) => !(step.data.with_team && happened(step) > happened(left)));
}

/** Says since when it has had its present team and vehicle, or `NEVER` if it has not come. */
export const linkedSince = (tour: Tour): string => latest(cameAt(tour), ...moves(tour).map(({ at }) => at));

/** Whether one who joined at that time did so with a change of that one's crew, or after one. */
export function isRelief(joined: string, parent: Tour): boolean {
  const change = headCountsAfter(parent, "").find(({ disputed }) => !disputed);
  return change !== undefined && instant(change.at) <= instant(joined) + ONE_SAVE_MS;
}

/** Gives the tour's fields as they were at that time. */
export function fieldsAt({ fields, changes = [] }: Tour, at: string): Fields {
  const then = { ...fields };
  for (const change of [...changes].reverse()) {
    if (change.at <= at) continue;
    if (change.was === null) delete then[change.name];
    else then[change.name] = change.was;
  }
  return then;
}

/** Gives the latest tour that had begun by that time, or else the first. */
export function tourAt(resource: Resource, at: string): Tour {
  const [firstTour = resource, ...others] = [...resource.past_tours, resource];
  return others.findLast((tour) => cameAt(tour) <= at || text(tour.steps[0]?.at) <= at) ?? firstTour;
}

/** Lists the ids of every team and vehicle that it has been in, even by a check-in that is now void. */
export function everLinkedTo(resource: Resource): string[] {
  const linked: unknown[] = [];
  for (const tour of [...resource.past_tours, resource]) {
    linked.push(tour.fields.aboard, tour.fields.team, ...moves(tour).map(({ was }) => was));
  }
  for (const { data } of resource.sources ?? []) linked.push(data.aboard, data.team);
  return [...new Set(linked.map(text).filter(Boolean))];
}
