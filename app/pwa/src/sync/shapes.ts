/** The server's answer to a sync. */

import type { Message } from "../messages/shapes";
import type { Briefing, Holder, Resource } from "../rules/shapes";
import type { Session } from "../store/database";
import type { Patch } from "./patches";

interface Changes<T> {
  records: T[];
  cursor: string | null;
  more: boolean;
  reset: boolean;
}

export interface Receipt {
  id: string;
  status: string;
  reason: string | null;
}

export interface Answer extends Changes<Resource> {
  receipts: Receipt[];
  /** Long records that changed, in place of their being among `records`. */
  patches?: Patch[];
  parcels?: Receipt[];
  list_receipts?: Receipt[];
  vouchers?: { subjects: string[]; parcel: string }[];
  roster?: Changes<Holder>;
  briefing?: Briefing;
  messages?: Message[];
  /** These two are absent unless they have changed, and null once there is none. */
  action_plan?: Session["actionPlan"];
  people?: Session["people"];
  epoch?: string;
  revoked?: boolean;
  now: string;
  /** The seconds by which the server's clock has gone back in all, if it has. */
  clock_set_back?: number;
}
