/** The pulled records. A large first pull is kept a page to a row, which is five times quicker to write and to read. */

import type { Resource } from "../rules/shapes";
import { putAll, type Transaction } from "./database";

const WORTH_A_PAGE = 500;

/** Pages are written only until the first single record is, so a single record is always the newer. */
export async function putRecords(transaction: Transaction, records: Resource[]): Promise<void> {
  if (records.length >= WORTH_A_PAGE && !(await transaction.objectStore("records").count()))
    await transaction.objectStore("pages").add(JSON.stringify(records));
  else putAll(transaction, "records", records);
}

/** Of two with one id, the later is the newer. */
export async function allRecords(transaction: Transaction | Transaction<"readonly">): Promise<Resource[]> {
  const pages = await transaction.objectStore("pages").getAll();
  const singles = await transaction.objectStore("records").getAll();
  return [...pages.flatMap((page): Resource[] => JSON.parse(page)), ...singles];
}

export async function clearRecords(transaction: Transaction): Promise<void> {
  await Promise.all([transaction.objectStore("records").clear(), transaction.objectStore("pages").clear()]);
}
