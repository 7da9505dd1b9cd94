"""A phone's IndexedDB and localStorage as JSON, with the database's version and layout, and back."""

_DONE = """const done = (request) => new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = reject;
});"""

_DUMP = """async () => {
    DONE
    const database = await done(indexedDB.open("muster")), stores = [];
    for (const name of database.objectStoreNames) {
        const store = database.transaction(name).objectStore(name);
        const indexes = [...store.indexNames].map((index) => [index, store.index(index).keyPath]);
        const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
        stores.push({name, keyPath: store.keyPath, autoIncrement: store.autoIncrement, indexes, keys, values});
    }
    database.close();
    const plain = (_, value) => value instanceof ArrayBuffer ? {$buffer: new Uint8Array(value).toBase64()}
        : value instanceof Uint8Array ? {$bytes: value.toBase64()} : value;
    return JSON.stringify({version: database.version, stores, local: {...localStorage}}, plain);
}""".replace("DONE", _DONE)

_LOAD = """async (text) => {
    DONE
    const binary = (_, value) => value?.$buffer ? Uint8Array.fromBase64(value.$buffer).buffer
        : value?.$bytes ? Uint8Array.fromBase64(value.$bytes) : value;
    const {version, stores, local} = JSON.parse(text, binary);
    await done(indexedDB.deleteDatabase("muster"));
    const opening = indexedDB.open("muster", version);
    opening.onupgradeneeded = () => {
        for (const {name, keyPath, autoIncrement, indexes, keys, values} of stores) {
            const store = opening.result.createObjectStore(name, {keyPath, autoIncrement});
            for (const index of indexes) store.createIndex(...index);
            values.forEach((value, place) => store.put(value, keyPath ? undefined : keys[place]));
        }
    };
    (await done(opening)).close();
    Object.assign(localStorage, local);
}""".replace("DONE", _DONE)


def dump(phone):
    return phone.page.evaluate(_DUMP)


def load(phone, stored):
    """Puts it in place while the app is closed, and opens the app."""
    phone.page.goto(f"{phone.origin}/healthz")
    phone.page.evaluate(_LOAD, stored)
    phone.page.goto(f"{phone.origin}/field/")
