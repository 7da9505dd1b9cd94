/** Which period to show, whose assignment is whose, and how far each can be trusted. */

import { placed, placeWords } from "../resources/scene/places";
import { mayBeOnePerson, samePerson } from "../rules/person-names";
import { isPresent } from "../rules/shapes";
import { instant } from "../rules/times";
import { recall } from "../store/drafts";
import { myName, now, nowStamp, resource, state } from "../store/state";
import { plural, when } from "../ui/words";
import type { Period, Row, Sheet } from "./shapes";

export const periods = () => state.session?.actionPlan?.periods ?? [];
const hasBegun = ({ start }: Period) => start <= nowStamp();
const isOver = ({ end }: Period) => end !== "" && end <= nowStamp();

/** The one asked for; else the latest that has begun; else the first to come. */
export const periodNumbered = (number: string) =>
  periods().find((each) => String(each.number) === number) ?? periods().findLast(hasBegun) ?? periods()[0];

const approved = ({ sheets }: Period) => Math.max(...sheets.map(({ approved_at }) => instant(approved_at)));
export const latestApproved = () => [...periods()].sort((a, b) => approved(b) - approved(a))[0];

export const periodWords = ({ number, start, end }: Period) =>
  `Period ${number}${start && `, ${when(start)} to ${when(end)}`}`;

export function warning(period: Period): string {
  if (isOver(period)) return `This period ended at ${when(period.end)}. Ask your supervisor for the current plan.`;
  return hasBegun(period) ? "" : `This period has not begun. It starts at ${when(period.start)}.`;
}

export function age(at: string): string {
  const minutes = Math.floor((now() - instant(at)) / 60_000);
  if (minutes < 1) return "just now";
  if (minutes < 120) return `${minutes} min ago`;
  return `${minutes < 2880 ? plural(Math.floor(minutes / 60), "hour") : plural(Math.floor(minutes / 1440), "day")} ago`;
}

/** Whose tag this phone shows. */
const me = () => recall<{ subject: string }>("me")?.subject;
const rowsOf = ({ parts }: Sheet) => parts.flatMap(({ rows = [] }) => rows);

/** Gives the name that the plan has for whoever holds this phone: their own, or else the only one that may be. */
function myNameIn({ sheets }: Period): string {
  const names = sheets.flatMap(rowsOf).map(({ person = "" }) => person);
  if (names.some((name) => samePerson(name, myName()))) return myName();
  const [first, ...others] = names.filter((name) => mayBeOnePerson(name, myName()));
  return first && others.every((name) => samePerson(name, first)) ? first : myName();
}

/** By this phone's tag; with none, by name. */
function isMine({ subjects, person = "" }: Row, name: string): boolean {
  const subject = me();
  return subject && subjects ? subjects.includes(subject) : samePerson(person, name);
}

export function myRow(period: Period, sheet: Sheet): Row | undefined {
  const name = myNameIn(period);
  return rowsOf(sheet).find((row) => isMine(row, name));
}

/**
 * What a person is in charge of comes before where their own card is, which may still be in staging.
 * The Operations Section Chief is named on every one, and so is in charge of none.
 */
export function myAssignment(period: Period): Sheet | undefined {
  const name = myNameIn(period);
  const naming = (asResource: boolean) =>
    period.sheets.filter((sheet) =>
      rowsOf(sheet).some((row) => Boolean(row.subjects) === asResource && isMine(row, name)),
    );
  return [naming(false), naming(true)].find((found) => found.length === 1)?.[0];
}

/** The plan is frozen, and the board is not. */
export function movedTo(period: Period, sheet: Sheet): string {
  const about = resource(me() ?? "");
  const moved = !warning(period) && isPresent(about) && placed(about).rack !== sheet.rack;
  return moved ? placeWords(about) : "";
}
