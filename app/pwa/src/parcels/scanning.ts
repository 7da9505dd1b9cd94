/** What a scan of a parcel's code does on any screen, and what the phone says of it. */

import { announce, type Notice, shown } from "../notice";
import { go, route } from "../route";
import { SAFETY_ITEMS } from "../rules/progress";
import { type Entry, nameOf, text } from "../rules/shapes";
import { changed, resource } from "../store/state";
import { syncSoon } from "../sync/schedule";
import { kindLabel, plural, roleLabel, when } from "../words";
import { Collector, FRAME_PREFIX } from "./fountain";
import { type Bytes, fromText, ParcelError } from "./pieces";
import { type Received, receive } from "./receiving";

/** A code that has just been taken is still in view when the next screen's camera starts. */
const STILL_IN_VIEW_MS = 5000;
const collector = new Collector();
const justTaken = { text: "", at: 0 };

/** The resource that the latest receipt was about. */
export const latest: { subject?: string } = {};

export const isParcelCode = (scanned: string) => /^\s*MU[PF]:/i.test(scanned);

export async function scanParcel(scanned: string): Promise<void> {
  if (scanned === justTaken.text && Date.now() - justTaken.at < STILL_IN_VIEW_MS) return;
  try {
    const bundled = scanned.trim().toUpperCase().startsWith(FRAME_PREFIX) ? collect(scanned) : fromText(scanned);
    if (!bundled) return;
    const { received, refused } = await receive(bundled);
    Object.assign(justTaken, { text: scanned, at: Date.now() });
    syncSoon();
    latest.subject = received.find(({ kind, subject }) => kind === "receipt" && subject)?.subject;
    if (received.some(({ kind }) => kind !== "receipt")) latest.subject = undefined;
    if (latest.subject && route()[0] !== "receive") go("receive");
    const notice = said(received);
    const lost = `${plural(refused.length, "part")} of it could not be read: ${refused[0]?.message}`;
    announce(refused.length ? { ...notice, tone: "bad", detail: lost } : notice);
  } catch (error) {
    collector.forget();
    const unsaved = {
      title: "Not saved",
      message: "This phone could not store it. Free some space, and scan it again.",
    };
    const { title, message } = error instanceof ParcelError ? error : unsaved;
    announce({ tone: "bad", title, detail: message });
  }
}

/** Notepad may have saved it as UTF-16. */
export async function readParcelFile(file: Blob): Promise<void> {
  const bytes = new Uint8Array(await file.slice(0, 10_000_000).arrayBuffer());
  await scanParcel(new TextDecoder(["utf-16be", "utf-16le"][(bytes[0] ?? 0) - 0xfe] ?? "utf-8").decode(bytes));
}

function collect(frame: string): Bytes | undefined {
  const { have, need, whole } = collector.add(frame);
  if (have < need) {
    shown.notice = { tone: "info", title: "Reading: hold it in view", progress: [have, need] };
    changed();
  }
  return whole;
}

function said(received: Received[]): Notice {
  const [first] = received as [Received];
  const revoked = received.find(({ outcome }) => outcome === "revoked");
  if (revoked) {
    const detail = "Its entries count for nothing here. They are held for the desk to review.";
    return { tone: "bad", title: "From a revoked phone", name: revoked.from, detail };
  }
  if (first.kind === "news") return ofNews(first);
  if (first.kind === "receipt") return ofReceipts(received);
  const count = plural(
    received.reduce((sum, each) => sum + each.count, 0),
    "entry",
    "entries",
  );
  const detail = "This phone sends them at its next sync, and fetches the latest records to take back.";
  return { tone: "good", title: `You have all ${count}`, name: `From ${first.from}`, detail };
}

function ofNews({ to, at, outcome, partial }: Received): Notice {
  if (to) {
    const detail = "Show them there from Sync, “Take records to a phone”.";
    return { tone: "good", title: `Records as of ${when(at)}`, name: `For ${to.name}`, detail };
  }
  if (outcome === "known") return { tone: "info", title: "Nothing newer", detail: `Those are as of ${when(at)}.` };
  return partial
    ? { tone: "warn", title: "Part of the records", detail: "Hand over again, and the runner can bring the rest." }
    : { tone: "good", title: `Records as of ${when(at)}` };
}

const isFailure = ({ kind, data }: Entry) =>
  kind === "inspected" && (data.failed as number[]).some((item) => SAFETY_ITEMS.includes(item));

function stepWords(entry: Entry): string {
  if (entry.kind === "signed_off") return `${roleLabel(text(entry.data.unit))} signed`;
  if (entry.kind === "sign_refused") return `${roleLabel(text(entry.data.unit))} refused`;
  if (entry.kind === "inspected") return isFailure(entry) ? "Failed inspection" : "Passed inspection";
  return entry.kind === "struck" ? "A step was taken back" : kindLabel(entry.kind);
}

/** It says what the code brought. Only the task list says what still holds the resource. */
function ofReceipts(received: Received[]): Notice {
  const name = latest.subject && nameOf(resource(latest.subject));
  const fresh = received.filter(({ outcome }) => outcome === "taken");
  const entries = fresh.flatMap((each) => each.entries).sort((a, b) => (a.at < b.at ? -1 : 1));
  const newest = entries.findLast(({ kind }) => kind !== "rules_applied");
  if (!fresh.length) return { tone: "info", title: "Already on this phone", name };
  if (!newest) return { tone: "warn", title: "Nothing in it counts", detail: "It goes to the desk to review." };
  const bad = isFailure(newest) || ["sign_refused", "struck", "kept_back"].includes(newest.kind);
  const detail = [newest.by, when(newest.at)].filter(Boolean).join(", ");
  return { tone: bad ? "warn" : "good", title: stepWords(newest), name, detail };
}
