/** What the screens read: a copy in memory of the database, with the entries that it holds applied on top. */

import { isOfAMessage, type Message } from "../messages/shapes";
import { mayStrike } from "../parcels/admission";
import { Teams } from "../rules/demob/teamwork";
import { isOfTheLayout, laidOut } from "../rules/layout";
import type { FieldName, Role } from "../rules/names";
import { blankResource, overlay } from "../rules/overlay";
import { meanwhile } from "../rules/ownership";
import { withoutRank } from "../rules/person-names";
import { byTime, presenceOf } from "../rules/presence";
import { plain } from "../rules/search";
import { withConfirmation } from "../rules/self-reports";
import {
  type Briefing,
  type Entry,
  type Fields,
  type GateSettings,
  type Holder,
  nameOf,
  type Resource,
} from "../rules/shapes";
import { instant, stamp } from "../rules/times";
import type { Problem } from "../sync/request";
import { Catalogue } from "./catalogue";
import {
  type Carried,
  type Delivery,
  entriesIn,
  entriesOfList,
  parcelsIn,
  type Queued,
  read,
  type Session,
  type Transaction,
} from "./database";
import { forgetDrafts, recall, remember } from "./drafts";
import { type KeptList, keptLists, listDeclarations, sessionOf } from "./gate-lists";
import { kinAmong } from "./kin";
import { flagged, isLimited, notTheirs, speaksOnlyForOwn, type Writer } from "./not-theirs";
import { allRecords } from "./records";

export const state = {
  /** What the screens work under: the list's if one is in use, and else `joined`. */
  session: undefined as Session | undefined,
  /** The session with the phone's incident, which goes on syncing while a list is in use. */
  joined: undefined as Session | undefined,
  list: undefined as KeptList | undefined,
  lists: [] as KeptList[],
  /** The id of the list that the next load puts in use. */
  wantedList: recall<string>("list"),
  /** The records and the roster are still to be read. See `opening.ts`. */
  isOpening: false,
  resources: new Catalogue(),
  holders: new Map<string, Holder>(),
  /** Entries that the pulled records may not show yet, oldest first. */
  unsettled: [] as Queued[],
  held: [] as Queued[],
  /** Other phones' parcels that the pulled records may not show yet. */
  carried: [] as Carried[],
  deliveries: [] as Delivery[],
  messages: [] as Message[],
  problem: undefined as Problem | undefined,
  photosWaiting: 0,
  /** Grows whenever another phone's photo has been stored. */
  photosFetched: 0,
  keptWhileSignedOut: 0,
  updateReady: false,
  offlineReady: false,
  /** Grows whenever `resources` changes. */
  edition: 0,
};

const pulled = new Map<string, Resource>();
let withOwnLayout: Briefing | undefined;
const listeners = new Set<() => void>();
export const otherTabs = new BroadcastChannel("muster");

export function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function changed(): void {
  for (const listener of listeners) listener();
}

/** The server's briefing, with the racks and minimums that the server may not have yet. */
export function briefing(): Briefing {
  if (!state.session) throw new Error("This phone has not joined an incident.");
  return withOwnLayout ?? state.session.briefing;
}

/** Until its first sync, a phone that has just left 0.1.0 goes by what that version did. */
export function gateSettings(): GateSettings {
  const { gate, plan, declared } = briefing();
  const asks: FieldName[] = ["agency", "contact", "emergency_contact"];
  return gate ?? { by_ics221: plan.rules !== null, asks, tiles: Object.keys(declared.resource_kinds), classes: {} };
}

/** The app is stored on the phone, and so is all that the server knew at a first sync. */
export const isReadyForOffline = () => state.offlineReady && Boolean(state.list ?? state.session?.syncedAt);

export const myName = () => state.session?.user ?? briefing().name;
export const waiting = () => state.unsettled.filter((entry) => entry.standing === "waiting");
/** The server's own parcels hold nothing that it lacks. */
export const carrying = () => state.carried.filter(({ standing, sender }) => standing === "waiting" && sender);
/** Entries and photos that the server has not confirmed: this phone's own, and those that it carries. */
export const unsent = () =>
  waiting().length +
  state.photosWaiting +
  new Set(carrying().flatMap(({ keys }) => keys.map((key) => key.slice(0, 36)))).size;
const lastHeard = () => (state.session?.heard ? instant(state.session.heard) : (state.session?.syncedAt ?? 0));
/** Whatever this phone's clock has done since, it is not earlier than the server's last answer. */
export const now = () => Math.max(Date.now() + (state.session?.offset ?? 0), lastHeard());
export const nowStamp = () => stamp(now());

/** Records and holders that a sync has just stored. */
type Fresh = { records: Resource[]; holders: Holder[] };

