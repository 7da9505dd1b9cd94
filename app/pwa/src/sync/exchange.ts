/** Sends the outbox and pulls what changed. The page and the service worker both run this, one at a time. */

import { base64 } from "@scure/base";
import { compressedPoint, makeKey } from "../parcels/keys";
import { UNNAMED } from "../rules/shapes";
import { stamp } from "../rules/times";
import {
  countIn,
  entriesIn,
  parcelsIn,
  type Queued,
  read,
  type Session,
  type Transaction,
  wipe,
  withItsLists,
  write,
} from "../store/database";
import { keepAnswer, READS, receiptFor, type Sent } from "./answer";
import { asSentList, nextListBatch } from "./gate-lists";
import { patchedRecords } from "./patches";
import { sendPhotos } from "./photos";
import { post, SyncError } from "./request";
import type { Answer } from "./shapes";

const BATCH_ENTRIES = 200;
const BATCH_PARCELS = 20;
const BATCH_CHARACTERS = 250_000;
const PAGE_RECORDS = 500;
/** A link that brought a page this quickly gets longer ones, since each costs a round trip, a flush and a redraw. */
// Longer still would cost the server too much memory.
const QUICK = { ms: 1500, records: 1250 };

/** Halves after a failure and doubles after a success, so that a thin link still gets something through. */
let share = 1;

export const oneAtATime = <T>(work: () => Promise<T>): Promise<T> => navigator.locks.request("muster-sync", work);

/** Goes on until nothing waits and nothing is left to pull. `stored` hears of each answer once it is on disk. */
export function exchange(stored: (answer: Answer) => Promise<void> | void): Promise<void> {
  return oneAtATime(async () => {
    await ensureKey();
    let doubtful = await hasUnsettled();
    let page = PAGE_RECORDS;
    let takesPatches = true;
    for (let more = true; more; ) {
      const next = await read(nextBatch);
      if (!next) return;
      const began = Date.now();
      const { outgoing, answer, offset, full } = await sendOrPoll(next, { page, takesPatches });
      if (!(await applyPatches(answer))) {
        // None of that answer is kept. The same batch goes again, and the server stores it only once.
        if (!takesPatches) throw new SyncError("server_error");
        takesPatches = false;
        continue;
      }
      // Between two pages, a cursor does not say which copy of a record this phone has.
      takesPatches = !answer.more;
      page = answer.more && Date.now() - began < QUICK.ms ? QUICK.records : PAGE_RECORDS;
      more = await write(async (transaction) => {
        if (!answer.more) await forgetGlimpses(transaction);
        return keepAnswer(transaction, outgoing, answer, offset, doubtful);
      });
      doubtful &&= answer.more;
      if (answer.revoked && !more) {
        // The server now has every entry, held for review.
        await sendPhotos().catch(() => {});
        await write(wipe);
      }
      await stored(answer);
      if (full && !answer.more) throw full;
    }
  });
}

/** Adds the patched records to the answer's own. False if a patch does not fit this phone's copy. */
async function applyPatches(answer: Answer): Promise<boolean> {
  const { patches } = answer;
  if (!patches) return true;
  const records = await read((transaction) => patchedRecords(transaction, patches));
  if (records) answer.records.push(...records);
  return Boolean(records);
}

/** How far this phone has come through the server's logs. */
export const reached = (session: Session) => ({
  // What an older app pulled may lack steps that it would have misread, so all is pulled again once.
  cursor: session.reads === READS ? session.cursor : null,
  reads: READS,
  roster_cursor: session.rosterCursor,
  briefing: session.briefing.version,
  epoch: session.epoch ?? null,
});

/** What this phone has, and so what it asks for. */
export const asked = (session: Session) => ({
  ...reached(session),
  action_plan: session.actionPlan?.version ?? null,
  people: session.people?.version ?? null,
});

/** A session from before there were parcels has none. */
async function ensureKey(): Promise<void> {
  const current = (transaction: Transaction | Transaction<"readonly">) =>
    transaction.objectStore("pass").get("current");
  const found = await read(current);
  if (!found || found.key) return;
  const key = await makeKey();
  await write(async (transaction) => {
    const session = await current(transaction);
    if (session) await transaction.objectStore("pass").put({ ...session, key }, "current");
  });
}

/** The server has checked them, and the cursor now covers them. */
async function forgetGlimpses(transaction: Transaction): Promise<void> {
  const session = await transaction.objectStore("pass").get("current");
  if (session?.glimpsed) await transaction.objectStore("pass").put({ ...session, glimpsed: undefined }, "current");
}

