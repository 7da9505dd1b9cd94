/** Reads the signed code on a printed order, with no server. `app/access/order_codes.py` makes it. */

import { inflateSync } from "fflate";
import type { Fields } from "../rules/shapes";
import { fromBase32, SIGNATURE_BYTES, verifies } from "../rules/tag";
import { briefing } from "../store/state";

export interface Printed {
  incident: string;
  subject: string;
  number: string;
  amendments: number;
  fields: Fields;
  crew: [id: string, name: string, vehicle: boolean, details?: Omit<Fields, "name" | "vehicle">][];
}

type Refusal = [title: string, detail: string];

export const isOrderCode = (scanned: string) => /^\s*MUO:/i.test(scanned);

/** Nothing is inflated until the signature is known to be this server's. */
export async function readOrder(scanned: string): Promise<Printed | Refusal> {
  const coded = scanned.trim().toUpperCase().slice(4);
  if (!/^[A-Z2-7]{160,}$/.test(coded)) return ["Damaged order code", "Scan it again, or find the order under Search."];
  const { issuers, issuer, incident } = briefing();
  const bytes = fromBase32(coded);
  const body = bytes.slice(0, -SIGNATURE_BYTES);
  const signed = Uint8Array.from([...new TextEncoder().encode("order"), ...body]);
  if (!(await verifies(issuers[issuer] as string, bytes.slice(-SIGNATURE_BYTES), signed)))
    return ["Unverified order", "It was altered or cut short, or another server issued it. Use Search or Walk-up."];
  const printed = JSON.parse(new TextDecoder().decode(inflateSync(body))) as Printed;
  if (printed.incident === incident.id) return printed;
  return ["Another incident's order", `${printed.number} does not send ${printed.fields.name} to ${incident.name}.`];
}
