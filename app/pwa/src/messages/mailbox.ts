/** The messages that were pulled, with this phone's own unsent ones on top, and where each has got to. */

import type { Kind } from "../rules/names";
import { text } from "../rules/shapes";
import type { Queued } from "../store/database";
import { recall, remember } from "../store/drafts";
import { briefing, changed, state } from "../store/state";
import { roleLabel, when } from "../ui/words";
import type { Message } from "./shapes";

export interface Progress {
  tone: "good" | "info" | "warn" | "bad";
  words: string;
  detail: string;
}

const joined = (...parts: unknown[]) => parts.filter(Boolean).join(", ");
const queued = (kind: Kind) => [...state.unsettled, ...state.held].filter((entry) => entry.kind === kind);
export const messageFields = (kind: Kind) => briefing().messages?.kinds[kind]?.fields ?? [];

/** Newest first. */
export function mailbox(): Message[] {
  const pulled = new Set(state.messages.map(({ id }) => id));
  const unsent = queued("message_sent").filter(({ subject }) => !pulled.has(subject));
  return [...state.messages, ...unsent.map(asMessage)].map(withOwnReplies).sort((a, b) => (a.at < b.at ? 1 : -1));
}

function asMessage({ subject: id, at, by, data }: Queued): Message {
  return {
    id,
    at,
    to: joined(data.to_name, roleLabel(text(data.to))),
    from: joined(by, data.position),
    subject: text(data.subject),
    message: text(data.message),
    approved: joined(data.approved_by, data.approved_title),
    mine: true,
    dealt_with: false,
    delivered: [],
    replies: [],
  };
}

function withOwnReplies(message: Message): Message {
  const own = queued("message_replied")
    .filter(({ id, subject }) => subject === message.id && !message.replies.some((reply) => reply.id === id))
    .map(({ id, at, by, data }) => ({ id, at, from: joined(by, data.position), reply: text(data.reply) }));
  return { ...message, replies: [...message.replies, ...own] };
}

/** Of an entry that the server has not taken. */
function stuck(entry?: Queued): Progress | undefined {
  if (entry?.standing === "held") return { tone: "bad", words: "Held at the desk", detail: text(entry.reason) };
  if (entry?.standing !== "waiting") return undefined;
  const detail = entry.handed ? `Handed to ${entry.handed.to}, and not confirmed yet.` : "It has not been sent yet.";
  return { tone: "warn", words: "Saved on this phone", detail };
}

const replyProgress = (id: string) => stuck(queued("message_replied").find((entry) => entry.id === id));

export function progress(message: Message): Progress {
  const { id, mine, delivered, replies } = message;
  const [reply, unsent] = [replies.at(-1), replies.map((each) => replyProgress(each.id)).find(Boolean)];
  if (unsent) return { ...unsent, words: `Reply: ${unsent.words.toLowerCase()}` };
  if (reply) return { tone: "good", words: "Replied", detail: `By ${reply.from}, ${when(reply.at)}.` };
  if (!mine) return { tone: "warn", words: "No reply yet", detail: "" };
  const reached = delivered.map(({ by, at }) => `${by}, ${when(at)}`).join("; ");
  if (reached) return { tone: "info", words: "Delivered", detail: `To ${reached}. It may not have been read.` };
  const atTheServer = { tone: "warn", words: "At the server", detail: "No word yet that anyone has it." } as const;
  return stuck(queued("message_sent").find(({ subject }) => subject === id)) ?? atTheServer;
}

/** How many of its parts call for this phone: the message if it is an addressee, the replies if it is the sender. */
const calls = ({ mine, dealt_with, replies }: Message) => (mine ? replies.length : Number(!dealt_with));
export const isUnread = (message: Message) => calls(message) > (recall<number>(`read:${message.id}`) ?? 0);

export function markRead(message: Message): void {
  if (!isUnread(message)) return;
  remember(`read:${message.id}`, calls(message));
  changed();
}
