/** Changes to the session that leave the phone joined. */

import { type Session, write } from "./database";
import { load, otherTabs } from "./state";

export async function changeSession(changes: Partial<Session>): Promise<void> {
  await write(async (transaction) => {
    const session = await transaction.objectStore("pass").get("current");
    if (session) await transaction.objectStore("pass").put({ ...session, ...changes }, "current");
  });
  await load({ records: [], holders: [] });
  otherTabs.postMessage("changed");
}
