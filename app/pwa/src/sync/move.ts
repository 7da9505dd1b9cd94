/** Points this installed app at the server's new address. Everything on the phone stays where it is. */

import { verifies } from "../rules/tag";
import { changeSession } from "../store/session";
import { briefing } from "../store/state";
import { announce } from "../ui/notice";
import { abandonCalls } from "./request";
import { syncNow } from "./schedule";

/** False if the code is not a new address at all. */
export async function moveTo(scanned: string): Promise<boolean> {
  const [, server, proof] = /^(https:\/\/[^/]+)\/field\/#move=([\w-]{86})$/.exec(scanned.trim()) ?? [];
  if (!server || !proof) return false;
  const signature = Uint8Array.from(atob(proof.replace(/-/g, "+").replace(/_/g, "/")), (letter) =>
    letter.charCodeAt(0),
  );
  const { issuers, issuer } = briefing();
  // The phone is about to send its token there, so its own server must have signed the address.
  if (!(await verifies(issuers[issuer] as string, signature, new TextEncoder().encode(`address:${server}`)))) {
    announce({ tone: "bad", title: "Not this incident's server", detail: "Nothing was changed." });
    return true;
  }
  await changeSession({ server });
  abandonCalls();
  syncNow().then(syncNow);
  announce({ tone: "good", title: "New address saved", detail: server });
  return true;
}
