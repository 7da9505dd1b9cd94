// What people carry between phones that have no signal.

/** A phone's queue passes through two or three others, and only the last has signal. */
export async function relay(world) {
  const chain = world.somePhones(world.chance.between(3, 4));
  for (const phone of chain) phone.hasSignal = false;
  await world.record(chain[0]);
  for (const [hop, to] of chain.slice(1).entries()) await handOver(world, chain[hop], to);
  chain.at(-1).findSignal();
}

/** A runner takes a gate's queue in. Unless a mishap stops it, it then holds the server's answer for `deliver`. */
export async function run(world) {
  const [gate, runner] = world.somePhones(2);
  gate.hasSignal = false;
  await world.record(gate);
  await handOver(world, gate, runner);
  runner.findSignal();
  await world.timeline.pass(1000);
  if (world.chance.between(0, 2)) await deliver(world, runner);
}

/** However old the news is by now, even from before a restore. */
export async function deliver(world, runner = world.chance.pick(world.phones)) {
  for (const { to, parcel } of await runner.stored("news")) {
    const gate = world.phones.find(({ id }) => id === to.id);
    const [relayed] = parcel ? await show(world, runner.app.bundle([parcel.content]), gate) : [];
    if (relayed?.outcome === "taken") world.count("news taken from a runner");
  }
}

/** A unit's receipt, or all that a phone knows of a check-out. Drawn signatures stay behind. */
export async function showCheckOut(world) {
  const [signer] = world.somePhones(1, ({ saved }) => saved.at(-1)?.kind === "signed_off");
  if (!signer) return;
  const [to] = world.somePhones(1, (phone) => phone !== signer);
  signer.hasSignal = false;
  await world.record(signer);
  const pack = world.chance.pick(["receipt", "wholeCheckOut"]);
  const packed = await signer.do((app) => {
    const about = app.state.resources.get(signer.saved.at(-1).subject);
    return about && app[pack]([about]);
  });
  if (packed && (await show(world, packed.bundled, to)).length) world.count("check-out shown");
}

async function handOver(world, from, to) {
  const packed = await from.do((app) => app.handOver());
  if (!packed) return;
  await show(world, packed.bundled, to);
  await from.do((app) => app.noteHanded(packed.entries, to.name));
  const carried = new Set((await from.stored("parcels")).map(({ id }) => id));
  for (const { id, standing, keys } of await to.stored("parcels"))
    if (carried.has(id) && standing === "waiting" && keys.length) world.secondHand.add(`${to.name} ${id}`);
}

/** Every bundle here is sound, so a refusal is a fault. */
async function show(world, bundled, to) {
  const refusal = (error) => (error.title ? { refused: [error] } : Promise.reject(error));
  const { received = [], refused = [] } = (await to.do((app) => app.receive(bundled).catch(refusal))) ?? {};
  for (const { title } of refused) world.faults.push(`${to.name} refused a sound parcel: ${title}`);
  return received;
}
