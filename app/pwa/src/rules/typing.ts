/** Whether what arrived is less than was ordered. `app/rules/ordering/flags.py` is its twin. */

import { plain } from "./search";
import { type Data, type Fields, text } from "./shapes";

const ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii"];

/** `Type III`, `T3` and `3` are all 3. Anything else is 0. */
function typeNumber(typed: unknown): number {
  const [, number = ""] = /^(?:type|t)?([0-9]{1,2}|[iv]+)[a-hl-p]?$/.exec(plain(text(typed))) ?? [];
  return ROMAN.indexOf(number) + 1 || Number(number) || 0;
}

/** `Tender` is a `Water tender`. An `Engine boss` is no `Engine`. */
function sameKind(one: string, other: string): boolean {
  const words = [one, other].map((kind) => kind.split(/\s+/).filter(Boolean).map(plain));
  const shared = Math.min(...words.map(({ length }) => length));
  const [ending, otherEnding] = words.map((each) => each.slice(-shared).join(" "));
  return plain(one) === plain(other) || (shared > 0 && ending === otherEnding);
}

/** Whether it is of another kind, too few, or a lesser type. What nobody has recorded is not held against it. */
export function fallsShort(found: Fields, wanted: Data): boolean {
  if (found.kind && !sameKind(text(found.kind), text(wanted.kind))) return true;
  if (Number(found.personnel) < Number(wanted.least_personnel)) return true;
  // Type 1 is the most capable.
  const needed = typeNumber(wanted.type);
  return needed > 0 && typeNumber(found.type) > needed;
}
