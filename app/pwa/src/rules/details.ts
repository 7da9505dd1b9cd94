/** Merges the key fields of one tour's arrivals and corrections. `app/rules/resources/details.py` is its twin. */

import type { FieldName } from "./names";
import { type Data, type Fields, gives, isOneOf, text } from "./shapes";

/** The fields that decide a presence, a hold or a head count. `app/rules/engine/sources.py` has the same list. */
export const KEY_FIELDS: FieldName[] = [
  "kind",
  "resource_class",
  "vehicle",
  "formation",
  "personnel",
  "team",
  "aboard",
  "trainee",
  "remote",
  "checked_in_at",
];

/** Gives only the values that have these names. */
export function only(values: Fields, names: FieldName[]): Fields {
  return Object.fromEntries(Object.entries(values).filter(([name]) => isOneOf(name, ...names)));
}

/** Gives the values that have none of these names. */
export function without(values: Fields, names: FieldName[]): Fields {
  return Object.fromEntries(Object.entries(values).filter(([name]) => !isOneOf(name, ...names)));
}

/** It takes arrivals and corrections in time order, and the later value wins. */
export class Details {
  readonly values: Fields;
  /** What last gave each field. One that was only expected, or was carried over, has none. */
  private readonly setBy = new Map<FieldName, Data>();
  private readonly correctedAway = new Map<FieldName, unknown[]>();

  constructor(carried: Fields) {
    this.values = only(carried, KEY_FIELDS);
  }

  /** Applies a check-in that happened at that time. */
  checkIn(data: Data, at: string): void {
    const isEarliest = !this.values.checked_in_at || at < text(this.values.checked_in_at);
    if (isEarliest && !this.correctedAway.has("checked_in_at")) this.set(data, "checked_in_at", at);
    for (const name of namesIn(data)) {
      if (name === "checked_in_at" || this.isCutShort(data, name)) continue;
      // A second gate reading the same old tag does not undo a correction.
      const wasCorrected = this.correctedAway.get(name)?.some((old) => same(data[name], old));
      if (!wasCorrected || this.completes(data, name)) this.set(data, name, data[name]);
    }
  }

  /** What was only expected fills the blanks, and is no one's word against the gate's. An order replaces an order. */
  expect(data: Data): void {
    for (const name of namesIn(data)) {
      if (name === "checked_in_at") continue;
      const replaces = gives(data, "order") && !this.setBy.has(name);
      if (replaces || !gives(this.values, name) || this.completes(data, name)) this.values[name] = data[name];
    }
  }

  /** Applies a correction, in which a null clears a field. */
  correct(data: Data): void {
    // What it was said to be went with its old kind.
    if (gives(data, "kind") && !gives(data, "resource_class") && !same(data.kind, this.values.kind)) {
      delete this.values.resource_class;
    }
    for (const name of namesIn(data)) {
      const earlier = this.correctedAway.get(name) ?? [];
      this.correctedAway.set(name, [...earlier, this.values[name]]);
      this.set(data, name, data[name]);
    }
  }

  /** Whether it has a head count, other than one that was only expected. */
  isCounted(): boolean {
    return this.setBy.has("personnel") && gives(this.values, "personnel");
  }

  /** Whether the data has only what a tag had room for, of a kind that is known in full. */
  private isCutShort(data: Data, name: FieldName): boolean {
    return name === "kind" && shortens(text(data.kind), text(this.values.kind), gives(data, "tag"));
  }

  /** Whether the data has the full text of a kind that came from a tag. */
  private completes(data: Data, name: FieldName): boolean {
    const setter = this.setBy.get(name) ?? {};
    return name === "kind" && shortens(text(this.values.kind), text(data.kind), gives(setter, "tag"));
  }

  private set(data: Data, name: FieldName, value: unknown): void {
    this.setBy.set(name, data);
    if (value === null) delete this.values[name];
    else this.values[name] = value;
  }
}

const namesIn = (data: Data) => KEY_FIELDS.filter((name) => gives(data, name));
const tidy = (words: string) => words.trim().replace(/\s+/g, " ");
const letters = (words: string) => words.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** A printed tag ends what it cuts with an ellipsis. A tag on screen just stops. */
function shortens(short: string, full: string, fromATag: boolean): boolean {
  if (!short || !full || !(fromATag || short.endsWith("…"))) return false;
  const start = tidy(short.replace(/…$/, ""));
  const whole = tidy(full);
  return whole.startsWith(start) && whole.replace(/…$/, "").length > start.length;
}

/** Whether two values agree. Case, spacing and hyphens are no disagreement. */
export function same(one: unknown, other: unknown): boolean {
  if (typeof one === "string" && typeof other === "string") return letters(one) === letters(other);
  return (one ?? null) === (other ?? null);
}
