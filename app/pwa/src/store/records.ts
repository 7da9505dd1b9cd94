/** The pulled records. A large first pull is kept a page to a row, which is five times quicker to write and to read. */

import type { Resource } from "../rules/shapes";
import { type Either, putAll, type Transaction } from "./database";

const WORTH_A_PAGE = 500;

/** Pages are written only until the first single record is, so a single record is always the newer. */
export async function putRecords(transaction: Transaction, records: Resource[]): Promise<void> {
  if (records.length >= WORTH_A_PAGE && !(await transaction.objectStore("records").count()))
    await transaction.objectStore("pages").add(JSON.stringify(records));
  else putAll(transaction, "records", records);
}

/** Of two with one id, the later is the newer. */
export async function allRecords(transaction: Either): Promise<Resource[]> {
  const pages = await transaction.objectStore("pages").getAll();
  const singles = await transaction.objectStore("records").getAll();
  return [...pages.flatMap((page): Resource[] => JSON.parse(page)), ...singles];
}

/** Whether there are too few for anyone to notice the time that reading them takes. */
export async function hasFewRecords(transaction: Either): Promise<boolean> {
  if (await transaction.objectStore("pages").count()) return false;
  return (await transaction.objectStore("records").count()) < WORTH_A_PAGE;
}

/** Gives those of these records that the phone has, by id. */
export async function storedRecords(transaction: Either, ids: string[]): Promise<Map<string, Resource>> {
  const found = new Map<string, Resource>();
  const lacking = new Set<string>();
  for (const id of ids) {
    const single = await transaction.objectStore("records").get(id);
    if (single) found.set(id, single);
    else lacking.add(id);
  }
  for (const page of lacking.size ? await transaction.objectStore("pages").getAll() : []) {
    if (![...lacking].some((id) => page.includes(id))) continue;
    for (const record of JSON.parse(page) as Resource[]) if (lacking.has(record.id)) found.set(record.id, record);
  }
  return found;
}

export async function clearRecords(transaction: Transaction): Promise<void> {
  await Promise.all([transaction.objectStore("records").clear(), transaction.objectStore("pages").clear()]);
}
