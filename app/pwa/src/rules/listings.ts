/**
 * A resource as a roll call counts it: nothing comes off the list during a call, unless a caller confirms it.
 * `app/rules/roll_call/due.py` is its twin. The server keeps the earlier listings, and a phone folds them again.
 */

import { classOf } from "./classes";
import { KEY_FIELDS, only, without } from "./details";
import { historyOf } from "./history";
import type { FieldName, Kind } from "./names";
import { blankResource, overlay } from "./overlay";
import { byTime, DEPARTURES, happened, MOVEMENTS, presenceOf, presenceSpans } from "./presence";
import { ARRIVALS, first, last, missingReport, stepsOf } from "./progress";
import { type Entry, gives, isOneOf, type Resource, type Step, text } from "./shapes";
import { NEVER } from "./times";

const PLACING: Kind[] = ["checked_in", "status_changed", "shift_started", "merged", ...MOVEMENTS, ...DEPARTURES];
/** The key fields that carry over to a new tour. */
const CARRIED: FieldName[] = ["kind", "resource_class", "vehicle"];

export function asDue(resource: Resource, started: string): Resource {
  const earlier = resource.last_at > started ? earlierListings(resource, started) : [];
  return adjusted(
    earlier.length ? rebuilt(resource, widest([...earlier, resource], started), started) : resource,
    started,
  );
}

/** Lists the resource as it stood before each change since the call began, or since a caller confirmed the list. */
function earlierListings(resource: Resource, started: string): Resource[] {
  const history = resource.history ?? historyOf(resource, []).map(({ step }) => step);
  const confirmed = last(history, "list_confirmed")?.at ?? "";
  const arrived = first(history, "checked_in")?.at ?? NEVER;
  const changes = history.filter((step) => rewrites(step) && [started, confirmed, arrived].every((at) => at < step.at));
  const entries = history.map((step): Entry => ({ ...step, subject: resource.id }));
  return changes.map((change) =>
    overlay(
      blankResource(resource.id),
      entries.filter(({ at }) => at < change.at),
      CARRIED,
    ),
  );
}

/** Whether an entry can change what the list says of a time before it. */
function rewrites({ kind, data }: Step): boolean {
  if (MOVEMENTS.includes(kind)) return gives(data, "happened_at");
  return isOneOf(kind, "corrected", "struck", "merged", "crew_changed", ...ARRIVALS);
}

/** Whether the resource had come, and was not away when the call began. */
function isListed(state: Resource, started: string): boolean {
  const spans = presenceSpans([state]);
  if (state.stage === "struck" || !spans.length) return false;
  return !isOneOf(spans.findLast(({ start }) => start <= started)?.presence, "gone", "off_site");
}

/** Gives the first listing that has it on the list, with the most people and earliest check-in of any. */
function widest(states: Resource[], started: string): Resource {
  const listed = states.filter((state) => isListed(state, started));
  const base = listed.find(({ fields }) => classOf(fields) !== "equipment") ?? listed[0];
  if (!base) return states.at(-1) as Resource;
  const fields = { ...base.fields };
  for (const { fields: other, past_tours } of listed) {
    if (past_tours.length !== base.past_tours.length) continue;
    if (gives(other, "personnel")) fields.personnel = Math.max(Number(fields.personnel ?? 0), Number(other.personnel));
    if (other.checked_in_at && text(other.checked_in_at) < (text(fields.checked_in_at) || NEVER))
      fields.checked_in_at = other.checked_in_at;
    if (!other.remote) delete fields.remote;
  }
  return { ...base, fields };
}

/** Gives the resource as that listing had it, with the answers and the check-out that it has now. */
function rebuilt(resource: Resource, state: Resource, started: string): Resource {
  const tours = [...resource.past_tours, resource];
  const [tour = resource, ...laterTours] = tours.slice(Math.min(state.past_tours.length, tours.length - 1));
  const hasLeftSince = (step: Step) => DEPARTURES.includes(step.kind) && happened(step) > started;
  const steps = [
    ...state.steps.filter((step) => PLACING.includes(step.kind) && !hasLeftSince(step)),
    ...tour.steps.filter((step) => !PLACING.includes(step.kind) || hasLeftSince(step)),
    ...laterTours.flatMap((later) => stepsOf(later.steps, "accounted_for")),
  ];
  const then = {
    ...resource,
    stage: state.stage,
    fields: { ...without(tour.fields, KEY_FIELDS), ...only(state.fields, KEY_FIELDS) },
    steps: steps.sort(byTime),
    changes: state.changes,
    past_tours: tours.slice(0, state.past_tours.length),
  };
  return { ...then, presence: presenceOf(then) };
}

/** Puts a void resource back on the list if it is missing, and takes a remote arrival out of its team. */
function adjusted(resource: Resource, started: string): Resource {
  const { stage, steps, fields } = resource;
  if (stage === "struck") {
    const isMissing = missingReport(steps) && !first(steps, "merged");
    return isMissing ? { ...resource, stage: "expected", presence: "expected" } : resource;
  }
  // Not being called itself, it must not take a place in its team's number.
  const cameSince = (first(steps, "checked_in")?.at ?? "") > started;
  return cameSince && fields.remote ? { ...resource, fields: without(fields, ["team", "aboard"]) } : resource;
}