/** Whether an earlier exchange broke off. A restore since then could have lost entries beyond the cursor. */
function hasUnsettled(): Promise<boolean> {
  return read(async (transaction) => {
    const session = await transaction.objectStore("pass").get("current");
    for (const owner of await withItsLists(transaction, session?.briefing.incident.id ?? ""))
      if (await countIn(transaction, owner, "sent")) return true;
    return false;
  });
}

interface Outgoing extends Sent {
  /** Entries and parcels that will still wait once this batch is in. */
  behind: number;
}

async function nextBatch(transaction: Transaction<"readonly">): Promise<Outgoing | undefined> {
  const session = await transaction.objectStore("pass").get("current");
  if (!session) return undefined;
  const incident = session.briefing.incident.id;
  const entries = await entriesIn(transaction, incident, "waiting", Math.ceil(BATCH_ENTRIES * share));
  const carried = await parcelsIn(transaction, incident, "waiting", Math.ceil(BATCH_PARCELS * share));
  const batch = fitting(entries, (entry) => JSON.stringify(entry).length);
  const parcels = fitting(carried, ({ content }) => content.length);
  const ofAList = await nextListBatch(transaction, session, Math.ceil(BATCH_ENTRIES * share));
  let waiting = 0;
  for (const owner of await withItsLists(transaction, incident))
    waiting += await countIn(transaction, owner, "waiting");
  return { session, batch, parcels, ofAList, behind: Math.max(0, waiting - sizeOf({ batch, parcels, ofAList })) };
}

const sizeOf = ({ batch, parcels, ofAList }: Omit<Sent, "session">) =>
  batch.length + parcels.length + (ofAList?.entries.length ?? 0);

function fitting<T>(candidates: T[], lengthOf: (each: T) => number): T[] {
  let size = 0;
  return candidates.filter((each, position) => {
    size += lengthOf(each);
    return position === 0 || size <= BATCH_CHARACTERS * share;
  });
}

interface Wanted {
  /** The most records in one answer. */
  page: number;
  takesPatches: boolean;
}

/** A server whose disk is full takes nothing, but still has news. So the phone asks again, and keeps its batch. */
async function sendOrPoll(outgoing: Outgoing, wanted: Wanted) {
  const size = sizeOf(outgoing);
  try {
    return { outgoing, full: undefined, ...(await send(outgoing, wanted)) };
  } catch (error) {
    const isFull = error instanceof SyncError && error.problem === "server_full";
    if (!isFull || !size) throw error;
    const poll: Outgoing = { ...outgoing, batch: [], parcels: [], ofAList: undefined, behind: outgoing.behind + size };
    return { outgoing: poll, full: error, ...(await send(poll, wanted)) };
  }
}

/** The name goes too, for a server that has lost the check-in. */
function asSent({ id, kind, subject, at, clock, by, data, label }: Queued) {
  return { id, kind, subject, at, clock, by, data, subject_name: label === UNNAMED ? undefined : label };
}

async function send({ session, batch, parcels, ofAList, behind }: Outgoing, { page, takesPatches }: Wanted) {
  const body = {
    entries: batch.map(asSent),
    parcels: parcels.map(({ id, content }) => ({ id, content: base64.encode(content) })),
    gate_list: ofAList && asSentList(ofAList),
    ...asked(session),
    glimpsed: session.glimpsed,
    patches: takesPatches,
    key: session.key && compressedPoint(session.key),
    limit: Math.ceil(page * share),
    waiting: behind,
    name: session.user,
    self_check: session.selfCheck,
    clock: stamp(Date.now()),
  };
  try {
    const reply = await post<Answer>("sync", body, session);
    const { answer } = reply;
    if (!Array.isArray(answer.receipts) || !Array.isArray(answer.records)) throw new SyncError("login_page");
    const answered =
      batch.some((entry) => receiptFor(entry, answer.receipts)) ||
      parcels.some((each) => receiptFor(each, answer.parcels)) ||
      ofAList?.entries.some((entry) => receiptFor(entry, answer.list_receipts));
    if (sizeOf({ batch, parcels, ofAList }) && !answered) throw new SyncError("server_error");
    share = Math.min(1, share * 2);
    return reply;
  } catch (error) {
    share = Math.max(1 / 256, share / 2);
    throw error;
  }
}
