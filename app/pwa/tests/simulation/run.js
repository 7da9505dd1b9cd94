// Twenty phones in one process, taking a call on each line of its input. `tests/simulation` drives it.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { runStorageOn } from "./storage.js";
import { World } from "./world.js";

const [script, port, seed] = process.argv.slice(2);
const world = new World({ seed, port: Number(port), script: readFileSync(script, "utf8") });
runStorageOn(world.timeline);
let rushed;

const calls = {
  join: (invite) => world.join(invite),
  live: (steps) => world.live(steps),
  wait: (seconds) => world.timeline.pass(seconds * 1000),
  /** Returns while the server is still working on several phones' entries. */
  async rush() {
    for (const phone of world.somePhones(8)) {
      await world.record(phone);
      phone.findSignal();
    }
    await world.timeline.work();
    rushed = world.network.rush();
  },
  tally: () => world.tally,
  rushOver: () => rushed,
  async finish() {
    await world.settle();
    const phones = [];
    for (const phone of world.phones) phones.push(await phone.report());
    return { phones, tally: world.tally, faults: world.faults, seconds: world.timeline.now / 1000 };
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  const [name, ...given] = JSON.parse(line);
  console.log(JSON.stringify((await calls[name](...given)) ?? null));
}
