/** The JSON that the server sends. `app/rules/core/record.py` and `app/rules/engine/declaration.py` define it. */

import type {
  DataName,
  FieldName,
  Flag,
  FlagName,
  Hold,
  HoldName,
  Kind,
  Presence,
  Role,
  Stage,
  StepName,
} from "./names";

/** Values under any names, such as what is typed in a form. */
export type Values = Record<string, unknown>;
/** A resource's fields. */
export type Fields = { [name in FieldName]?: unknown };
/** What an entry says. */
export type Data = { [name in DataName | Derived]?: unknown };
/** What the fold, a merge, an import or a parcel adds to the data. No kind declares these. */
type Derived =
  | "still_missing"
  | "still_failed"
  | "listed_holds"
  | "rerouted"
  | "to_follow"
  | "device"
  | "copied_at"
  | "by_poster"
  | "self_reported"
  | "confirms";
/** A table from the server. An older one may lack a name that this build knows. */
export type Table<Name extends string, Value> = Partial<Record<Name, Value>>;

export interface Step {
  id: string;
  kind: Kind;
  at: string;
  by: string;
  /** Empty while the entry is only on this phone. */
  received: string;
  data: Data;
}

/** A head count, team or vehicle that changed during a tour. */
export interface FieldChange {
  name: "personnel" | "team" | "aboard";
  at: string;
  /** What the field held until then; null if it was blank. */
  was: unknown;
  /** For a head count that was blank: how many people its author knew of until then. */
  had?: number;
  /** It is only a second check-in's word against the first's. */
  disputed?: boolean;
  /** The ids of the members whom the new head count includes, if its author said. */
  counted?: string[];
}

export interface Tour {
  fields: Fields;
  steps: Step[];
  /** Each field's changes are in order of time. */
  changes?: FieldChange[];
}

/** What an entry said, where the steps and fields of its record do not show that. */
export interface Source extends Pick<Step, "id" | "kind" | "at" | "data"> {
  /** The time of each strike of an arrival, with or without effect, by the strike's id. */
  strikes?: Record<string, string>;
}

export interface Resource extends Tour {
  id: string;
  type: "resource";
  stage: Stage;
  presence: Presence;
  holds: Hold[];
  flags: Flag[];
  /** What raised each flag. */
  causes?: Table<FlagName, string[]>;
  /** The phones of members and leaders whose own it is. */
  phones?: string[];
  past_tours: Tour[];
  /** The strike that took each entry out, by that entry's id. */
  struck?: Record<string, string>;
  /** When a check-in of it was last struck. A later sighting puts it back on the list. */
  struck_at?: string;
  sources?: Source[];
  /** Only where this phone has laid its own entries over it: every entry that it was then folded from. */
  history?: Step[];
  /** The server's word on its check-out so far, as a parcel in base64. */
  voucher?: string;
  /** Only on a long record: the name by which the server's next patch knows it. */
  digest?: string;
  last_at: string;
}

export interface Holder {
  id: string;
  stage: "active" | "revoked" | "retired";
  fields: Fields;
  issue: number;
  revoked: Record<string, string>;
  badges: Record<string, string>;
}

export interface Entry {
  id: string;
  kind: Kind;
  subject: string;
  at: string;
  by: string;
  data: Data;
}

/** `Timing` in `app/rules/core/field.py`. */
export interface Timing {
  after: string;
  before: string;
  other: string;
  longest_hours: number;
  overnight_hours: number;
  usual_days: number;
  outside_visit_hours: number | null;
  lifts_holds: boolean;
}

export interface Field<Name extends string = DataName> {
  name: Name;
  label: string;
  /** `Shape` in `app/rules/core/field.py`. */
  shape: string;
  group: string;
  required: boolean;
  most: number;
  choices: [value: string, label: string][];
  hint: string;
  keyboard: "text" | "tel" | "code";
  way: "back" | "ahead" | "either";
  undated_hours: number;
  /** Only a time has one. */
  timing?: Timing;
  readers: Role[];
  /** What each of its `rows` holds. */
  columns?: Field<string>[];
  /** Which section of a parcel it travels in. */
  audience?: number;
}

export interface Look {
  card: string;
  icon: string;
  vehicle: boolean;
}

export interface Rack {
  name: string;
  kind: string;
  branch: string | null;
  removed: boolean | null;
  removed_at?: string;
  former_names?: string[];
}

/** The least that Operations wants available in a staging area. */
export interface Minimum {
  rack: string;
  kind: string;
  /** Empty for any type. */
  type: string;
  least: number;
}

/** Lets more roles write a kind, for one purpose. `Allowance` in `app/rules/core/kind.py`. */
export interface Allowance {
  roles: Role[];
  fields: DataName[];
  needs: DataName[];
  as_nothing: DataName[];
}

export interface DeclaredKind {
  label: string;
  writers: Role[];
  own_role: DataName | "";
  amends: boolean;
  fields: Field[];
  also_by?: Allowance;
  /** What people may say of themselves, with a poster's code. */
  by_poster?: Allowance;
}

