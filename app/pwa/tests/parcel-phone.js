// One phone's real parcel code under Node, taking a call on each line of its input. `tests/parcels` drives it.
import "fake-indexeddb/auto";
import { createInterface } from "node:readline";
import { toSections } from "../src/parcels/contents";
import { pack } from "../src/parcels/envelope";
import { Collector, frames } from "../src/parcels/fountain";
import { compressedPoint, makeKey } from "../src/parcels/keys";
import { handOver, receipt, wholeCheckOut } from "../src/parcels/packing";
import { asText, bundle, fromText, ParcelError } from "../src/parcels/pieces";
import { receive } from "../src/parcels/receiving";
import { isStill } from "../src/parcels/showing";
import { convoy, holdsOf } from "../src/resources/teams";
import { isLicence, readLicence, shownName } from "../src/rules/licence";
import { readTag } from "../src/rules/tag";
import { read, write } from "../src/store/database";
import { remember } from "../src/store/drafts";
import { save } from "../src/store/outbox";
import { briefing, load, nowStamp, resource, state, unsent } from "../src/store/state";
import { keepAnswer } from "../src/sync/answer";
import { qrPath } from "../src/ui/qr-path";

// These phones have no signal.
globalThis.fetch = () => Promise.reject(new TypeError("No signal"));
const notes = new Map();
const localStorage = { getItem: (key) => notes.get(key), setItem: (key, value) => notes.set(key, value) };
Object.defineProperty(globalThis, "localStorage", { value: localStorage });

const shown = (packed) => packed && { text: asText(packed.bundled), still: isStill(packed.bundled) };
const forged = async (sections) => asText(bundle([await pack(state.session, sections)]));
const label = () => ({ from: "Forger", at: nowStamp() });

const calls = {
  async newKey() {
    const key = await makeKey();
    return [key, compressedPoint(key)];
  },
  /** Becomes a phone that has just joined. */
  async become(session) {
    notes.clear();
    await write(async (transaction) => {
      for (const store of transaction.objectStoreNames) await transaction.objectStore(store).clear();
      await transaction.objectStore("pass").put(session, "current");
    });
    await load();
  },
  async hear(answer, offset = 0) {
    const sent = { session: state.session, batch: state.unsettled, parcels: [] };
    await write((transaction) => keepAnswer(transaction, sent, answer, offset, false));
    await load();
  },
  save,
  remember,
  unsent,
  stored: (store) => read((transaction) => transaction.objectStore(store).getAll()),
  sees: (id) => ({ ...resource(id), holds: holdsOf(resource(id)) }),
  handOver: async () => shown(await handOver()),
  receipt: async (id) => shown(await receipt(convoy(resource(id)))),
  wholeCheckOut: async (id) => shown(await wholeCheckOut(convoy(resource(id)))),
  packEntries: (entries) => forged(toSections(label(), entries, briefing().declared)),
  packSections: (first, others = {}) =>
    forged(new Map([[0, { ...label(), ...first }], ...Object.entries(others).map(([n, each]) => [Number(n), each])])),
  receive: async (text) => (await receive(fromText(text))).received,
  /** Shows the frames with these numbers, and says how many it took. */
  film(text, numbers) {
    const [textOf, collector] = [frames(fromText(text)), new Collector()];
    for (const [seen, number] of numbers.entries()) {
      const { whole } = collector.add(textOf(number));
      const version = () => (qrPath(textOf(number), { ecc: "L" }).size - 8 - 17) / 4;
      if (whole) return { seen: seen + 1, text: asText(whole), version: version() };
    }
  },
  addFrame: (text) => new Collector().add(text).have,
  readTag: (text) => readTag(text, briefing().issuers, briefing().issuer),
  readLicence: (text) => isLicence(text) && readLicence(text) && shownName(readLicence(text)),
};

async function serve() {
  for await (const line of createInterface({ input: process.stdin })) {
    const [name, ...given] = JSON.parse(line);
    const answer = await (async () => calls[name](...given))().then(
      (value) => ({ value }),
      (error) =>
        error instanceof ParcelError ? { refused: `${error.title}: ${error.message}` } : { crash: error.stack },
    );
    // Escaped, so that no character is taken for the end of the line.
    const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    process.stdout.write(`${JSON.stringify(answer).replace(/[^ -~]/g, escaped)}\n`);
  }
  process.exit();
}

serve();
