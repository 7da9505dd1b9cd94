/** Shows the entries that this phone holds on top of the last record that it pulled. The server's fold has the last word. */

import { isClearedToScanOut, newerHolds, outstanding } from "./holds";
import { ARRIVALS, first, missingReport, stage, startsNewTour } from "./progress";
import type { Entry, Resource, Step, Tour, Values } from "./shapes";
import { happened, isSighting, presenceOf } from "./timeline";

export function blankResource(id: string, fields: Values = {}): Resource {
  const nothing = { flags: [], steps: [], past_tours: [], last_at: "", presence: "expected" as const };
  return { id, type: "resource", stage: "expected", fields, holds: outstanding(fields, [], ""), ...nothing };
}

/** `carriedFields` names the fields that carry over to a new tour. */
export function overlay(resource: Resource, entry: Entry, carriedFields: string[]): Resource {
  if (resource.struck?.[entry.id]) return resource;
  let tours: Tour[] = [...resource.past_tours, { fields: resource.fields, steps: resource.steps }];
  const known = tours.flatMap((tour) => tour.steps).find((step) => step.id === (entry.data.entry ?? entry.id));
  if (entry.kind === "struck") tours = withoutStep(tours, entry.data.entry);
  else if (entry.kind === "corrected") tours = withLast(tours, (tour) => corrected(tour, entry.data));
  else if (!known) tours = withStep(tours, entry, carriedFields, entry.at < resource.last_at);
  tours = stillMissing(tours);
  const { fields, steps } = tours.at(-1) as Tour;
  const strikesArrival = entry.kind === "struck" && ARRIVALS.includes(known?.kind ?? "");
  // No strike takes someone who is missing off the list.
  if (strikesArrival && !first(steps, ...ARRIVALS) && missingReport(steps)) return resource;
  const struck_at = strikesArrival ? entry.at : struckAt(resource);
  const seenSince = steps.some((step) => isSighting(step) && step.at > (struck_at ?? ""));
  const last_at = [entry.at, resource.last_at].sort()[1] as string;
  const changed = {
    ...resource,
    fields,
    steps,
    past_tours: tours.slice(0, -1),
    stage: stage(steps, Boolean(struck_at) && !seenSince),
    holds: [...outstanding(fields, steps, last_at), ...newerHolds(resource.holds)],
    struck_at,
    last_at,
  };
  return { ...changed, presence: presenceOf(changed) };
}

/** A record that 0.1.0 stored does not say when. */
const struckAt = ({ struck_at, stage, last_at }: Resource) => struck_at ?? (stage === "struck" ? last_at : undefined);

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
  // What it was said to be went with its old kind.
  const outdated = "kind" in changes && changes.kind !== tour.fields.kind ? { resource_class: null } : {};
  const merged = Object.entries({ ...tour.fields, ...outdated, ...changes }).filter(([, value]) => value !== null);
  return { ...tour, fields: Object.fromEntries(merged) };
}

/** `isOld` says that the record has heard of things since the entry was made. */
function withStep(tours: Tour[], entry: Entry, carriedFields: string[], isOld: boolean): Tour[] {
  const step: Step = { id: entry.id, kind: entry.kind, at: entry.at, by: entry.by, received: "", data: entry.data };
  // An old receipt is about the tour in which it was signed, and clears nothing in a later one.
  const place = tours.findLastIndex(({ steps }, index) => !index || (steps[0]?.at ?? "") <= step.at);
  const tour = tours[place] as Tour;
  // A record pulled since this entry was made may hold later steps.
  const before = tour.steps.filter(({ at }) => at <= step.at);
  const after = tour.steps.slice(before.length);
  const changed: Tour[] = [];
  if (startsNewTour(before, step)) {
    const carried = Object.fromEntries(Object.entries(tour.fields).filter(([name]) => carriedFields.includes(name)));
    const fields = checkedIn({ fields: carried, steps: [] }, entry, false);
    changed.push({ fields: tour.fields, steps: before }, { fields, steps: [step, ...after] });
  } else {
    const fields = step.kind === "checked_in" ? checkedIn(tour, entry, isOld) : tour.fields;
    const steps = [...before];
    for (const each of [step, ...after]) steps.push(judgedLeaving(each, fields, steps));
    changed.push({ fields, steps });
  }
  const all = [...tours.slice(0, place), ...changed, ...tours.slice(place + 1)];
  return after.length || place < tours.length - 1 ? divided(all) : all;
}

/** Makes the step a departure by ICS 221 if it is one, even though its gate had not heard of the form. */
function judgedLeaving(step: Step, fields: Values, before: Step[]): Step {
  if (!["went_off_site", "checked_out"].includes(step.kind)) return step;
  const kind = isClearedToScanOut(fields, before, happened(step)) ? "checked_out" : step.kind;
  const hasForm = kind === "checked_out" && first(before, "checkout_opened");
  return { ...step, kind, data: hasForm ? { ...step.data, by_ics221: true } : step.data };
}

function checkedIn(tour: Tour, { at, data: { tag: _, ...given } }: Entry, isOld: boolean): Values {
  const again = tour.steps.some((step) => step.kind === "checked_in");
  const arrivals = [at, given.checked_in_at, again && tour.fields.checked_in_at].filter(Boolean);
  // What an old check-in finds in the record are later corrections, unless someone had said that it was coming.
  const yields = again || (isOld && !first(tour.steps, "expected"));
  const merged = yields ? { ...given, ...tour.fields } : { ...tour.fields, ...given };
  return { ...merged, checked_in_at: arrivals.sort()[0] };
}

function withoutStep(tours: Tour[], id: unknown): Tour[] {
  const rebuilt = divided(
    tours.map(({ fields, steps }) => ({ fields, steps: steps.filter((kept) => kept.id !== id) })),
  );
  return rebuilt.length ? rebuilt : [{ fields: (tours.at(-1) as Tour).fields, steps: [] }];
}

/** Divides the steps into tours afresh. A check-in or a departure that comes or goes can split one, or join two. */
function divided(tours: Tour[]): Tour[] {
  const rebuilt: Tour[] = [];
  for (const { fields, steps } of tours) {
    for (const step of steps) {
      const current = rebuilt.at(-1);
      if (current && !startsNewTour(current.steps, step)) current.steps.push(step);
      else if (step === steps[0]) rebuilt.push({ fields, steps: [step] });
      else rebuilt.push({ fields: { ...fields, checked_in_at: happened(step) }, steps: [step] });
    }
  }
  return rebuilt;
}
