/**
 * Shows the entries that this phone holds on top of the last record that it pulled. They are folded in among the
 * record's steps, in time order, as the server will fold them.
 *
 * The server has the last word. A record does not say which entry gave each field, nor whether a departure was
 * recorded as a plain Out, so where an older entry makes that matter, the phone keeps what the record has.
 */

import { newerHolds, outstanding } from "./holds";
import type { FieldName } from "./names";
import { ARRIVALS, first, stage } from "./progress";
import { type Entry, type Fields, type Resource, type Step, type Tour, text } from "./shapes";
import { findStrikes } from "./strikes";
import { byTime, DEPARTURES, isSighting, presenceOf } from "./timeline";
import { latest } from "./times";
import { Tours } from "./tours";

/** A step, with the tour of the pulled record that it came from. One that only this phone holds has none. */
interface Known {
  step: Step;
  pulledTour?: Tour;
}

/** An arrival that this phone has struck. */
interface Undone extends Known {
  struckAt: string;
}

/** Gives the record of a resource that this phone has pulled nothing about. */
export function blankResource(id: string, fields: Fields = {}): Resource {
  const nothing = { flags: [], steps: [], past_tours: [], last_at: "", presence: "expected" as const };
  return { id, type: "resource", stage: "expected", fields, holds: outstanding(fields, [], ""), ...nothing };
}

/** Gives the record as it will be once the server has these entries. `carriedFields` carry over to a new tour. */
export function overlay(pulled: Resource, entries: Entry[], carriedFields: FieldName[]): Resource {
  const history = historyOf(pulled, entries);
  const strikes = findStrikes(history.map(({ step }) => step));
  const undone: Undone[] = [];
  for (const known of history) {
    const strike = strikes.get(known.step.id);
    if (strike && ARRIVALS.includes(known.step.kind)) undone.push({ ...known, struckAt: strike.at });
  }

  const tours = new Tours(fieldsBeforeArrival(pulled), carriedFields);
  // Until the first change, the server's judgement of each step stands.
  let isChanged = false;
  for (const { step, pulledTour } of history) {
    const isStruck = strikes.has(step.id);
    if (isStruck || !pulledTour) isChanged = true;
    if (isStruck || step.kind === "struck") continue;
    if (pulledTour) tours.addPulled(step, pulledTour, isChanged);
    else if (step.kind !== "corrected") tours.addOwn(step, step.at < pulled.last_at);
    else if (!isAboutAnUndoneReturn(step, tours.current, undone)) tours.correct(step.data);
  }

  const { steps } = tours.current;
  const fields = withName(tours.current.fields, undone);
  const struck_at = latest(struckAt(pulled), ...undone.map((each) => each.struckAt));
  const seenSince = steps.some((step) => isSighting(step) && step.at > struck_at);
  const last_at = latest(pulled.last_at, history.at(-1)?.step.at ?? "");
  const changed = {
    ...pulled,
    fields,
    steps,
    past_tours: tours.past,
    stage: stage(steps, struck_at !== "" && !seenSince),
    holds: [...outstanding(fields, steps, last_at), ...newerHolds(pulled.holds)],
    struck_at: struck_at || undefined,
    last_at,
  };
  return { ...changed, presence: presenceOf(changed) };
}

/** Lists the record's steps and the entries that it has not heard of, each once and oldest first. */
function historyOf(pulled: Resource, entries: Entry[]): Known[] {
  const byId = new Map<string, Known>();
  for (const pulledTour of [...pulled.past_tours, pulled]) {
    for (const step of pulledTour.steps) byId.set(step.id, { step, pulledTour });
  }
  for (const { id, kind, at, by, data } of entries) {
    if (!byId.has(id) && !pulled.struck?.[id]) byId.set(id, { step: { id, kind, at, by, received: "", data } });
  }
  return [...byId.values()].sort((a, b) => byTime(a.step, b.step));
}

/** Gives what a tag or a correction has said of a resource that has no arrival to bring its fields. */
function fieldsBeforeArrival(pulled: Resource): Fields {
  const firstTour = pulled.past_tours[0] ?? pulled;
  return first(firstTour.steps, ...ARRIVALS) ? {} : firstTour.fields;
}

/** What was added to a return that was then undone is not about the tour before. */
function isAboutAnUndoneReturn(correction: Step, tour: Tour, undone: Undone[]): boolean {
  const left = first(tour.steps, ...DEPARTURES);
  if (!left) return false;
  return undone.some(({ step, struckAt }) => left.at < step.at && step.at < correction.at && correction.at < struckAt);
}

/** A struck arrival takes its fields with it, but the resource stays readable under its name. */
function withName(fields: Fields, undone: Undone[]): Fields {
  const arrival = undone.at(-1);
  if (fields.name || !arrival) return fields;
  return { ...fields, name: text(arrival.pulledTour?.fields.name ?? arrival.step.data.name) };
}

/** Gives the time at which an arrival was last struck, or else nothing. A record that 0.1.0 stored does not say. */
function struckAt({ struck_at, stage, last_at }: Resource): string {
  if (struck_at) return struck_at;
  return stage === "struck" ? last_at : "";
}
