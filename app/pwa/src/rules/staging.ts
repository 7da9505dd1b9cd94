/**
 * What is available in a staging area, and whether that is less than Operations wants.
 * `app/rules/resources/staging.py` is its twin.
 */

import { placed } from "./board";
import { isOnePerson, kindKey } from "./classes";
import type { Teams } from "./demob/teamwork";
import { unnamed } from "./headcount";
import { missingReport } from "./progress";
import { plain } from "./search";
import { type Fields, gives, isOneOf, type Minimum, type Rack, type Resource, text } from "./shapes";

const ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii"];
const TYPE = /^(?:type|t)?([0-9]+|[iv]+)$/;
export const TYPE_IN_A_KIND = /\b(?:type\s*(?:[0-9]+|[iv]+)|t[0-9])\b/i;

/** A kind and a type as they are compared, however they were typed. The type may be empty. */
export interface Sort {
  kind: string;
  type: string;
}

/** Reads a kind and a type: `Engines` of `Type III`, and `Engine T3`, are both `engine` and `3`. */
export function sortOf(given: Pick<Fields, "kind" | "type">): Sort {
  const kind = text(given.kind);
  const typed = plain(text(given.type || TYPE_IN_A_KIND.exec(kind)?.[0]));
  let type = TYPE.exec(typed)?.[1] ?? typed;
  if (ROMAN.includes(type)) type = String(ROMAN.indexOf(type) + 1);
  return { kind: singular(kindKey(kind)), type };
}

export function singular(kind: string): string {
  if (/(sses|buses)$/i.test(kind)) return kind.slice(0, -2);
  return /(ss|us)$/i.test(kind) ? kind : kind.replace(/s$/, "");
}

/** Whether a resource counts towards a minimum. A `Brush engine` is an `Engine`; an `Engine boss` is not. */
export function meets(found: Sort, wanted: Sort): boolean {
  const isOfTheKind = ` ${found.kind}`.endsWith(` ${wanted.kind}`);
  return isOfTheKind && isOneOf(wanted.type, "", found.type);
}

/** Whether it is a strike team or a task force, which is made of resources. A crew is one resource. */
export const isGrouping = ({ fields }: Resource) => isOneOf(fields.formation, "strike_team", "task_force");

export const isLeaving = ({ stage }: Resource) => isOneOf(stage, "checking_out", "released", "home");

/** Whether it could be sent now, whatever its status: it is on site, not leaving and not reported missing. */
export const isReady = (about: Resource) =>
  about.presence === "on_site" && !isLeaving(about) && !missingReport(about.steps);

/** Whether it is counted by itself. A rider is part of an engine, and a strike team counts as its engines. */
export function isAUnit(teams: Teams, about: Resource, racks: Record<string, Rack>): boolean {
  if (isGrouping(about)) {
    const members = teams.membersOf(about);
    if (members.some(({ fields }) => !isOnePerson(fields))) return false;
    return unnamed(teams, about) > 0 || (!gives(about.fields, "personnel") && !members.length);
  }
  const parent = teams.parentOf(about);
  if (!parent || isGrouping(parent) || !isOnePerson(about.fields)) return true;
  const [own, its] = [placed(teams, about, racks), placed(teams, parent, racks)];
  return own.rack !== its.rack || own.status !== its.status || parent.presence !== about.presence;
}

/** Gives the minimums with this one in place of any for the same area, kind and type. A least of 0 ends it. */
export function withMinimum(minimums: Minimum[], added: Minimum): Minimum[] {
  const key = (each: Minimum) => JSON.stringify([each.rack, sortOf(each)]);
  const others = minimums.filter((each) => key(each) !== key(added));
  return added.least ? [...others, added] : others;
}
