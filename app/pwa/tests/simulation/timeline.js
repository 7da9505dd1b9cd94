// Simulated time. Storage and cryptography run one task at a time, so an app can be killed between any two.
import { setImmediate as promisesSettled } from "node:timers/promises";

const LONGEST_WAIT_MS = 600_000;

export class Timeline {
  now = 0;
  tasks = [];
  events = [];

  soon = (task) => this.tasks.push(task);

  after(ms, act) {
    const event = { at: this.now + ms, act };
    this.events.splice(this.events.findLastIndex(({ at }) => at <= event.at) + 1, 0, event);
    return event;
  }

  cancel(event) {
    this.events = this.events.filter((each) => each !== event);
  }

  /** Runs tasks, with no time passing, until none is left or `most` have run. */
  async work(most = Infinity) {
    await promisesSettled();
    for (let done = 0; done < most && this.tasks.length; done++) {
      await this.tasks.shift()();
      await promisesSettled();
    }
  }

  async next() {
    const event = this.events.shift();
    this.now = event.at;
    await event.act();
    await this.work();
  }

  async pass(ms) {
    const end = this.now + ms;
    await this.work();
    while (this.events[0]?.at <= end) await this.next();
    this.now = end;
  }

  /** Lets time pass until the promise settles, and gives its outcome. */
  async until(promise) {
    const end = this.now + LONGEST_WAIT_MS;
    let settled = false;
    Promise.allSettled([promise]).then(() => {
      settled = true;
    });
    await this.work();
    while (!settled && this.events[0]?.at <= end) await this.next();
    if (!settled) throw new Error("A phone hangs.");
    return promise;
  }
}
