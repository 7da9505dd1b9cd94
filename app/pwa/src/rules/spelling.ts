/** Tells whether two names may be one, written in two ways. `app/rules/resources/spelling.py` is its twin. */

import { plain } from "./search";

/** A number, a Roman numeral, or one or two letters: what tells Engine 12 from Engine 13, and Crew A from Crew B. */
const DESIGNATOR = /\d|^[ivx]+$|^..?$/u;
/** In a shorter word another letter makes another name: Mark and Mary, Dan and Don. */
const LONG_WORD = 6;

/** Divides a name into plain words. */
export function wordsOf(name: string): string[] {
  return name
    .split(/[\s,./-]+/)
    .map(plain)
    .filter(Boolean);
}

/** Whether two names have the same words in any order, but for an initial and a slip in one word of several. */
export function areAlike(one: string[], other: string[]): boolean {
  if (!one.length || !other.length) return false;
  if (one.join("") === other.join("")) return true;
  if (one.length === other.length) return haveTheSameWords(one, other);
  return haveTheSameWords(withoutInitial(one), withoutInitial(other));
}

/** Leaves out the one lone letter of a name such as `Dana R Sample`. */
function withoutInitial(words: string[]): string[] {
  const others = words.filter((word) => !/^[a-z]$/.test(word));
  return others.length === words.length - 1 && others.length > 1 && !numbers(words) ? others : words;
}

function haveTheSameWords(one: string[], other: string[]): boolean {
  if (one.length !== other.length || one.length < 2 || numbers(one) !== numbers(other)) return false;
  const onlyInOne: string[] = [];
  const onlyInOther = [...other];
  for (const word of one) {
    const position = onlyInOther.indexOf(word);
    if (position < 0) onlyInOne.push(word);
    else onlyInOther.splice(position, 1);
  }
  if (!onlyInOne.length) return true;
  return onlyInOne.length === 1 && isASlip(onlyInOne.join(), onlyInOther.join());
}

const numbers = (words: string[]) => words.filter((word) => /\d/.test(word)).join();
const asItSounds = (word: string) => word.replace(/c/g, "k").replace(/y/g, "i").replace(/z/g, "s");

/** Whether two plain words differ by a letter that is dropped, swapped with the next or mistaken for another. */
function isASlip(one: string, other: string): boolean {
  if (DESIGNATOR.test(one) || DESIGNATOR.test(other)) return false;
  const [short = "", long = ""] = [one, other].map(asItSounds).sort((a, b) => a.length - b.length);
  if (short === long) return true;
  let at = 0;
  while (short[at] === long[at]) at++;
  if (at === 0) return false;
  // Daniel is not Daniela.
  if (short.length < long.length) return short.slice(at) === long.slice(at + 1) && long !== `${short}a`;
  const isSwapped = short[at] === long[at + 1] && short[at + 1] === long[at];
  if (isSwapped) return short.slice(at + 2) === long.slice(at + 2);
  // Nor is Roberto Roberta.
  return short.length >= LONG_WORD && at < short.length - 1 && short.slice(at + 1) === long.slice(at + 1);
}
