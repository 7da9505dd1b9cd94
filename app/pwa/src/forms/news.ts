/** What a sync has brought while a form was open. Its user, busy typing or signing, has not read that. */

import { walk } from "../resources/teams";
import { bearsOn, topicOf } from "../rules/bearing";
import { nameOf, type Resource, type Step, text } from "../rules/shapes";
import type { Draft } from "../store/outbox";
import { state } from "../store/state";
import { declared, kindLabel, when } from "../ui/words";

export type Seen = Map<string, Resource>;

export const seenNow = (): Seen => new Map(state.resources);

/** Gives a sentence for each step that is new since then and bears on one of these drafts. */
export function newsFor(drafts: Draft[], seen: Seen): string[] {
  // One tap on a team writes the same step for each member.
  const concerned = new Map<string, Set<string>>();
  for (const draft of drafts) {
    for (const about of spokenFor(draft)) {
      const known = new Set(seen.get(about.id)?.steps.map(({ id }) => id));
      for (const step of about.steps) {
        if (known.has(step.id) || !bearsOn(step, draft, declared())) continue;
        const what = whatHappened(step);
        concerned.set(what, (concerned.get(what) ?? new Set<string>()).add(nameOf(about)));
      }
    }
  }
  return [...concerned].map(([what, names]) => `${[...names].join(", ")}: ${what}`);
}

/** A head count speaks for the members too. */
function spokenFor(draft: Draft): Resource[] {
  const about = state.resources.get(draft.subject);
  if (!about) return [];
  return topicOf(draft) === "counted" ? walk(about).map(([each]) => each) : [about];
}

function whatHappened(step: Step): string {
  const said = `${kindLabel(step.kind, step.data)}, by ${step.by} at ${when(step.at)}.`;
  const detail = topicOf(step) === "counted" ? `${step.data.people} counted.` : text(step.data.reason);
  return `${said} ${detail}`.trim();
}
