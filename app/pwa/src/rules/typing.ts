/** Whether what arrived is less than was ordered. `app/rules/order_flags.py` is its twin. */

import { plain } from "./search";
import { text, type Values } from "./shapes";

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

/** Type 1 is the most capable. What nobody has recorded is not held against it. */
export function fallsShort(found: Values, wanted: Values): boolean {
  const [has, needs] = [typeNumber(found.type), typeNumber(wanted.type)];
  const understaffed = Number(found.personnel) < Number(wanted.least_personnel);
  return !sameKind(text(found.kind || wanted.kind), text(wanted.kind)) || understaffed || (needs > 0 && has > needs);
}
