/** Makes whole records of the server's patches and this phone's copies. `app/api/patches.py` writes them. */

import type { Resource } from "../rules/shapes";
import type { Either } from "../store/database";
import { storedRecords } from "../store/records";

type Members = Record<string, unknown>;
type Run = { copy: (string | number)[]; from: number; to: number };
type Difference =
  { is: unknown } | { join: (Run | Difference)[] } | { set: Record<string, Difference>; drop: string[] };

/** `fits` is the digest of the record that it applies to. */
export type Patch = Difference & { id: string; fits: string };

/** Gives the patched records, or nothing if any patch is for a copy that this phone does not have. */
export async function patchedRecords(transaction: Either, patches: Patch[]): Promise<Resource[] | undefined> {
  const stored = await storedRecords(
    transaction,
    patches.map(({ id }) => id),
  );
  const records: Resource[] = [];
  for (const patch of patches) {
    const copy = stored.get(patch.id);
    if (copy?.digest !== patch.fits) return undefined;
    records.push(patched(copy, patch));
  }
  return records;
}

export function patched({ voucher: _, ...base }: Resource, patch: Patch): Resource {
  return applied(base, patch, base) as Resource;
}

function applied(old: unknown, difference: Difference, base: unknown): unknown {
  if ("is" in difference) return difference.is;
  if ("join" in difference)
    return difference.join.flatMap((part) => ("copy" in part ? copied(part, base) : [applied(undefined, part, base)]));
  const isObject = typeof old === "object" && old !== null && !Array.isArray(old);
  const members = new Map(isObject ? Object.entries(old) : []);
  for (const name of difference.drop) members.delete(name);
  for (const [name, each] of Object.entries(difference.set)) members.set(name, applied(members.get(name), each, base));
  return Object.fromEntries(members);
}

function copied({ copy, from, to }: Run, base: unknown): unknown[] {
  let list = base;
  for (const name of copy) list = (list as Members)[name];
  return (list as unknown[]).slice(from, to);
}
