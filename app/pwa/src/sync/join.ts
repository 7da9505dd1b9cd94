/** Trades an invite for a pass. Entries already on the phone stay on it. */

import { compressedPoint, makeKey } from "../parcels/keys";
import type { Briefing } from "../rules/shapes";
import { forgetIncident, resendPhotos, restand, write } from "../store/database";
import { recall } from "../store/drafts";
import { load, otherTabs, state } from "../store/state";
import { oneAtATime } from "./exchange";
import { post } from "./request";
import { syncNow } from "./schedule";

export async function join(code: string, name: string, invitedTo?: string): Promise<void> {
  // What waits goes out under the pass that wrote it, if that still works.
  await syncNow();
  const server = invitedTo ?? state.pass?.server ?? recall<string>("server");
  const key = await makeKey();
  const { answer, offset } = await post<{ token: string; briefing: Briefing; now: string }>(
    "join",
    { code, name, key: compressedPoint(key) },
    { server },
  );
  const { token, briefing, now: heard } = answer;
  await oneAtATime(() =>
    write(async (transaction) => {
      const pass = { token, server, key, briefing, offset, heard, cursor: null, rosterCursor: null, syncedAt: null };
      // The new roles may see less, or more.
      await forgetIncident(transaction);
      await transaction.objectStore("pass").put(pass, "current");
      // A server that forgot this phone may have forgotten its entries too.
      await restand(transaction, briefing.incident.id, "settled", "waiting");
      await resendPhotos(transaction, briefing.incident.id);
    }),
  );
  await load();
  otherTabs.postMessage("changed");
  navigator.storage?.persist?.();
  syncNow();
}
