/** A person's typed name, with or without their rank. `app/rules/resources/person_names.py` is its twin. */

import shortForms from "../../../rules/resources/ranks.json";
import { plain } from "./search";
import { wordsOf } from "./spelling";

const RANKS = new Map<string, string>();
for (const [rank, others] of Object.entries(shortForms)) {
  for (const word of [rank, ...others]) RANKS.set(word, rank);
}

/** Divides a name into plain words, and leaves out a rank before it. */
export const withoutRank = (name: string) => parts(name).words;

/** Whether two names are the same but for a rank. `Capt. Sam Lee` is `Sam Lee`, and is not `Lt. Sam Lee`. */
export function samePerson(one: string, other: string): boolean {
  if (plain(one) === plain(other)) return plain(one) !== "";
  return withoutRank(one).join("") === withoutRank(other).join("") && ranksAgree(one, other);
}

/**
 * Whether one name may be short for the other, as `Capt. Ruiz` and `Ruiz, A.` are for `Ana Ruiz`. That is enough to
 * choose what to show first, and never enough to act on. Only the phone has it.
 */
export function mayBeOnePerson(one: string, other: string): boolean {
  const [short = [], long = []] = [one, other].map(withoutRank).sort((a, b) => a.join().length - b.join().length);
  const isInLong = (word: string) => long.some((each) => word === each || word === each[0]);
  // One word alone is taken for a surname.
  const sharesAName =
    short.length === 1 ? short[0] === long.at(-1) : short.some((word) => word[1] && long.includes(word));
  return sharesAName && short.every(isInLong) && ranksAgree(one, other);
}

function ranksAgree(one: string, other: string): boolean {
  const [first, second] = [parts(one).rank, parts(other).rank];
  return first.every((word) => second.includes(word)) || second.every((word) => first.includes(word));
}

/** Splits a name into the words of its rank and the rest. `Chief 2` and `Division A` stay whole. */
function parts(name: string): { rank: string[]; words: string[] } {
  const all = wordsOf(name);
  const rank: string[] = [];
  for (const word of all.slice(0, -1)) {
    const known = RANKS.get(word);
    if (!known) break;
    rank.push(known);
  }
  const words = all.slice(rank.length);
  return /[0-9]|^.$/u.test(words.join("")) ? { rank: [], words: all } : { rank, words };
}
