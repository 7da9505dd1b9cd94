/**
 * Swapping a crew: who leaves a vehicle or team and who joins it, as the entries of one save.
 * `app/actions/swapping.py` does the same at the desk.
 */

import { isOnePerson } from "../../rules/classes";
import { here } from "../../rules/headcount";
import type { Kind } from "../../rules/names";
import { last, missingReport } from "../../rules/progress";
import { Recount } from "../../rules/recounting";
import { type Fields, isAtTheIncident, isOneOf, nameOf, type Resource } from "../../rules/shapes";
import { onShift } from "../../rules/shifts";
import type { Identity } from "../../scanner/identify";
import { correction, type Draft } from "../../store/outbox";
import { resource } from "../../store/state";
import { may } from "../../ui/words";
import { comingIn } from "../gate/in";
import { placed, rackData } from "../scene/places";
import { goingWith, parentOf, walk } from "../teams";
import { recounted, teamsAmong } from "./moves";

export interface Swap {
  top: Resource;
  leaving: Resource[];
  arriving: Identity[];
  /** Those who leave are checked out. Otherwise they stay at the incident, on their own. */
  goingHome: boolean;
  /** How many more people who are not listed by name it has afterwards, or fewer. */
  unnamedGained: number;
  happenedAt?: string;
}

/** Without these the timeline still has the right place and hours. */
const IF_ALLOWED: Kind[] = ["shift_started", "shift_ended", "status_changed"];

const isIn = (top: Resource, member: Resource) => walk(top).some(([each, depth]) => depth > 0 && each.id === member.id);

/** Says why this one cannot join, if it cannot. */
export function whyNot(top: Resource, newcomer: Resource): string | undefined {
  if (newcomer.id === top.id || isIn(newcomer, top)) return "It cannot join itself, or one of its own members.";
  if (isAtTheIncident(newcomer) && isIn(top, newcomer)) return `${nameOf(newcomer)} is with ${nameOf(top)} already.`;
  return missingAmong([newcomer]);
}

export function missingAmong(members: Resource[]): string | undefined {
  const lost = members.flatMap(walk).find(([each]) => missingReport(each.steps));
  return lost && `${nameOf(lost[0])} is reported missing. Record them as found first.`;
}

/** Works out who takes which seat, and the head counts that follow. It changes nothing, so a screen may ask it. */
function planned(swap: Swap) {
  const { top, arriving } = swap;
  const teams = teamsAmong([top.id, ...arriving.map(({ subject }) => subject)]);
  const recount = new Recount(teams);
  const leaving = swap.leaving.filter((each) => !swap.leaving.some((other) => isIn(other, each)));
  const seats: Resource[] = [];
  for (const member of leaving) {
    recount.leaves(member);
    if (isOnePerson(member.fields)) seats.push(parentOf(member) ?? top);
  }
  const seated: [Identity, Resource][] = [];
  for (const who of arriving) {
    const newcomer = resource(who.subject);
    const fields = { ...who.fields, ...newcomer.fields };
    // Each newcomer takes the seat of one who left, while there are any.
    const parent = (isOnePerson(fields) && seats.shift()) || top;
    const isHere = isAtTheIncident(newcomer);
    if (isHere) recount.leaves(newcomer);
    const people = isHere ? here(teams, newcomer) : Number(fields.personnel ?? isOnePerson(fields));
    recount.joins(parent, who.subject, fields, people);
    seated.push([who, parent]);
  }
  if (swap.unnamedGained) recount.gains(top, swap.unnamedGained);
  return { recount, leaving, seated };
}

/** Gives the number of people that a swap would leave the vehicle or team with. */
export const peopleAfter = (swap: Swap): number => planned(swap).recount.after(swap.top);

export function draftsOf(swap: Swap): Draft[] {
  const { recount, leaving, seated } = planned(swap);
  const made = [
    ...leaving.flatMap(swap.goingHome ? checkingOut : takenOut),
    ...seated.flatMap(([who, parent]) => joining(who, parent)),
  ];
  const allowed = made.filter(({ kind }) => !IF_ALLOWED.includes(kind) || may(kind));
  return [...allowed.map((draft) => dated(draft, swap.happenedAt)), ...recounted(recount, swap.happenedAt)];
}

function checkingOut(member: Resource): Draft[] {
  // A vehicle's riders go with it, and come back with it if it is seen again.
  const along = goingWith(member);
  return along.map(({ id }) => ({ kind: "checked_out", subject: id, data: { relieved: along.length === 1 } }));
}

/** One who stays is no longer on the crew's shift, whose end would not reach them. */
function takenOut(member: Resource): Draft[] {
  const made = [correction(member.id, { team: null, aboard: null })];
  for (const [each, depth] of walk(member)) {
    if (depth && each.fields.team) made.push(correction(each.id, { team: null }));
    if (onShift(each.steps)) made.push({ kind: "shift_ended", subject: each.id, data: {} });
  }
  return made;
}

function joining(who: Identity, parent: Resource): Draft[] {
  const comeIn = comingIn(who).drafts;
  const [own, ...ofItsMembers] = comeIn;
  const links: Fields = parent.fields.formation
    ? { team: parent.id, aboard: null }
    : { team: parent.fields.team ?? null, aboard: parent.id };
  const isNew = own?.kind === "checked_in";
  const given = Object.fromEntries(Object.entries(links).filter(([, id]) => id));
  const made = isNew
    ? [{ ...own, data: { ...own.data, ...given } }, ...ofItsMembers]
    : [...comeIn, correction(who.subject, links)];
  const { rack, status } = placed(parent);
  const former = parentOf(resource(who.subject));
  for (const { subject } of comeIn) {
    const moved = !isNew && last(resource(subject).steps, "status_changed");
    const stands = placed(resource(subject));
    if (moved && (stands.rack !== rack || stands.status !== status)) {
      made.push({ kind: "status_changed", subject, data: { status, ...rackData(rack), saw: [moved.id] } });
    }
    if (onShift(parent.steps)) made.push({ kind: "shift_started", subject, data: {} });
    // It was the shift of the crew that they leave, whose end would not reach them.
    else if (former && onShift(former.steps) && onShift(resource(subject).steps))
      made.push({ kind: "shift_ended", subject, data: {} });
  }
  return made;
}

/** Gives an entry the time at which the swap happened, if that was not now. */
function dated(draft: Draft, at: string | undefined): Draft {
  if (!at || isOneOf(draft.kind, "status_changed", "shift_started")) return draft;
  if (draft.kind === "shift_ended") {
    const start = last(resource(draft.subject).steps, "shift_started")?.at;
    return start && start < at ? { ...draft, kind: "shift_worked", data: { start, end: at } } : draft;
  }
  return { ...draft, data: { ...draft.data, [draft.kind === "checked_in" ? "checked_in_at" : "happened_at"]: at } };
}
