/** Signing out. The lists go; this phone's own entries stay, and are sent if it joins that incident again. */

import { forgetIncident, write } from "../store/database";
import { remember } from "../store/drafts";
import { load, otherTabs, state, unsent } from "../store/state";
import { oneAtATime } from "./exchange";
import { abandonCalls, post } from "./request";

export async function signOut(): Promise<void> {
  const { session } = state;
  const waiting = unsent();
  abandonCalls();
  await oneAtATime(() => write(forgetIncident));
  remember("server", session?.server);
  // If the server cannot be told, the desk goes on showing this phone as not heard from.
  post("leave", { waiting }, session).catch(() => {});
  await load();
  otherTabs.postMessage("changed");
}
