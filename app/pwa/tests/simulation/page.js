// The browser as one opening of the app sees it. Once it is killed, nothing that it asked for is ever answered.

const never = () => new Promise(() => {});

export class Page {
  alive = true;
  connections = [];
  transactions = new Set();
  listeners = {};
  killed = Promise.withResolvers();

  constructor(phone, timeline, fetch) {
    Object.assign(this, { phone, timeline });
    this.globals = {
      indexedDB: { open: (...given) => this.open(...given) },
      fetch: (...given) => (this.alive ? this.whileAlive(fetch(...given)) : never()),
      Date: skewedDate(phone),
      Math: Object.create(Math, { random: { value: phone.chance.fraction } }),
      localStorage: phone.localStorage,
      BroadcastChannel: class {
        postMessage() {}
      },
      setTimeout: (act, ms) => timeline.after(ms, () => void (this.alive && act())),
      clearTimeout: (event) => timeline.cancel(event),
      navigator: { locks: locks() },
      crypto: this.crypto(),
      document: { addEventListener() {} },
      addEventListener: (name, listener) => Object.assign(this.listeners, { [name]: listener }),
    };
  }

  whileAlive(promise) {
    return promise.finally(() => this.alive || never());
  }

  /** As a browser does, it rolls back what had not committed. */
  kill() {
    this.alive = false;
    for (const transaction of this.transactions) abort(transaction);
    for (const connection of this.connections) connection.close();
    this.killed.resolve();
  }

  open(...given) {
    if (!this.alive) return new IDBOpenDBRequest();
    const request = this.phone.indexedDB.open(...given);
    request.addEventListener("success", () => this.watch(request.result));
    return request;
  }

  watch(connection) {
    this.connections.push(connection);
    if (!this.alive) connection.close();
    connection.transaction = (...given) => {
      const transaction = IDBDatabase.prototype.transaction.apply(connection, given);
      this.transactions.add(transaction);
      transaction.addEventListener("complete", () => this.transactions.delete(transaction));
      return transaction;
    };
  }

  crypto() {
    const inTurn =
      (name) =>
      (...given) =>
        this.whileAlive(
          new Promise((resolve, reject) =>
            this.timeline.soon(() => crypto.subtle[name](...given).then(resolve, reject)),
          ),
        );
    return {
      subtle: new Proxy({}, { get: (_, name) => inTurn(name) }),
      randomUUID: this.phone.chance.uuid,
      getRandomValues: (bytes) => crypto.getRandomValues(bytes),
    };
  }
}

function abort(transaction) {
  try {
    transaction.abort();
  } catch (error) {
    if (error.name !== "InvalidStateError") throw error;
  }
}

function skewedDate(phone) {
  const now = () => Date.now() + phone.skew;
  return class extends Date {
    static now = now;
    constructor(...given) {
      super(...(given.length ? given : [now()]));
    }
  };
}

function locks() {
  const last = new Map();
  return {
    request(name, ...given) {
      const work = given.pop();
      if (given[0]?.ifAvailable && last.has(name)) return work(null);
      const result = Promise.resolve(last.get(name)).then(() => work({ name }));
      const free = Promise.allSettled([result]).then(() => last.get(name) === free && last.delete(name));
      last.set(name, free);
      return result;
    },
  };
}

export function newLocalStorage() {
  const methods = {
    getItem: (key) => items[key] ?? null,
    setItem: (key, value) => Object.assign(items, { [key]: value }),
    removeItem: (key) => delete items[key],
  };
  const items = Object.create(methods);
  return items;
}
