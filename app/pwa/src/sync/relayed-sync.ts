/** A runner fetches the server's answer to a cut-off phone, and that phone takes it as if it had synced. */

import { base64 } from "@scure/base";
import type { Bytes } from "../parcels/pieces";
import type { Addressee } from "../parcels/shapes";
import type { Values } from "../rules/shapes";
import { instant } from "../rules/times";
import { type Errand, entriesIn, type Pass, restand, write } from "../store/database";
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

export interface News {
  /** What the server took this phone to have. */
  asked: Values;
  answer: Answer;
}

/** False if this phone has heard from the server since. */
export function takeNews({ asked, answer }: News): Promise<boolean> {
  // A call into the void would keep the lock until it timed out.
  abandonCalls();
  return oneAtATime(() =>
    write(async (transaction) => {
      const pass = await transaction.objectStore("pass").get("current");
      if (!pass || answer.now <= (pass.heard ?? "")) return false;
      const incident = pass.briefing.incident.id;
      // Without this phone's own cursor the server cannot tell what it lacks, so the next sync must still ask.
      const exact = answer.reset || Object.entries(reached(pass)).every(([name, value]) => asked[name] === value);
      if (answer.reset) await sendAllAgain(transaction, incident);
      if (exact) await restand(transaction, incident, "sent", "waiting");
      const named = new Set(answer.receipts.map(({ id }) => id));
      const batch = (await entriesIn(transaction, incident, "waiting")).filter(({ id }) => named.has(id));
      const sent = { pass, batch, parcels: [] };
      await (exact
        ? keepAnswer(transaction, sent, answer, pass.offset, false)
        : keepContents(transaction, sent, answer, { glimpsed: glimpses(pass, answer) }));
      return true;
    }),
  );
}

/** Later news from a shorter log may have put older records in the place of newer. */
function glimpses({ cursor, glimpsed = [] }: Pass, answer: Answer): string[] {
  const length = (each: string | null) => Number.parseInt(each ?? "0", 10);
  const shorter = [cursor, ...glimpsed].some((each) => length(each) > length(answer.cursor));
  const all = [...new Set([...glimpsed, answer.cursor ?? []].flat())];
  return shorter || all.length > GLIMPSES_LIMIT ? [START_OVER] : all;
}

export async function addressees(): Promise<(Addressee & { heard: string })[]> {
  return (await post<{ phones: (Addressee & { heard: string })[]; now: string }>("news", {}, state.pass)).answer.phones;
}

export async function fetchNews(to: Addressee, wanted = nowStamp()): Promise<void> {
  const { answer } = await post<{ parcel: string; to: Addressee; now: string }>(`news/${to.id}`, {}, state.pass);
  const parcel = { at: answer.now, content: base64.decode(answer.parcel) as Bytes };
  await write((transaction) => transaction.objectStore("news").put({ to: answer.to, wanted, parcel }, to.id));
  await load({ records: [], holders: [] });
}

export async function dropNews(to: Addressee): Promise<void> {
  await write((transaction) => transaction.objectStore("news").delete(to.id));
  await load({ records: [], holders: [] });
}

/** After each sync. A failure here is no failure of the sync, and the next one tries again. */
export function refreshNews(): Promise<void> {
  const age = (at: string) => now() - instant(at);
  const due = ({ parcel, wanted }: Errand) => !parcel || (age(parcel.at) > REFRESH_MS && age(wanted) < WANTED_MS);
  return navigator.locks.request("muster-news", { ifAvailable: true }, async (lock) => {
    for (const { to, wanted } of lock ? state.errands.filter(due) : []) {
      await fetchNews(to, wanted).catch(async (error) => {
        if (error instanceof SyncError && error.status === 404) await dropNews(to);
      });
    }
  });
}
