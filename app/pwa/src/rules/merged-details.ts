/**
 * The key fields of a resource that duplicates were merged into: the kept one's stand, and a duplicate's fill the
 * blanks. `app/rules/resources/merged_details.py` is its twin.
 */

import { Details, same, without } from "./details";
import { type Data, type Fields, gives, text } from "./shapes";

/** It takes data as `Details` does. What a merge has copied has the time of that merge as `copied_at`. */
export class MergedDetails {
  values: Fields;
  /** The kept one and each duplicate, by the time of its merge. */
  private readonly sides = new Map<string, Details>();

  constructor(carried: Fields) {
    const kept = new Details(carried);
    this.sides.set("", kept);
    this.values = { ...kept.values };
  }

  checkIn(data: Data, at: string): void {
    this.sideOf(data).checkIn(data, at);
    this.blend();
  }

  expect(data: Data): void {
    this.sideOf(data).expect(data);
    this.blend();
  }

  /** A change that was made after a merge is about them both, whichever of them its author named. */
  correct(data: Data, madeAt: string): void {
    if (madeAt <= text(data.copied_at)) {
      this.sideOf(data).correct(data);
    } else {
      for (const [since, side] of this.sides) {
        if (since < madeAt) side.correct(data);
      }
    }
    this.blend();
  }

  private sideOf(data: Data): Details {
    const side = this.sides.get(text(data.copied_at)) ?? new Details({});
    this.sides.set(text(data.copied_at), side);
    return side;
  }

  private blend(): void {
    const sides = [...this.sides.keys()].sort().map((since) => this.sides.get(since) as Details);
    let values: Fields = {};
    for (const { values: given } of sides) {
      const isAnotherKind = gives(values, "kind") && !same(values.kind, given.kind);
      values = { ...(isAnotherKind ? without(given, ["resource_class", "vehicle"]) : given), ...values };
    }
    // A count at the gate outranks the number that was only expected.
    const counted = sides.find((side) => side.isCounted());
    if (counted) values.personnel = counted.values.personnel;
    const arrivals = sides.map((side) => text(side.values.checked_in_at)).filter(Boolean);
    if (arrivals.length) values.checked_in_at = arrivals.sort()[0];
    this.values = values;
  }
}
