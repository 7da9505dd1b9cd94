/** Between what a person types and what an entry stores. It checks what the server would, while it can be mended. */

import { readMoney } from "../rules/money";
import type { DataName } from "../rules/names";
import { type Field, type Table, text } from "../rules/shapes";
import { instant, local, stamp } from "../rules/times";
import { readTime } from "../rules/typed-time";
import { briefing, now } from "../store/state";

/** What a form keeps or asks for that no kind of entry declares. */
type FormOnly =
  | "another"
  | "arriving"
  | "chosen"
  | "code"
  | "detach"
  | "going"
  | "issues"
  | "leaving"
  | "leftOut"
  | "list"
  | "lowOdometer"
  | "server"
  | "signs"
  | "since"
  | "unnamedGained"
  | `comment${number}`
  | `item${number}`
  | `knew${number}`;
export type TypedName = DataName | FormOnly;
export type TypedField = Field<TypedName>;
export type Typed = Table<TypedName, unknown>;
export type Mistakes = Table<TypedName, string>;

export function toTyped(field: TypedField, value: unknown): unknown {
  if (value === undefined || value === null) return undefined;
  if (field.shape === "time") return local(instant(text(value)), briefing().incident.zone);
  return ["count", "hours"].includes(field.shape) ? text(value) : value;
}

export const typedFrom = (fields: TypedField[], values: Typed): Typed =>
  Object.fromEntries(fields.map((field) => [field.name, toTyped(field, values[field.name])]));

export const toggled = <T>(list: T[], item: T, on: boolean): T[] => [
  ...list.filter((each) => each !== item),
  ...(on ? [item] : []),
];

/** A blank reads as null. */
export function readTyped(fields: TypedField[], typed: Typed): { data: Typed; errors: Mistakes } {
  const data: Typed = {};
  const errors: Mistakes = {};
  for (const field of fields) {
    try {
      data[field.name] = field.shape === "time" ? readStamp(field, typed) : readOne(field, typed[field.name]);
      if (field.required && data[field.name] === null) throw new Error("is needed");
    } catch (error) {
      errors[field.name] = `${field.label} ${(error as Error).message}.`;
    }
  }
  return { data, errors };
}

/** Gives the numbers that have been typed so far. A time is read only by its form, which asks about a doubtful one. */
export function countsSoFar(fields: TypedField[], typed: Typed): Typed {
  const counts = fields.filter(({ shape }) => shape === "count");
  return readTyped(counts, typed).data;
}

export const withoutBlanks = (data: Typed): Typed =>
  Object.fromEntries(Object.entries(data).filter(([, value]) => value !== null));

function readOne(field: TypedField, typed: unknown): unknown {
  if (typed === undefined || typed === null) return null;
  if (typeof typed !== "string") return typed;
  const value = typed
    .replaceAll("\0", "")
    .replace(/\p{Cs}/gu, "")
    .trim();
  if (!value) return null;
  if (field.shape === "count") return readCount(field, value);
  if (field.shape === "hours") return readHours(field, value);
  if (field.shape === "money") return readAmount(value);
  if (field.shape === "zone") return readZone(value);
  if (field.shape === "date" && !/^2[01]\d\d-/.test(value)) throw new Error("needs a date in this century");
  if (field.shape === "signature") return value.includes("L") ? value : null;
  const length = [...value].length;
  if (length > field.most) throw new Error(`is ${length} characters long; the limit is ${field.most}`);
  return value;
}

function readCount(field: TypedField, value: string): number {
  const digits = value.replace(/,(?=\d{3})/g, "");
  if (!/^\d+$/.test(digits) || Number(digits) > field.most)
    throw new Error(`must be a whole number up to ${field.most}`);
  return Number(digits);
}

/** `3`, `2.5`, `2,5` or `2:30`. */
function readHours(field: TypedField, value: string): number {
  const [, whole, fraction = "0", minutes = "0"] =
    /^(\d*)(?:[.,](\d+)|:([0-5]\d))?\s*(?:h|hrs?|hours?)?$/i.exec(value) ?? [];
  const hours = Number(`0${whole}.${fraction}`) + Number(minutes) / 60;
  if (!/\d/.test(value) || !(hours <= field.most)) throw new Error(`must be a number of hours up to ${field.most}`);
  return Math.round(hours * 100) / 100;
}

function readAmount(value: string): string {
  const amount = readMoney(value);
  if (!amount) throw new Error("must be a sum such as 12.50, with at most 2 decimal places");
  return amount;
}

function readZone(value: string): string {
  try {
    const { timeZone } = new Intl.DateTimeFormat("en-US", { timeZone: value.replaceAll(" ", "_") }).resolvedOptions();
    if (timeZone.includes("/") || timeZone === "UTC") return timeZone;
  } catch {}
  throw new Error("should be a zone such as America/Anchorage");
}

function readStamp(field: TypedField, typed: Typed): string | null {
  const reading = readTime(field, typed, now(), briefing().incident.zone);
  return reading ? stamp(reading.at) : null;
}

/** Gives the number in a count's box as it stands; nothing while it is blank or not a number. */
export function countTyped(field: TypedField, typed: Typed): number | undefined {
  const count = countsSoFar([field], typed)[field.name];
  return typeof count === "number" ? count : undefined;
}
