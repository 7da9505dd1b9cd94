// fake-indexeddb queues its work and copies its values through two globals, which are replaced here.
import "fake-indexeddb/auto";

export function runStorageOn(timeline) {
  globalThis.setImmediate = timeline.soon;
  globalThis.structuredClone = copy;
}

const nativeCopy = structuredClone;

/** Several times quicker than the native one on plain data. */
function copy(value) {
  if (typeof value !== "object" && typeof value !== "function") return value;
  if (value === null) return value;
  if (Array.isArray(value)) return value.map(copy);
  if (Object.getPrototypeOf(value) !== Object.prototype) return nativeCopy(value);
  const copied = {};
  for (const name in value) copied[name] = copy(value[name]);
  return copied;
}
