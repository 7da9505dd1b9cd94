/** Checks another phone's bundle with no server, stores it to be carried, and applies it. */

import type { Entry, Field } from "../rules/shapes";
import { digest, toHex } from "../rules/tag";
import { type Carried, type Session, type Transaction, write } from "../store/database";
import { load, noteTag, otherTabs, state } from "../store/state";
import { type RelayedSync, takeRelayedSync } from "../sync/relayed-sync";
import { admitted, cleaned, isStamp } from "./admission";
import { fromSections, TO_FOLLOW } from "./contents";
import { ADDRESSEE, unpack } from "./envelope";
import { type Bytes, ParcelError, unbundle } from "./pieces";
import type { Addressee } from "./shapes";

export interface Received {
  from: string;
  at: string;
  /** `receipt` and `hand-over` hold entries. `relayed-sync` is the server's answer to this phone, or to `to`. */
  kind: "receipt" | "hand-over" | "relayed-sync";
  /** `known` brought nothing new. `revoked` is carried to the desk, and not acted on. */
  outcome: "taken" | "known" | "revoked";
  count: number;
  /** Those that this phone acts on. */
  entries: Entry[];
  /** The resource that it is about, first of its team. */
  subject?: string;
  to?: Addressee;
  /** The server has more records than fitted. */
  partial?: boolean;
}

/** One bad parcel spoils no other. If none is good, it throws the first one's ParcelError. */
export async function receive(bundled: Bytes): Promise<{ received: Received[]; refused: ParcelError[] }> {
  const [received, refused] = [[] as Received[], [] as ParcelError[]];
  try {
    for (const parcel of unbundle(bundled)) {
      await take(state.session as Session, parcel).then(
        (each) => received.push(each),
        (error) => (error instanceof ParcelError ? refused.push(error) : Promise.reject(error)),
      );
    }
  } finally {
    if (received.length) {
      await load(received.some(({ kind }) => kind === "relayed-sync") ? undefined : { records: [], holders: [] });
      otherTabs.postMessage("changed");
    }
  }
  if (!received.length) throw refused[0] ?? new ParcelError();
  return { received, refused };
}

async function take(session: Session, content: Bytes): Promise<Received> {
  const opened = await unpack(session, content);
  const { entries: all, about = {}, asked, to, from, at } = await fromSections(opened);
  const { sender } = opened;
  const { declared, incident, parcels } = session.briefing;
  if (!isStamp(at)) throw new ParcelError();
  if (to && !sender) {
    const base = { from, at, kind: "relayed-sync" as const, entries: [] };
    if (to.id !== parcels?.phone) return { ...base, to, count: 0, outcome: await carryDelivery(to, at, content) };
    const relayed = (await opened.read(ADDRESSEE)) as RelayedSync;
    const { records, more } = relayed.answer;
    return {
      ...base,
      count: records.length,
      partial: more,
      outcome: (await takeRelayedSync(relayed)) ? "taken" : "known",
    };
  }
  const revoked = Boolean(sender && parcels?.revoked.includes(sender.id));
  // The server's word on a check-out leaves out what only some roles may read.
  const reads = ({ audience = 0 }: Field) => audience === 0 || Boolean(sender && parcels?.audiences[audience]?.d);
  const entries = revoked ? [] : all.flatMap((entry) => admitted(entry, sender?.roles, declared, reads));
  const parcel: Carried = {
    id: toHex(await digest(content)),
    incident: incident.id,
    standing: "waiting",
    content,
    sender,
    from,
    at,
    handOver: Boolean(asked),
    keys: all.map(({ id, data }) => (data[TO_FOLLOW] ? `${id} abridged` : id)),
    entries,
  };
  const fresh = sender?.id !== parcels?.phone && (await write((transaction) => keep(transaction, parcel)));
  for (const [subject, fields] of Object.entries(about)) {
    const named = entries.length && fields && cleaned("corrected", Object(fields), declared, reads);
    if (named) noteTag(subject, Object.fromEntries(Object.entries(named).filter(([, value]) => value !== null)));
  }
  const outcome = revoked ? "revoked" : fresh ? "taken" : "known";
  const subject = Object.keys(about).find((id) => entries.some((entry) => entry.subject === id)) ?? entries[0]?.subject;
  return { from, at, kind: asked ? "hand-over" : "receipt", outcome, count: all.length, entries, subject };
}

/** A phone that shows its queue again packs it afresh, so a parcel takes the place of those that it covers. */
async function keep(transaction: Transaction, parcel: Carried): Promise<boolean> {
  const store = transaction.objectStore("parcels");
  const theirs = (await store.getAll()).filter(
    ({ incident, sender }) => incident === parcel.incident && sender?.id === parcel.sender?.id,
  );
  if (theirs.some((known) => covers(known, parcel))) return false;
  for (const known of theirs) if (covers(parcel, known)) await store.delete(known.id);
  await store.put(parcel);
  // Whoever brings a phone's queue in will want to take the answer back.
  const to = parcel.handOver && parcel.sender && { id: parcel.sender.id, name: parcel.from, place: "" };
  if (to) await transaction.objectStore("news").put({ to, wanted: parcel.at }, to.id);
  return true;
}

function covers(one: Carried, other: Carried): boolean {
  const keys = new Set(one.keys);
  const asksLater = other.handOver && !(one.handOver && one.at >= other.at);
  return !asksLater && other.keys.every((key) => keys.has(key) || keys.has(key.split(" ")[0] as string));
}

function carryDelivery(to: Addressee, at: string, content: Bytes): Promise<"taken" | "known"> {
  return write(async (transaction) => {
    const store = transaction.objectStore("news");
    if (((await store.get(to.id))?.parcel?.at ?? "") >= at) return "known";
    await store.put({ to, wanted: at, parcel: { at, content } }, to.id);
    return "taken";
  });
}
