/** What a resource is. `app/rules/resources/resource_kinds.py` is its twin, and both read the one vocabulary. */

import vocabulary from "../../../rules/resources/vocabulary.json";
import { type Fields, text } from "./shapes";

export type ResourceClass = keyof typeof vocabulary;

/** What is in brackets, and a type, say nothing of what a thing is. */
const QUALIFIERS = /\([^)]*\)|\b(?:type\s*(?:[0-9]+|[iv]+)|t[0-9])\b/g;

/** A kind as it is looked up: `Engine, Type 3` and `ENGINE` are both `engine`. */
export function kindKey(kind: string): string {
  const unqualified = kind.toLowerCase().replace(QUALIFIERS, " ");
  const words = unqualified.match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.filter((word) => !/^[0-9]+$/.test(word)).join(" ");
}

const CLASS_BY_KEY = new Map<string, ResourceClass>();
for (const [resourceClass, names] of Object.entries(vocabulary)) {
  for (const name of names) CLASS_BY_KEY.set(kindKey(name), resourceClass as ResourceClass);
}
// Each count asks this of every resource, and an incident has few kinds.
const lookedUp = new Map<string, ResourceClass | undefined>();

/** The class of the longest known ending of a kind, in the singular or the plural. Nothing if it cannot be told. */
export function classOfKind(kind: string): ResourceClass | undefined {
  if (!lookedUp.has(kind)) lookedUp.set(kind, lookUp(kindKey(kind).split(" ")));
  return lookedUp.get(kind);
}

function lookUp(words: string[]): ResourceClass | undefined {
  for (let start = 0; start < words.length; start++) {
    const ending = words.slice(start).join(" ");
    for (const spelling of [ending, ending.replace(/s$/, ""), ending.replace(/es$/, "")]) {
      if (CLASS_BY_KEY.has(spelling)) return CLASS_BY_KEY.get(spelling);
    }
  }
  return undefined;
}

/** Says what a resource is. If nothing tells, it is a person, so that it is counted. */
export function classOf(fields: Fields): ResourceClass {
  if (fields.formation) return "group";
  const told = (fields.resource_class as ResourceClass | undefined) || classOfKind(text(fields.kind));
  if (told) return told;
  if (fields.vehicle) return "vehicle";
  if (Number(fields.personnel ?? 1) > 1) return "group";
  return fields.kind && fields.personnel === 0 ? "equipment" : "person";
}

export const isOnePerson = (fields: Fields) => classOf(fields) === "person";

/** Whether it goes on the road, and so is inspected. A class that was given outranks the older `vehicle`. */
export function isVehicle(fields: Fields): boolean {
  if (typeof fields.vehicle === "boolean" && !fields.resource_class) return fields.vehicle;
  return classOf(fields) === "vehicle";
}
