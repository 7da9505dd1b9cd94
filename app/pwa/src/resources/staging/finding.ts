/** Finds cards by name or kind, and people by what they are qualified to do. */

import { isOnePerson } from "../../rules/classes";
import { matches, plain } from "../../rules/search";
import { nameOf, type Resource, text } from "../../rules/shapes";
import type { Card } from "./cards";

const wordsOf = (typed: string) =>
  typed
    .split(/[^\p{L}\p{N}]+/u)
    .map(plain)
    .filter(Boolean);

/** A person's kind, such as Paramedic, is a qualification too. */
function qualificationsOf({ fields }: Resource): string {
  return [isOnePerson(fields) && fields.kind, fields.qualifications].filter(Boolean).map(text).join(", ");
}

/** Each word must start a word of theirs, so that `EMT` does not find a `System technician`. */
function isQualified(about: Resource, query: string): boolean {
  const [asked, theirs] = [wordsOf(query), wordsOf(qualificationsOf(about))];
  return asked.length > 0 && asked.every((word) => theirs.some((each) => each.startsWith(word)));
}

/** Gives a line for each one on the card who has that qualification, and says so if they are not here. */
export function qualified({ top, all }: Card, query: string): string[] {
  return all
    .filter((each) => isQualified(each, query))
    .map((each) => {
      if (each === top) return qualificationsOf(each);
      return `${nameOf(each)}${each.presence === "on_site" ? "" : " (not on site)"}: ${qualificationsOf(each)}`;
    });
}

export function isFound({ all }: Card, query: string): boolean {
  return !query.trim() || all.some((each) => isQualified(each, query) || matches(query, each.id, each.fields));
}
