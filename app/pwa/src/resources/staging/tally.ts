/** Counts resources by kind and type, and says the result in words. */

import { isOnePerson, kindKey } from "../../rules/classes";
import { type Resource, text } from "../../rules/shapes";
import { isGrouping, type Sort, singular, sortOf, TYPE_IN_A_KIND } from "../../rules/staging";
import { declared, kindName } from "../../ui/words";

export interface KindCount {
  /** In the singular. */
  label: string;
  count: number;
  /** How many there are of each type. The key is empty for those that have none. */
  types: Map<string, number>;
}

/** Gives the kind that it is counted under. A strike team of engines is not one engine. */
function kindOf(unit: Resource): string {
  const { fields } = unit;
  if (isGrouping(unit)) return text(declared().formations[text(fields.formation)]);
  return kindKey(text(fields.kind)) ? text(fields.kind) : kindName(fields);
}

export const sortOfUnit = (unit: Resource): Sort => sortOf({ kind: kindOf(unit), type: unit.fields.type });

/** Counts them by kind, with the commonest first and single people last. */
export function tally(units: Resource[]): KindCount[] {
  const kinds = new Map<string, KindCount & { isPerson: boolean }>();
  for (const unit of units) {
    const { kind, type } = sortOfUnit(unit);
    const counted = kinds.get(kind) ?? {
      label: labelOf(kindOf(unit)),
      count: 0,
      types: new Map<string, number>(),
      isPerson: isOnePerson(unit.fields),
    };
    counted.count++;
    counted.types.set(type, (counted.types.get(type) ?? 0) + 1);
    kinds.set(kind, counted);
  }
  return [...kinds.values()].sort(
    (a, b) => Number(a.isPerson) - Number(b.isPerson) || b.count - a.count || a.label.localeCompare(b.label),
  );
}

function labelOf(kind: string): string {
  const bare = kind.replace(TYPE_IN_A_KIND, "").replace(/\([^)]*\)/g, "");
  const label = singular(bare.replace(/^[\s,-]+|[\s,-]+$/g, ""));
  return label.charAt(0).toUpperCase() + label.slice(1);
}

/** Gives `Engine` for one, and `Engines` for any other number. */
export function kindWords(kind: string, count: number): string {
  const label = labelOf(kind);
  if (count === 1 || /(equipment|aircraft|personnel|staff|overhead)$/i.test(label)) return label;
  if (label === "Person") return "Single people";
  if (/[^aeiou]y$/.test(label)) return `${label.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/.test(label) ? `${label}es` : `${label}s`;
}

export const typeWords = (type: string) => (/^\d/.test(type) ? `Type\u00a0${type.toUpperCase()}` : type.toUpperCase());

/** Such as `5 Engines, Type 1`. */
export function countWords(count: number, kind: string, type = ""): string {
  const words = `${count}\u00a0${kindWords(kind, count)}`;
  return type ? `${words}, ${typeWords(type)}` : words;
}

/** Lists each type with its number, in order. Those with no type come last. */
export const typesOf = ({ types }: KindCount) =>
  [...types].sort(([a], [b]) => Number(!a) - Number(!b) || a.localeCompare(b));

/** Such as `3 Engines, Type 1 · 1 Tender`. */
export function madeOf(units: Resource[]): string {
  const parts = tally(units).flatMap((kind) =>
    typesOf(kind).map(([type, count]) => countWords(count, kind.label, type)),
  );
  return parts.join(" · ");
}

/** Such as `4 Engines · 1 Tender`. */
export const kindsInBrief = (units: Resource[]) =>
  tally(units)
    .map(({ count, label }) => countWords(count, label))
    .join(" · ");
