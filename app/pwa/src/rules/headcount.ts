/** `Teams.unnamed` in `app/rules/headcount.py` is its twin. That also takes off a member who left and came back alone. */

import type { Resource, Values } from "./shapes";

/** The people that this line stands for and no member's line does. */
export function unnamed(
  about: Resource,
  membersOf: (top: Resource) => Resource[],
  isOnePerson: (fields: Values) => boolean,
): number {
  const total = (members: Resource[]): number =>
    members.reduce((sum, each) => sum + unnamed(each, membersOf, isOnePerson) + total(membersOf(each)), 0);
  const { personnel, formation } = about.fields;
  const covered = membersOf(about).filter(
    (each) => (each.stage !== "expected" || about.stage === "expected") && (formation || isOnePerson(each.fields)),
  );
  const least = Number(isOnePerson(about.fields));
  return Math.max(least, Number(personnel ?? least) - total(covered));
}
