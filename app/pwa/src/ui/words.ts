/** The declarations and the records in the words that a screen shows. */

import { classOf, classOfKind, kindKey } from "../rules/classes";
import { isFailure } from "../rules/defects";
import type { Flag, Hold, Kind, Presence, Role, StepName, Unit } from "../rules/names";
import { leftAtTheGate } from "../rules/progress";
import {
  type Data,
  type Field,
  type Fields,
  isCalledOff,
  isOneOf,
  type Look,
  type Resource,
  type Table,
  text,
  type Values,
} from "../rules/shapes";
import { instant, local } from "../rules/times";
import { MONTHS } from "../rules/typed-time";
import { briefing, gateSettings, now, state } from "../store/state";
import { phrase } from "./language";

export const declared = () => briefing().declared;
export const holdsRole = (role: Role) => briefing().roles.includes(role);
export const isOnly = (role: Role) => briefing().roles.every((each) => each === role);
export const may = (kind: Kind) => declared().kinds[kind]?.writers.some(holdsRole) ?? false;
/** Three steps are not named for their kind of entry. */
const KIND_OF_STEP: Record<Exclude<StepName, Kind>, Kind> = {
  left: "released",
  found: "accounted_for",
  missing: "accounted_for",
};
const hasOwnName = (step: StepName): step is keyof typeof KIND_OF_STEP => step in KIND_OF_STEP;
export const kindOfStep = (step: StepName): Kind => (hasOwnName(step) ? KIND_OF_STEP[step] : step);
export function kindLabel(kind: Kind, data?: Data): string {
  if (data?.missing === true) return "Reported missing";
  if (data && kind === "inspected") {
    const outcome = isFailure({ kind, data }) ? "failed" : "passed";
    return `${data.purpose === "arrival" ? "Arrival" : "Release"} inspection ${outcome}`;
  }
  return (declared().kinds[kind] ?? briefing().messages?.kinds[kind])?.label ?? "Entry";
}
export const roleLabel = (role: string) =>
  Object.hasOwn(declared().roles, role) ? text(declared().roles[role]) : role;
export const myUnits = () => (Object.keys(declared().units) as Unit[]).filter(holdsRole);
export const plural = (count: number, one: string, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;
export const heads = (count: number) => plural(count, "person", "people").replace(" ", "\u00a0");

/** The fields of a kind that people type, and that this phone may read. */
export function formFields(kind: Kind): Field[] {
  const fields = declared().kinds[kind]?.fields ?? [];
  const typed = fields.filter(({ group, readers }) => group && (!readers.length || readers.some(holdsRole)));
  const tiles = gateSettings().tiles.map((name): [string, string] => [name, name]);
  return typed.map((field) => (field.name === "kind" ? { ...field, choices: tiles } : field));
}

export const dayWords = (day: string) => `${MONTHS[Number(day.slice(5, 7)) - 1]} ${Number(day.slice(8))}`;

/** On the incident's clock, with the date unless it is today. */
export function when(at: string | number): string {
  const { zone } = briefing().incident;
  const { day, clock } = local(typeof at === "string" ? instant(at) : at, zone);
  return day === local(now(), zone).day ? clock : `${dayWords(day)} ${clock}`;
}

/** With the home's clock too, where that differs. */
export function atHome(at: string, zone = briefing().incident.zone): string {
  const { clock } = local(instant(at), zone);
  return when(at).endsWith(clock) ? when(at) : `${when(at)} (${clock} there)`;
}

export const asOf = () =>
  state.session?.syncedAt
    ? `Other phones' entries as of ${when(state.session.syncedAt)}`
    : "Only this phone's entries so far";

export function holdWords(code: Hold): [what: string, who: string] {
  return filled(declared().holds, code, roleLabel);
}

export function flagWords(code: Flag): [what: string, remedy: string] {
  const label = (name: string) => declared().kinds.corrected?.fields.find((field) => field.name === name)?.label ?? "";
  return filled(declared().flags, code, (name) => label(name).toLowerCase());
}

function filled(
  table: Table<string, [string, string]>,
  code: string,
  label: (name: string) => string,
): [string, string] {
  const [name = "", ...rest] = code.split(":");
  const [one, two] = table[name] ?? ["Ask the Resources Unit", ""];
  const fill = (words: string) => phrase(words.replace("{}", "%(unit)s"), { unit: phrase(label(rest.join(":"))) });
  return [fill(one), fill(two)];
}

export function shownValue(field: Field, value: unknown): string {
  if (field.shape === "time") return when(text(value));
  if (field.shape === "rows") {
    const line = (row: Values) => field.columns?.flatMap(({ name }) => row[name] ?? []).join(", ");
    return (value as Values[]).map(line).join("\n");
  }
  if (field.shape === "yes_no") return value ? "Yes" : "No";
  return field.choices.find(([choice]) => choice === value)?.[1] ?? text(value);
}

/** `Supply` is the Supply Unit, whose phone can then sign. Any other name stays as typed. */
export function unitNamed(typed: string): string {
  const same = (name: string) => name.replace("_", " ").toLowerCase() === typed.toLowerCase();
  return Object.keys(declared().units).find((unit) => same(unit) || same(roleLabel(unit))) ?? typed;
}

/** The one of the declared kinds that a resource is treated as. */
export function kindName(fields: Fields): string {
  const resourceClass = classOf(fields);
  const lastWord = kindKey(text(fields.kind)).split(" ").at(-1);
  const named = Object.keys(declared().resource_kinds).find((kind) => kind.toLowerCase() === lastWord);
  if (named && classOfKind(named) === resourceClass) return named;
  return declared().kind_of_class?.[resourceClass] ?? (resourceClass === "person" ? "Person" : "Vehicle");
}

export function look(fields: Fields): Look {
  const listed = declared().resource_kinds[kindName(fields)] as Look;
  if (classOf(fields) === "watercraft") return { ...listed, card: "yellow", icon: "ship" };
  return fields.formation === "task_force" ? { ...listed, card: "tan" } : listed;
}

export function describe(fields: Fields): string {
  const kind = declared().formations[text(fields.formation)] ?? text(fields.kind);
  const type = /^\d+$/.test(text(fields.type)) ? `Type\u00a0${fields.type}` : text(fields.type);
  return [fields.agency, [kind, type].filter(Boolean).join(", "), fields.order_number].filter(Boolean).join(" · ");
}

const PRESENCES: Record<Presence, string> = {
  expected: "Expected",
  on_site: "In",
  off_site: "Out",
  remote: "Remote",
  gone: "Checked out",
};

/** Where it is, with its paperwork where that says more. */
export function statusWords(resource: Resource): string {
  const { stage, presence, steps } = resource;
  if (isCalledOff(resource)) return "Order cancelled";
  const isPlain = isOneOf(stage, "expected", "checked_in") || (stage === "released" && leftAtTheGate(steps));
  if (isPlain) return PRESENCES[presence];
  const paperwork = declared().stages[stage] ?? stage;
  return presence === "gone" ? paperwork : `${PRESENCES[presence]}, ${paperwork.toLowerCase()}`;
}
