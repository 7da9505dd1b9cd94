/** What a parcel's sections hold. Each entry is a row of the first, and the rest hold the private parts of its data. */

import { base32nopad, base64urlnopad } from "@scure/base";
import type { DataName, Kind } from "../rules/names";
import { type Declared, type Entry, type Fields, isOneOf, type Values } from "../rules/shapes";
import { asUuid, digest, fromHex, toHex } from "../rules/tag";
import { EVERYONE, type Opened, SERVER } from "./envelope";
import { type Bytes, ParcelError, utf8 } from "./pieces";
import type { Addressee } from "./shapes";

export const TO_FOLLOW = "to_follow";
/** Even if this phone's briefing has not declared them: without its purpose, an arrival inspection clears a release. */
const OPEN_TO_ALL = new Set([TO_FOLLOW, "purpose" satisfies DataName]);
const ENTRIES_LIMIT = 1000;

export interface Label {
  /** Who had the phone. Empty for the server. */
  from: string;
  at: string;
  /** Enough to name each subject, and its team, on a phone that has never heard of it. */
  about?: Record<string, Fields>;
  /** In a hand-over: what its phone would ask of the server. */
  asked?: Values;
  /** In the server's answer to that. */
  to?: Addressee;
}

const shortId = (id: string) => base64urlnopad.encode(fromHex(id));
const longId = (short: string) => asUuid(base64urlnopad.decode(short) as Bytes);
const rekeyed = <T>(values: Record<string, T>, key: (id: string) => string) =>
  Object.fromEntries(Object.entries(values).map(([id, value]) => [key(id), value]));

/** Without its drawn signatures, which follow by sync. `app/rules/engine/abridging.py` does the same. */
export async function abridged(entry: Entry, declared: Declared): Promise<Entry> {
  const fields = declared.kinds[entry.kind]?.fields ?? [];
  const drawn = fields.filter(({ name, shape }) => shape === "signature" && entry.data[name]).map(({ name }) => name);
  if (!drawn.length) return entry;
  const follows = toHex(await digest(drawn.map((name) => `${name}=${entry.data[name]}`).join(";"))).slice(0, 16);
  const rest = Object.entries(entry.data).filter(([name]) => !isOneOf(name, ...drawn));
  return { ...entry, data: { ...Object.fromEntries(rest), [TO_FOLLOW]: follows } };
}

export function toSections(label: Label, entries: Entry[], declared: Declared): Map<number, unknown> {
  const parts = new Map<number, Values[]>([[EVERYONE, entries.map(() => ({}))]]);
  for (const [position, entry] of entries.entries()) {
    const fields = declared.kinds[entry.kind]?.fields ?? [];
    for (const [name, value] of Object.entries(entry.data)) {
      const audience = OPEN_TO_ALL.has(name)
        ? EVERYONE
        : (fields.find((each) => each.name === name)?.audience ?? SERVER);
      const section = parts.get(audience) ?? entries.map((): Values => ({}));
      parts.set(audience, section);
      (section[position] as Values)[name] = name === ("tag" satisfies DataName) ? shortTag(entry) : value;
    }
  }
  const rows = entries.map(({ id, kind, subject, at, by }, position) => {
    return [shortId(id), kind, shortId(subject), at, by, parts.get(EVERYONE)?.[position]];
  });
  const about = label.about && rekeyed(label.about, shortId);
  return new Map<number, unknown>([...parts, [EVERYONE, { ...label, entries: rows, about }]]);
}

/** A tag repeats its holder's id and name. Without them, a check-in takes a quarter less room. */
function shortTag({ subject, data: { tag, name } }: Entry): unknown {
  try {
    const text = tag as string;
    const whole = toHex(base32nopad.decode(text.slice(4)) as Bytes);
    const [id, named] = [toHex(fromHex(subject)), toHex(utf8(name as string))];
    const around = new RegExp(`^((?:..)*?)${id}((?:..)*?)${named}(.*)$`).exec(whole)?.slice(1);
    return around && typeof name === "string"
      ? [text.slice(0, 4), ...around.map((part) => base64urlnopad.encode(fromHex(part)))]
      : tag;
  } catch {
    return tag;
  }
}

/** The entries have only the data that this phone's roles may read. */
export async function fromSections(opened: Opened): Promise<Label & { entries: Entry[] }> {
  const label = (await opened.read(EVERYONE)) as Label & { entries?: unknown[][] };
  const readable = opened.readable.filter((audience) => audience !== EVERYONE);
  const parts = (await Promise.all(readable.map(opened.read))) as Values[][];
  try {
    const entries = (label.entries ?? []).map(([id, kind, subject, at, by, shown], position) => ({
      id: longId(id as string),
      kind: String(kind) as Kind,
      subject: longId(subject as string),
      at: String(at),
      by: String(by),
      data: Object.fromEntries(
        [...parts.map((part) => part[position]), shown].flatMap((part) => Object.entries(part as Values)),
      ),
    }));
    if (entries.length > ENTRIES_LIMIT) throw new ParcelError();
    const said = { from: String(label.from).slice(0, 200), at: String(label.at) };
    return { ...label, ...said, entries, about: rekeyed(label.about ?? {}, longId) };
  } catch {
    throw new ParcelError();
  }
}
