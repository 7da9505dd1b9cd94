/** Shows the entries that this phone holds on top of the last record that it pulled. The server's fold has the last word. */

import { newerHolds, outstanding } from "./holds";
import { ARRIVALS, first, missingReport, stage, startsNewTour } from "./progress";
import type { Entry, Resource, Step, Tour, Values } from "./shapes";

export function blankResource(id: string, fields: Values = {}): Resource {
  const nothing = { flags: [], steps: [], past_tours: [], last_at: "" };
  return { id, type: "resource", stage: "expected", fields, holds: outstanding(fields, [], ""), ...nothing };
}

/** `standing` names the fields that carry over to a new tour. */
export function overlay(resource: Resource, entry: Entry, standing: string[]): Resource {
  if (resource.struck?.[entry.id]) return resource;
  let tours: Tour[] = [...resource.past_tours, { fields: resource.fields, steps: resource.steps }];
  const known = tours.flatMap((tour) => tour.steps).find((step) => step.id === (entry.data.entry ?? entry.id));
  if (entry.kind === "struck") tours = withoutStep(tours, entry.data.entry);
  else if (entry.kind === "corrected") tours = withLast(tours, (tour) => corrected(tour, entry.data));
  else if (!known && entry.kind !== "seen") tours = withStep(tours, entry, standing);
  tours = stillMissing(tours);
  const { fields, steps } = tours.at(-1) as Tour;
  const struck = resource.stage === "struck" || (entry.kind === "struck" && ARRIVALS.includes(known?.kind ?? ""));
  // No strike takes someone who is missing off the list.
  if (struck && resource.stage !== "struck" && !first(steps, ...ARRIVALS) && missingReport(steps)) return resource;
  const last_at = [entry.at, resource.last_at].sort()[1] as string;
  return {
    ...resource,
    fields,
    steps,
    past_tours: tours.slice(0, -1),
    stage: stage(steps, struck),
    holds: [...outstanding(fields, steps, last_at), ...newerHolds(resource.holds)],
    last_at,
  };
}

/** A new tour finds nobody: its first step carries the report that was standing. */
function stillMissing(tours: Tour[]): Tour[] {
  let report: Step | undefined;
  return tours.map((tour) => {
    const steps = tour.steps.map((step, place) => {
      const { still_missing, ...data } = step.data;
      return report && !place
        ? { ...step, data: { ...data, still_missing: report } }
        : still_missing
          ? { ...step, data }
          : step;
    });
    report = missingReport(steps);
    return { ...tour, steps };
  });
}

function withLast(tours: Tour[], change: (tour: Tour) => Tour): Tour[] {
  return [...tours.slice(0, -1), change(tours.at(-1) as Tour)];
}

function corrected(tour: Tour, { was: _, ...changes }: Values): Tour {
  const merged = Object.entries({ ...tour.fields, ...changes }).filter(([, value]) => value !== null);
  return { ...tour, fields: Object.fromEntries(merged) };
}

function withStep(tours: Tour[], entry: Entry, standing: string[]): Tour[] {
  const step: Step = { id: entry.id, kind: entry.kind, at: entry.at, by: entry.by, received: "", data: entry.data };
  const current = tours.at(-1) as Tour;
  // An old receipt is about the tour in which it was signed, and clears nothing in this one.
  if (tours.length > 1 && step.at < (current.steps[0]?.at ?? ""))
    return [...withStep(tours.slice(0, -1), entry, standing), current];
  const carried = Object.fromEntries(Object.entries(current.fields).filter(([name]) => standing.includes(name)));
  const all = startsNewTour(current.steps, step) ? [...tours, { fields: carried, steps: [] }] : tours;
  return withLast(all, (tour) => ({
    fields: step.kind === "checked_in" ? checkedIn(tour, entry) : tour.fields,
    // A record pulled since this entry was made may hold later steps.
    steps: [...tour.steps, step].sort((a, b) => Number(a.at > b.at) - Number(a.at < b.at)),
  }));
}

function checkedIn(tour: Tour, { at, data: { tag: _, ...given } }: Entry): Values {
  const again = tour.steps.some((step) => step.kind === "checked_in");
  return again ? { ...given, ...tour.fields } : { ...tour.fields, checked_in_at: at, ...given };
}

/** Taking out a check-in or a release can join two tours into one. */
function withoutStep(tours: Tour[], id: unknown): Tour[] {
  const rebuilt: Tour[] = [];
  for (const tour of tours) {
    for (const step of tour.steps.filter((kept) => kept.id !== id)) {
      const current = rebuilt.at(-1);
      if (!current || startsNewTour(current.steps, step)) rebuilt.push({ fields: tour.fields, steps: [step] });
      else current.steps.push(step);
    }
  }
  return rebuilt.length ? rebuilt : [{ fields: (tours.at(-1) as Tour).fields, steps: [] }];
}
