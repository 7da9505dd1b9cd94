/** Stores the messages in an answer. The page and the service worker both run this. */

import { instant, stamp } from "../rules/times";
import type { Session, Transaction } from "../store/database";
import type { Answer } from "../sync/shapes";

/** Word of delivery is queued in the transaction that stores the message, so it is never sent for one that was lost. */
export async function keepMessages(transaction: Transaction, session: Session, answer: Answer): Promise<void> {
  const [messages, entries] = [transaction.objectStore("messages"), transaction.objectStore("entries")];
  if (answer.reset) await messages.clear();
  for (const message of answer.messages ?? []) {
    await messages.put(message);
    if (message.mine || message.dealt_with || (await entries.index("subject").count(message.id))) continue;
    await entries.put({
      id: crypto.randomUUID(),
      kind: "message_delivered",
      subject: message.id,
      // An answer that a runner brought may be hours old.
      at: stamp(Math.max(Date.now() + session.offset, instant(answer.now))),
      by: session.user ?? session.briefing.name,
      data: {},
      label: message.subject,
      incident: session.briefing.incident.id,
      standing: "waiting",
    });
  }
}
