/** A runner fetches the server's answer to a cut-off phone, and that phone takes it as if it had synced. */

import { base64 } from "@scure/base";
import type { Bytes } from "../parcels/pieces";
import type { Addressee } from "../parcels/shapes";
import type { Values } from "../rules/shapes";
import { instant } from "../rules/times";
import { changeStatus, type Delivery, entriesIn, type Session, write } from "../store/database";
import { load, now, nowStamp, state } from "../store/state";
import { keepAnswer, keepContents, sendAllAgain } from "./answer";
import { oneAtATime, reached } from "./exchange";
import { abandonCalls, post, SyncError } from "./request";
import type { Answer } from "./shapes";

/** While the runner has coverage, what it carries is kept this fresh, for this long. */
const REFRESH_MS = 60_000;
const WANTED_MS = 12 * 3_600_000;
const GLIMPSES_LIMIT = 50;
/** No server knows this cursor, so each answers it with `reset`. */
const START_OVER = "restored";

/** A sync that a runner carries by hand. Its route, its store and its lock are called `news`. */
export interface RelayedSync {
  /** What the server took this phone to have. */
  asked: Values;
  answer: Answer;
}

/** False if this phone has heard from the server since. */
export function takeRelayedSync({ asked, answer }: RelayedSync): Promise<boolean> {
  // A call into the void would keep the lock until it timed out.
  abandonCalls();
  return oneAtATime(() =>
    write(async (transaction) => {
      const session = await transaction.objectStore("pass").get("current");
      if (!session || !isNewer(answer, session)) return false;
      const incident = session.briefing.incident.id;
      // Without this phone's own cursor the server cannot tell what it lacks, so the next sync must still ask.
      const exact = answer.reset || Object.entries(reached(session)).every(([name, value]) => asked[name] === value);
      if (answer.reset) await sendAllAgain(transaction, incident);
      if (exact) await changeStatus(transaction, incident, "sent", "waiting");
      const named = new Set(answer.receipts.map(({ id }) => id));
      const batch = (await entriesIn(transaction, incident, "waiting")).filter(({ id }) => named.has(id));
      const sent = { session, batch, parcels: [] };
      await (exact
        ? keepAnswer(transaction, sent, answer, session.offset, false)
        : keepContents(transaction, sent, answer, { glimpsed: glimpses(session, answer) }));
      return true;
    }),
  );
}

/** Whether the server gave this answer after the last that the phone heard, even if its clock went back between. */
function isNewer(answer: Answer, { heard, setBack = 0 }: Session): boolean {
  if (!heard) return true;
  const wentBack = (answer.clock_set_back ?? 0) - setBack;
  // A restored server may have forgotten a set-back.
  if (wentBack === 0 || answer.reset) return answer.now > heard;
  return wentBack > 0;
}

/** A later answer from a shorter log may have put older records in the place of newer. */
function glimpses({ cursor, glimpsed = [] }: Session, answer: Answer): string[] {
  const length = (each: string | null) => Number.parseInt(each ?? "0", 10);
  const shorter = [cursor, ...glimpsed].some((each) => length(each) > length(answer.cursor));
  const all = [...new Set([...glimpsed, answer.cursor ?? []].flat())];
  return shorter || all.length > GLIMPSES_LIMIT ? [START_OVER] : all;
}

export async function addressees(): Promise<(Addressee & { heard: string })[]> {
  return (await post<{ phones: (Addressee & { heard: string })[]; now: string }>("news", {}, state.session)).answer
    .phones;
}

export async function fetchDelivery(to: Addressee, wanted = nowStamp()): Promise<void> {
  const { answer } = await post<{ parcel: string; to: Addressee; now: string }>(`news/${to.id}`, {}, state.session);
  const parcel = { at: answer.now, content: base64.decode(answer.parcel) as Bytes };
  await write((transaction) => transaction.objectStore("news").put({ to: answer.to, wanted, parcel }, to.id));
  await load({ records: [], holders: [] });
}

export async function dropDelivery(to: Addressee): Promise<void> {
  await write((transaction) => transaction.objectStore("news").delete(to.id));
  await load({ records: [], holders: [] });
}

/** After each sync. A failure here is no failure of the sync, and the next one tries again. */
export function refreshDeliveries(): Promise<void> {
  const age = (at: string) => now() - instant(at);
  const due = ({ parcel, wanted }: Delivery) => !parcel || (age(parcel.at) > REFRESH_MS && age(wanted) < WANTED_MS);
  return navigator.locks.request("muster-news", { ifAvailable: true }, async (lock) => {
    for (const { to, wanted } of lock ? state.deliveries.filter(due) : []) {
      await fetchDelivery(to, wanted).catch(async (error) => {
        if (error instanceof SyncError && error.status === 404) await dropDelivery(to);
      });
    }
  });
}