export interface Declared {
  statuses: Record<string, string>;
  heeds?: Table<string, { topics: string[]; same: string[] }>;
  kinds: Table<Kind, DeclaredKind>;
  roles: Record<string, string>;
  units: Table<string, { label: string; section: string; on_fema_form: boolean }>;
  cleared: Table<HoldName, [words: string, kinds: Kind[]]>;
  remedies: Table<HoldName, [step: StepName, label: string][]>;
  steps: Table<StepName, [title: string, button: string, lead: string]>;
  road_alarms: Record<string, [what: string, remedy: string]>;
  dispatch_message: [name: string, line: string][];
  resource_kinds: Record<string, Look>;
  /** Absent from a briefing of 0.1.0. */
  kind_of_class?: Record<string, string>;
  formations: Record<string, string>;
  /** The fields that carry over to a new tour. */
  standing: FieldName[];
  naming: FieldName[];
  travelling: Kind[];
  /** Both are absent from a briefing of 0.1.0. */
  count_at_once?: Kind[];
  order_steps?: Kind[];
  stages: Table<Stage, string>;
  holds: Table<HoldName, [what: string, who: string]>;
  flags: Table<FlagName, [what: string, remedy: string]>;
  inspection_items: Record<string, string>;
}

export interface GateSettings {
  by_ics221: boolean;
  /** The fields that a walk-up is asked for, beside the name. */
  asks: FieldName[];
  /** The inspections that every vehicle waits for. Absent from an older briefing. */
  inspections?: ("arrival" | "release")[];
  tiles: string[];
  /** The class of each of the agency's own kinds, by its `kindKey`. */
  classes: Record<string, string>;
  /** What people are asked to accept, if anything. */
  notice?: { version: string; text: string };
}

export interface Language {
  /** Its own name for itself. */
  name: string;
  /** Each translation, by its English. */
  messages: Record<string, string>;
}

export interface MessageForm {
  /** Every message's id starts with it. */
  prefix: string;
  position: string;
  kinds: Table<Kind, { label: string; fields: Field[] }>;
}

export interface Briefing {
  version: string;
  incident: { id: string; name: string; number: string; zone: string; practice: boolean };
  name: string;
  /** The name that the phone joined under. Absent from a briefing of 0.1.0. */
  joined_as?: string;
  roles: Role[];
  place: string;
  place_kind: string;
  /** The id of the staging area that this phone keeps, if it keeps one. */
  area?: string;
  /** This server's own id among the issuers. */
  issuer: string;
  /** Public keys in hex, by issuer id. */
  issuers: Record<string, string>;
  /** Absent from a briefing that is older than parcels. */
  parcels?: { phone: string; certificate: string; audiences: JsonWebKey[]; dictionary: string; revoked: string[] };
  plan: { rules: Data | null; units: Record<string, string[]>; notice_hours: number };
  /** Absent from a briefing of 0.1.0. */
  gate?: GateSettings;
  scene: {
    closed?: string | null;
    racks: Record<string, Rack>;
    minimums?: Minimum[];
    /** Those that are open. A briefing kept from an earlier version has neither list. */
    roll_calls?: { started: string; rack: string | null }[];
    /** One for each scope. `known` is the start of its latest call that the server had. */
    timers?: { at: string; minutes: number; rack: string | null; known: string }[];
  };
  /** A new incident that has asked this phone to come along. */
  come_along?: { id: string; name: string; expires: string } | null;
  /** Null at an incident that does not use ordering. */
  ordering?: {
    active: boolean;
    code_word: string;
    phone: string;
    checklists: Record<string, { title: string; per: string; items: string[] }>;
  } | null;
  /** Null for a phone that neither writes nor gets messages. */
  messages?: MessageForm | null;
  /** By their codes, English first. Only a kiosk gets them. */
  languages?: Record<string, Language>;
  other_incidents: { id: string; name: string; number: string }[];
  declared: Declared;
}

/** Whether the value is among the choices. Unlike `includes` on a bare list, this has the compiler check each choice. */
export const isOneOf = <T>(value: T, ...choices: NoInfer<T>[]): boolean => choices.includes(value);
/** Whether the values include this one, even as a blank. Unlike `in`, this has the compiler check the name. */
export const gives = <T extends object>(values: T, name: keyof T): boolean => name in values;
/** Gives any value as text, and a missing one as empty. */
export const text = (value: unknown): string => (value === undefined || value === null ? "" : String(value));
export const UNNAMED = "Unnamed resource";
export const nameOf = (record: { fields: Fields }): string => text(record.fields.name) || UNNAMED;
/** By its paperwork, it is checked in. `presence` says where it is. */
export const isPresent = (resource: Resource): boolean =>
  isOneOf(resource.stage, "checked_in", "excess", "checking_out");
/** It has come and has not left for good, whatever its paperwork says. */
export const isAtTheIncident = ({ presence }: Resource): boolean => presence !== "expected" && presence !== "gone";
/** By its paperwork, it has left. */
export const isGone = (resource: Resource): boolean => isOneOf(resource.stage, "released", "home");
/** Whether it is off the list because its order was cancelled, which strikes the entry by which it was expected. */
export function isCalledOff({ stage, steps }: Resource): boolean {
  if (stage !== "struck") return false;
  const cause = steps.findLast(({ kind }) => kind === "order_cancelled" || kind === "merged");
  return cause?.kind === "order_cancelled";
}
