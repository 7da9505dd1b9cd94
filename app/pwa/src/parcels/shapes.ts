/** Whom a parcel is from and for, as it travels and as it is stored. */

import type { Role } from "../rules/names";

export interface Sender {
  id: string;
  roles: Role[];
}

export interface Addressee {
  id: string;
  name: string;
  place: string;
}
