/** What a sync has brought while a form was open. Its user, busy typing or signing, has not read that. */

import { bearsOn } from "../rules/bearing";
import { nameOf, type Resource, text } from "../rules/shapes";
import type { Draft } from "../store/outbox";
import { state } from "../store/state";
import { declared, kindLabel, when } from "../ui/words";

export type Seen = Map<string, Resource>;

export const seenNow = (): Seen => new Map(state.resources);

/** Gives a sentence for each step that is new since then and bears on one of these drafts. */
export function newsFor(drafts: Draft[], seen: Seen): string[] {
  const lines = new Set<string>();
  for (const draft of drafts) {
    const about = state.resources.get(draft.subject);
    if (!about) continue;
    const known = new Set(seen.get(draft.subject)?.steps.map(({ id }) => id));
    for (const step of about.steps) {
      if (known.has(step.id) || !bearsOn(step, draft, declared())) continue;
      const said = `${nameOf(about)}: ${kindLabel(step.kind, step.data)}, by ${step.by} at ${when(step.at)}.`;
      lines.add(`${said} ${text(step.data.reason)}`.trim());
    }
  }
  return [...lines];
}
