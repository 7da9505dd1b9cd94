// What lies between the phones and the server. Each request is dealt a fate.
import { request as httpRequest } from "node:http";
import { text } from "node:stream/consumers";

const FATES = { arrive: 14, drop: 2, repeat: 2, overtake: 2, delay: 2, loseReply: 2, loginPage: 1, killApp: 1 };
const LOGIN_PAGE = { status: 200, body: "<!doctype html><title>Camp Wi-Fi</title><form>Accept the terms</form>" };
const TRIP_MS = 50;
/** Longer than a phone waits. */
const LONGEST_DELAY_MS = 40_000;

export class Network {
  calm = false;
  /** Requests on their way, and whether any answer has brought or confirmed something. */
  travelling = new Set();
  busy = false;
  made = 0;
  newestArrived = new Map();

  constructor(world, port) {
    Object.assign(this, { world, port, timeline: world.timeline, chance: world.chance.of("network") });
    this.fate = this.chance.deck(FATES);
  }

  fetch(phone, path, { method, headers, body, signal }) {
    return new Promise((resolve, reject) => {
      const fail = () => reject(new TypeError("Failed to fetch"));
      const answer = (reply) =>
        reply ? resolve({ status: reply.status, ok: reply.status < 300, text: async () => reply.body }) : fail();
      signal.addEventListener("abort", fail);
      const call = { phone, path, method, headers, body, number: this.made++, answer, fail };
      if (phone.hasSignal) this[this.calm ? "arrive" : this.fate()](call);
      else fail();
    });
  }

  arrive(call) {
    this.travel(call, TRIP_MS, call.answer);
  }

  /** The phone hears of it at once, or only by its own timeout. */
  drop(call) {
    this.world.count("request dropped");
    if (this.chance.between(0, 3)) call.fail();
  }

  /** Two copies race each other into the server, and a third comes later. */
  repeat(call) {
    this.travel(call, TRIP_MS, call.answer, 2);
    this.travel(call, this.longDelay(), (reply) => reply && this.world.count("request repeated"));
  }

  /** The phone gives up and sends others, and then this one arrives after all. */
  overtake(call) {
    call.fail();
    this.travel(call, this.longDelay(), () => {});
  }

  delay(call) {
    const [out, back] = this.chance.shuffled([TRIP_MS, this.longDelay()]);
    this.world.count("request or reply delayed");
    this.travel(call, out, (reply) => this.timeline.after(back, () => call.answer(reply)));
  }

  loseReply(call) {
    this.travel(call, TRIP_MS, (reply) => {
      if (reply) this.world.count("reply lost");
      call.fail();
    });
  }

  loginPage(call) {
    this.world.count("login page");
    call.answer(LOGIN_PAGE);
  }

  /** While it stores the answer. */
  killApp(call) {
    this.travel(call, TRIP_MS, (reply) => {
      call.answer(reply);
      return call.phone.killSoon(30);
    });
  }

  longDelay() {
    return this.chance.between(2000, LONGEST_DELAY_MS);
  }

  travel(call, ms, then, copies = 1) {
    const trip = { call };
    this.travelling.add(trip);
    trip.event = this.timeline.after(ms, async () => {
      this.travelling.delete(trip);
      const replies = await Promise.all(Array.from({ length: copies }, () => this.deliver(call)));
      await then(replies[0]);
    });
  }

  /** Every request on its way reaches the server at once, and none is answered. For a server about to be killed. */
  rush() {
    const trips = [...this.travelling];
    this.travelling.clear();
    for (const { event } of trips) this.timeline.cancel(event);
    return Promise.all(
      trips.map(async ({ call }) => {
        if (!(await this.send(call))) this.world.count("request cut off by kill -9");
        this.timeline.after(0, call.fail);
      }),
    );
  }

  async deliver(call) {
    const reply = await this.send(call);
    if (reply) this.note(call, reply);
    return reply;
  }

  note(call, { status, body }) {
    const { world, newestArrived } = this;
    world.count("requests answered");
    if (call.number < newestArrived.get(call.phone)) world.count("request reordered");
    else newestArrived.set(call.phone, call.number);
    // The server cannot send news to a phone that a restore has made it forget.
    if (status === 404 && call.path.includes("/news/")) return;
    if (status !== 200) return world.faults.push(`${call.path} answered ${call.phone.name} with ${status}: ${body}`);
    const { receipts = [], parcels = [], records = [], reset, more } = JSON.parse(body);
    if (receipts.length + parcels.length + records.length || reset) this.busy = true;
    if (more) world.count("answer in pages");
    for (const { id } of parcels)
      if (world.secondHand.delete(`${call.phone.name} ${id}`)) world.count("parcel delivered after several hops");
  }

  /** Gives nothing if the server is down. */
  send({ path, method, headers, body }) {
    return new Promise((resolve) => {
      const lost = () => resolve(undefined);
      const length = { "Content-Length": Buffer.byteLength(body) };
      const to = { host: "127.0.0.1", port: this.port, path, method, headers: { ...headers, ...length }, agent: false };
      const heard = (response) => text(response).then((body) => resolve({ status: response.statusCode, body }), lost);
      httpRequest(to, heard).on("error", lost).end(body);
    });
  }
}