/** What there is under an incident. A list has only entries. */
async function readIncident(transaction: Transaction<"readonly">, incident: string, only?: Fresh) {
  const byStatus = (["waiting", "sent", "held"] as const).map((each) => entriesIn(transaction, incident, each));
  const entries = (await Promise.all(byStatus)).flat();
  const parcels = (["waiting", "sent"] as const).map((each) => parcelsIn(transaction, incident, each));
  const carried = (await Promise.all(parcels)).flat();
  return {
    entries,
    carried,
    records: only?.records ?? (await allRecords(transaction)),
    photos: await transaction.objectStore("photos").index("standing").count([incident, "waiting"]),
    deliveries: await transaction.objectStore("news").getAll(),
    messages: await transaction.objectStore("messages").getAll(),
  };
}

async function readAll(transaction: Transaction<"readonly">, only?: Fresh) {
  const joined = await transaction.objectStore("pass").get("current");
  const lists = await keptLists(transaction);
  const list = lists.find(({ id }) => id === state.wantedList);
  const all = joined ? [] : await transaction.objectStore("entries").getAll();
  const unsent = all.filter(
    ({ standing, incident }) => standing === "waiting" && !lists.some(({ id }) => id === incident),
  );
  const holders = only?.holders ?? (await transaction.objectStore("holders").getAll());
  const ofThePhone = { joined, lists, list, holders, kept: unsent.length };
  if (!list) return { ...ofThePhone, ...(await readIncident(transaction, joined?.briefing.incident.id ?? "", only)) };
  const entries = await entriesOfList(transaction, list.id);
  return { ...ofThePhone, entries, records: [], photos: 0, carried: [], deliveries: [], messages: [] };
}

/** Reads the database again: all of it, or the queue and only the records that a sync has just stored. */
export async function load(only?: Fresh): Promise<void> {
  // Fetched first, so that nothing is saved between reading the entries and showing them.
  const declarations = state.wantedList ? await listDeclarations() : undefined;
  const loaded = await read((transaction) => readAll(transaction, only));
  const { joined, list } = loaded;
  if ((only && list?.id !== state.list?.id) || (list && !declarations)) return load();
  const session = list && declarations ? sessionOf(list, joined, declarations) : joined;
  if (joined) remember("tag-keys", { issuer: joined.briefing.issuer, issuers: joined.briefing.issuers });
  if (!session) forgetDrafts();
  if (!only) state.isOpening = false;
  state.keptWhileSignedOut = loaded.kept;
  if (!only || !session) for (const map of [pulled, state.resources, state.holders]) map.clear();
  for (const record of loaded.records) {
    // A record that 0.1.0 stored has none.
    record.presence ??= presenceOf(record);
    pulled.set(record.id, record);
  }
  for (const holder of loaded.holders) state.holders.set(holder.id, holder);
  const others = [...state.carried, ...loaded.carried].flatMap(({ entries }) => entries);
  const touched = [...state.unsettled, ...loaded.entries, ...others].map((entry) => entry.subject);
  state.carried = loaded.carried;
  state.deliveries = loaded.deliveries;
  state.messages = loaded.messages;
  Object.assign(state, { session, joined, list, lists: loaded.lists });
  state.photosWaiting = loaded.photos;
  loaded.entries.sort(byTime);
  // What the server held of a list still counts in the list.
  const isHeld = (entry: Queued) => entry.standing === "held" && !list;
  state.unsettled = loaded.entries.filter((entry) => !isHeld(entry));
  state.held = loaded.entries.filter(isHeld);
  redraw([...touched, ...loaded.records.map((record) => record.id)]);
}

/** Applies the unsettled entries afresh to these subjects. */
export function redraw(subjects: string[]): void {
  layOut();
  const stale = new Set(subjects);
  for (const subject of stale) {
    const record = pulled.get(subject);
    if (record) state.resources.set(subject, withTagFacts(record));
    else state.resources.delete(subject);
  }
  const bySubject = onTop(stale);
  const bases = new Map([...bySubject.keys()].map((subject) => [subject, resource(subject)]));
  const waiting = forReview(bySubject);
  for (const [subject, entries] of bySubject) {
    state.resources.set(subject, withEntries(bases.get(subject) as Resource, entries, waiting));
  }
  state.edition++;
  changed();
}

function layOut(): void {
  withOwnLayout = undefined;
  if (!state.session) return;
  const carried = trustedParcels().flatMap(({ entries }) => entries);
  const entries = [...state.unsettled, ...carried].filter(isOfTheLayout).sort(byTime);
  const pulledBriefing = state.session.briefing;
  if (entries.length) withOwnLayout = { ...pulledBriefing, scene: laidOut(pulledBriefing.scene, entries) };
}

function trustedParcels(): Carried[] {
  return state.carried.filter(({ sender }) => !sender || !briefing().parcels?.revoked.includes(sender.id));
}

/** This phone, as the author of its entries. */
export function thisPhone(): Writer {
  const { parcels, joined_as, name, roles } = briefing();
  return { id: parcels?.phone ?? "", name: joined_as ?? name, roles };
}

