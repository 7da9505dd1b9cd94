/** Whom a parcel is from and for, as it travels and as it is stored. */

export interface Sender {
  id: string;
  roles: string[];
}

export interface Addressee {
  id: string;
  name: string;
  place: string;
}
