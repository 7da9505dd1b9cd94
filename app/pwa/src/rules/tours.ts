/** Divides steps into tours, and gives each tour its fields. `app/rules/engine/fold.py` has the last word. */

import { isClearedToScanOut } from "./holds";
import type { FieldName } from "./names";
import { ARRIVALS, first, missingReport, startsNewTour } from "./progress";
import { type Data, type Fields, gives, isOneOf, type Step, type Tour, text } from "./shapes";
import { happened } from "./timeline";

/** It takes steps and corrections in time order. */
export class Tours {
  readonly past: Tour[] = [];
  current: Tour;
  private readonly carriedFields: FieldName[];
  /** This phone's corrections to the current tour. A second gate reading the same old tag does not undo them. */
  private corrections: Fields = {};

  constructor(fields: Fields, carriedFields: FieldName[]) {
    this.current = { fields, steps: [] };
    this.carriedFields = carriedFields;
  }

  /** Adds a step of the pulled record. An arrival brings the fields of the tour that it had there. */
  addPulled(step: Step, pulledTour: Tour, judgeAgain: boolean): void {
    this.add(judgeAgain ? this.judged(step) : step, []);
    if (!ARRIVALS.includes(step.kind)) return;
    const { fields, steps } = this.current;
    const given = { ...pulledTour.fields };
    const firstArrival = first(pulledTour.steps, ...ARRIVALS);
    if (!steps.some(({ id }) => id === firstArrival?.id)) {
      // The tour's time of arrival was that of a check-in which is now struck, or in the tour before.
      given.checked_in_at = step.kind === "checked_in" ? happened(step) : null;
    }
    // What was only expected fills the blanks, and is no one's word against the gate's.
    const merged = step.kind === "expected" ? { ...given, ...fields } : { ...fields, ...given };
    this.setFields({ ...merged, checked_in_at: earliest(fields.checked_in_at, given.checked_in_at) });
  }

  /** Adds a step that only this phone holds. `isOld` says that the pulled record has heard of things since. */
  addOwn(step: Step, isOld: boolean): void {
    this.add(this.judged(step), this.carriedFields);
    if (step.kind !== "checked_in") return;
    const { fields } = this.current;
    const before = this.current.steps.slice(0, -1);
    const { tag: _, ...given } = step.data;
    const earlier = first(before, "checked_in");
    if (earlier) {
      // What the server has may have been corrected, and a tag has room for only so much.
      const yields = earlier.received !== "" || gives(step.data, "tag");
      const merged = yields ? { ...given, ...fields } : { ...fields, ...given };
      this.setFields({ ...merged, checked_in_at: earliest(fields.checked_in_at, happened(step)) });
      return;
    }
    // What an old first check-in finds in the record are later corrections, unless it was said to be coming.
    const yields = isOld && !this.past.length && !first(before, "expected");
    const merged = yields ? { ...given, ...fields } : { ...fields, ...given };
    this.setFields({ ...merged, checked_in_at: happened(step) });
  }

  /** Applies the data of a correction, in which a null clears a field. */
  correct({ was, ...changes }: Data): void {
    if (changes.checked_in_at)
      changes.checked_in_at = this.retimed(
        text((was as Fields | undefined)?.checked_in_at),
        text(changes.checked_in_at),
      );
    // What it was said to be went with its old kind.
    if (gives(changes, "kind") && changes.kind !== this.current.fields.kind) this.corrections.resource_class = null;
    Object.assign(this.corrections, changes);
    this.setFields(this.current.fields);
  }

  /** Moves the check-in whose time the author saw, and gives the tour's arrival. `retiming.py` is its twin. */
  private retimed(seenTime: string, newTime: string): string | null {
    const { fields, steps } = this.current;
    const position = steps.findLastIndex((step) => step.kind === "checked_in" && happened(step) === seenTime);
    const seen = steps[position];
    if (!seen) return newTime;
    steps[position] = { ...seen, data: { ...seen.data, checked_in_at: newTime } };
    return seenTime === fields.checked_in_at ? newTime : earliest(newTime, fields.checked_in_at);
  }

  /** Adds the step to the current tour, or starts a new tour with it and with the fields that are named. */
  private add(step: Step, carriedFields: FieldName[]): void {
    const { still_missing: wasFirstOfTour, ...data } = step.data;
    const { fields, steps } = this.current;
    if (!startsNewTour(steps, step)) {
      steps.push(wasFirstOfTour ? { ...step, data } : step);
      return;
    }
    // A new tour finds nobody: its first step carries the report that was open.
    const report = missingReport(steps);
    const carriedData = report ? { ...data, still_missing: report } : data;
    const carried = Object.entries(fields).filter(([name]) => isOneOf(name, ...carriedFields));
    this.past.push(this.current);
    this.current = { fields: Object.fromEntries(carried), steps: [{ ...step, data: carriedData }] };
    this.corrections = {};
  }

  /** Makes the step a departure by ICS 221 if it is one, even though its gate had not heard of the form. */
  private judged(step: Step): Step {
    if (step.kind !== "went_off_site" && step.kind !== "checked_out") return step;
    const { fields, steps } = this.current;
    if (step.kind === "went_off_site" && !isClearedToScanOut(fields, steps, happened(step))) return step;
    if (!first(steps, "checkout_opened")) return step;
    return { ...step, kind: "checked_out", data: { ...step.data, by_ics221: true } };
  }

  private setFields(fields: Fields): void {
    const corrected = Object.entries({ ...fields, ...this.corrections });
    this.current.fields = Object.fromEntries(corrected.filter(([, value]) => value !== null));
  }
}

/** Gives the earliest of the stamps that are given, or null if none is. */
function earliest(...stamps: unknown[]): string | null {
  return stamps.map(text).filter(Boolean).sort()[0] ?? null;
}
