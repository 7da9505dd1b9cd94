/** The approved plan as the server sends it. `app/rules/iap/phone_view.py` defines it. */

export interface Row {
  title?: string;
  lines?: string[];
  /** In an ICS 204: the resource and its members, and whoever leads it or is in charge. */
  subjects?: string[];
  person?: string;
}

export interface Sheet {
  form: string;
  label: string;
  title: string;
  rack: string;
  version: number;
  approved_by: string;
  approved_at: string;
  parts: { heading: string; text?: string; rows?: Row[] }[];
}

export interface Period {
  number: number;
  /** Empty until the periods are set. */
  start: string;
  end: string;
  sheets: Sheet[];
}

export interface ActionPlan {
  version: string;
  periods: Period[];
}
