/** What is to be done at the point of departure. */

import { ticks } from "../rules/checklists";
import { isVehicle } from "../rules/classes";
import { coming, lacks, type Member, people } from "../rules/crew";
import { stepsOf } from "../rules/progress";
import { nameOf, type Resource, type Step, text } from "../rules/shapes";
import { when } from "../ui/words";
import { type Order, ordering } from "./order";

export interface Task {
  title: string;
  status: string;
  done: boolean;
  alarming?: boolean;
  path: string[];
}

export const byWhom = ({ by, at }: Step) => `${by}, ${when(at)}`;
export const checklists = (per: string) =>
  Object.entries(ordering()?.checklists ?? {}).filter(([, list]) => list.per === per && list.items.length);

/** Itself, those on its list, and any that the leader has added by checking it. */
export function vehicles({ fields, crew, steps }: Order): string[] {
  const listed = crew.filter(({ vehicle }) => vehicle).map(({ name }) => name);
  const checked = stepsOf(steps, "item_ticked").map(({ data }) => text(data.vehicle));
  return [...new Set([isVehicle(fields) ? nameOf({ fields }) : "", ...listed, ...checked])].filter(Boolean);
}

/** Unfinished first. */
export function tasksOf(about: Resource, order: Order): Task[] {
  const strength = people(coming(order.crew)).length;
  const needed = Math.max(Number(order.fields.personnel ?? 1), Number(order.terms.least_personnel ?? 0));
  const short = { title: "Crew is short", status: `${strength} of ${needed} named`, done: false };
  const all = [
    ...people(order.crew).map((member) => memberTask(about, member, strength >= needed)),
    ...(strength < needed ? [{ ...short, path: ["crew-scan", about.id] }] : []),
    ...vehicles(order).flatMap((name) => checklists("vehicle").map(([key]) => listTask(about, order, key, name))),
    ...checklists("order").map(([key]) => listTask(about, order, key)),
  ];
  return all.sort((a, b) => Number(a.done) - Number(b.done));
}

function memberTask(about: Resource, member: Member, atStrength: boolean): Task {
  const task = { title: member.name, path: ["verify", about.id, member.id, member.name] };
  if (!member.verified) return { ...task, status: "Not verified", done: false };
  if (!lacks(member).length) return { ...task, status: `Verified: ${byWhom(member.verified)}`, done: true };
  const status = `${atStrength ? "Replaced" : "To be replaced"}: ${lacks(member).join(", ")}`;
  return { ...task, status, done: atStrength, alarming: true };
}

function listTask(about: Resource, order: Order, key: string, vehicle = ""): Task {
  const { title = "", items = [] } = ordering()?.checklists[key] ?? {};
  const ticked = ticks(order.steps, key, vehicle).filter(({ data }) => items.includes(text(data.item)));
  const latest = ticked.length === items.length && ticked.sort((a, b) => a.at.localeCompare(b.at)).at(-1);
  return {
    title: vehicle ? `${title}: ${vehicle}` : title,
    status: latest ? `Done: ${byWhom(latest)}` : `${ticked.length} of ${items.length} ticked`,
    done: Boolean(latest),
    path: ["checklist", about.id, key, vehicle],
  };
}