const byPhone = (each: Resource) => each.phones ?? [];

/** Gives the ids of the entries here that wait for review. To tell, it first applies those of every other role. */
function forReview(bySubject: Map<string, Authored[]>): Set<string> {
  const writers = bySubject.size ? membersAndLeaders() : [];
  if (!writers.length) return new Set();
  const { declared, roles } = briefing();
  for (const [subject, entries] of bySubject) {
    const certain = entries.filter((each) => each.kind !== "struck" && !isLimited(each.roles ?? roles, each, declared));
    state.resources.set(subject, withEntries(resource(subject), certain, new Set()));
  }
  const teamsOf = ({ id }: Resource) => new Teams(kinAmong(state.resources, id));
  const linkedTo = ({ id }: Writer) => state.resources.under(byPhone, id);
  const isEnrolled = (id: string) => state.holders.has(id);
  const known = { declared, resource, teamsOf, linkedTo, named: namedAtAnyRank, isEnrolled };
  return new Set(writers.flatMap(([writer, entries]) => [...notTheirs(writer, entries, known)]));
}

/** Lists each member's or leader's phone that has entries here, with those entries, oldest first. */
function membersAndLeaders(): [Writer, Entry[]][] {
  // A briefing of 0.1.0 knows nothing of this.
  if (!briefing().declared.count_at_once) return [];
  const byId = new Map<string, [Writer, Entry[]]>([[thisPhone().id, [thisPhone(), state.unsettled]]]);
  for (const { sender, from, entries } of state.carried) {
    if (!sender || !speaksOnlyForOwn(sender.roles)) continue;
    const [writer, earlier] = byId.get(sender.id) ?? [{ ...sender, name: from, isCarried: true }, []];
    byId.set(sender.id, [writer, [...earlier, ...entries].sort(byTime)]);
  }
  return [...byId.values()].filter(([{ roles }, entries]) => speaksOnlyForOwn(roles) && entries.length > 0);
}

/** Another phone's entry comes with its author's roles. One in the server's own parcel does not say who wrote it. */
type Authored = Entry & { roles?: Role[]; isTheServers?: boolean };

/** Applies the entries to the record, except what waits for review and any strike that its author may not make. */
function withEntries(record: Resource, entries: Authored[], waiting: Set<string>): Resource {
  const { declared } = briefing();
  const allowed: Entry[] = [];
  for (const { roles, isTheServers, ...written } of entries) {
    const entry = waiting.has(written.id) ? meanwhile(written, declared.count_at_once ?? []) : written;
    if (!entry || entry.kind === "phone_linked") continue;
    if (entry.kind === "struck" && roles) {
      const soFar = overlay(record, allowed, declared.standing);
      if (!mayStrike(roles, soFar, entry.data.entry, declared)) continue;
    }
    allowed.push(withConfirmation(entry, roles ?? (isTheServers ? [] : briefing().roles)));
  }
  return flagged(overlay(record, allowed, declared.standing), entries, waiting);
}

/** Gives its own entries and those that it carries, by subject and oldest first. */
function onTop(subjects: Set<string>): Map<string, Authored[]> {
  const about = (entry: Entry) => subjects.has(entry.subject) && !isOfAMessage(entry) && !isOfTheLayout(entry);
  const others = trustedParcels().flatMap(({ entries, sender }) =>
    entries.filter(about).map((each) => ({ ...each, roles: sender?.roles, isTheServers: !sender })),
  );
  const bySubject = new Map<string, Authored[]>();
  for (const entry of [...state.unsettled.filter(about), ...others].sort(byTime)) {
    const entries = bySubject.get(entry.subject) ?? [];
    entries.push(entry);
    bySubject.set(entry.subject, entries);
  }
  return bySubject;
}

/** A resource, even one whose check-in has not reached this phone. */
export function resource(id: string): Resource {
  return state.resources.get(id) ?? blankResource(id, tagFacts(id));
}

const byName = (each: Resource) => [plain(nameOf(each))];
/** Those with this name, however it is spelled out, at any stage. */
export const named = (name: string) => state.resources.under(byName, plain(name));

const byBareName = (each: Resource) => [withoutRank(nameOf(each)).join("")];
/** Those with this name, whatever rank either has before it. */
export const namedAtAnyRank = (name: string) => state.resources.under(byBareName, withoutRank(name).join(""));

/** Notes what a tag says of its holder, so that a unit can sign for someone this phone has never heard of. */
export function noteTag(id: string, fields: Fields): void {
  if (!state.resources.get(id)?.fields.name) remember(`tag:${id}`, fields);
  redraw([id]);
}

function tagFacts(id: string): Fields {
  return { ...recall<Fields>(`tag:${id}`), ...state.holders.get(id)?.fields };
}

function withTagFacts(record: Resource): Resource {
  if (record.fields.name) return record;
  const fields = { ...tagFacts(record.id), ...record.fields };
  return overlay({ ...record, fields }, [], []);
}
