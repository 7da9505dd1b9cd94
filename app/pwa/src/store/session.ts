/** Changes to the pass that leave the phone joined. */

import { type Pass, write } from "./database";
import { load, otherTabs } from "./state";

export async function changePass(changes: Partial<Pass>): Promise<void> {
  await write(async (transaction) => {
    const pass = await transaction.objectStore("pass").get("current");
    if (pass) await transaction.objectStore("pass").put({ ...pass, ...changes }, "current");
  });
  await load({ records: [], holders: [] });
  otherTabs.postMessage("changed");
}
