/** Marks each member's copy of an entry about its vehicle or team. `app/actions/copies.py` is its twin. */

import type { Kind } from "../rules/names";
import { type Entry, text } from "../rules/shapes";
import { resource } from "./state";

const SIGHTINGS: Kind[] = ["seen", "back_on_site", "status_changed", "shift_started"];

/** Nobody saw that member, so the copy must not bring back one who turns out to have been relieved by then. */
export function markCopies<Draft extends Pick<Entry, "kind" | "subject" | "data">>(drafts: Draft[]): Draft[] {
  const seen = new Set(drafts.filter(({ kind }) => SIGHTINGS.includes(kind)).map(({ subject }) => subject));
  return drafts.map((draft) => {
    if (!SIGHTINGS.includes(draft.kind)) return draft;
    const { fields, presence } = resource(draft.subject);
    const isACopy = presence !== "gone" && seen.has(text(fields.aboard ?? fields.team));
    return isACopy ? { ...draft, data: { ...draft.data, with_team: true } } : draft;
  });
}
