/** Finds a resource by name, number or short code, however it is typed. */

import { propertyOut, serialNumber } from "./issued-items";
import type { FieldName } from "./names";
import { type Fields, type Step, text } from "./shapes";

const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const CODE_LENGTH = 6;
const SEARCHED: FieldName[] = ["name", "order_number", "agency", "kind", "leader", "home_unit"];
const IDENTIFIERS: FieldName[] = ["member_id", "call_sign", "plate"];
/** Letters that Unicode does not take apart, as they are typed on a keyboard that lacks them. */
const RESPELLED: Record<string, string> = {
  ł: "l",
  ø: "o",
  đ: "d",
  ð: "d",
  ħ: "h",
  ı: "i",
  ß: "ss",
  æ: "ae",
  œ: "oe",
  þ: "th",
  ς: "σ",
};

/** Gives the six characters, such as `7KQ-2MD`, that are typed when a tag will not scan. */
export function shortCode(subject: string): string {
  const number = Number.parseInt(subject.slice(-8), 16);
  const code = [25, 20, 15, 10, 5, 0].map((shift) => ALPHABET[(number >>> shift) & 31]).join("");
  return `${code.slice(0, 3)}-${code.slice(3)}`;
}

/** Reduces text to lower-case letters and digits, with no accents, for comparing. */
export function plain(words: string): string {
  const apart = words.toLowerCase().normalize("NFKD");
  return apart.replace(/[^ -~]/g, (letter) => RESPELLED[letter] ?? letter).replace(/[^\p{L}\p{N}]/gu, "");
}

const readCode = (typed: string) => plain(typed).replace(/o/g, "0").replace(/[il]/g, "1");

export const isShortCodeOf = (typed: string, subject: string) =>
  readCode(typed) === shortCode(subject).replace("-", "").toLowerCase();

/**
 * Whether a search finds this resource. `steps` add the plates that inspections noted, and the numbers of the
 * property that it has. `byAssignment` is false for one that has left the assignment that it checked in with.
 */
export function matches(
  query: string,
  subject: string,
  fields: Fields,
  steps: Step[] = [],
  byAssignment = true,
): boolean {
  if (asked.query !== query) asked = understood(query);
  const { code, whole, words } = asked;
  if (code.length === CODE_LENGTH && isShortCodeOf(code, subject)) return true;
  if (propertyOut(steps).some((issue) => findsItem(query, issue))) return true;
  const others = steps.filter(({ kind }) => kind === "inspected").map(({ data }) => plain(text(data.license)));
  if (byAssignment && fields.assignment) others.push(plain(text(fields.assignment)));
  const found = (word: string) => searched(fields).includes(word) || others.some((other) => other.includes(word));
  if (found(whole)) return true;
  // A letter on its own would match nearly everyone.
  const isTelling = (word: string) => word.length > 1 || /\d/.test(word);
  return words.every((word) => isTelling(word) && found(word));
}

/** Whether it is the item's number, or a telling part of it. `12` must not bury Engine 12 among radios. */
export function findsItem(query: string, { data }: Step): boolean {
  const [wanted, number] = [plain(query), plain(serialNumber(data))];
  if (!number) return false;
  if (wanted === number || wanted === plain(text(data.item)) + number) return true;
  return wanted.length >= 3 && /[0-9]/.test(wanted) && number.includes(wanted);
}

// A search asks the same of thousands of records, and asks again at each key, so both sides are kept.
let asked = understood("");
const plainFields = new WeakMap<Fields, string>();

function understood(query: string) {
  return { query, code: readCode(query), whole: plain(query), words: query.split(/\s+/).map(plain).filter(Boolean) };
}

function searched(fields: Fields): string {
  let values = plainFields.get(fields);
  if (values === undefined) {
    const given = [...SEARCHED, ...IDENTIFIERS].map((name) => fields[name]);
    given.push(...Object.values(fields.extra ?? {}));
    values = given.map((each) => plain(text(each))).join(" ");
    plainFields.set(fields, values);
  }
  return values;
}
