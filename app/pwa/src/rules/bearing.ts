/** Says which steps bear on an action. `rules/engine/bearing.py` is its twin, and declares what each kind heeds. */

import type { Kind } from "./names";
import { isReportOfMissing } from "./ownership";
import type { Data, Declared } from "./shapes";

interface Said {
  kind: Kind;
  data: Data;
}

export function topicOf({ kind, data }: Said): string {
  if (isReportOfMissing({ kind, data })) return "missing";
  if (kind === "accounted_for" && "people" in data) return "counted";
  if (kind === "corrected" && ("team" in data || "aboard" in data)) return "membership";
  return kind;
}

function differ(name: string, one: Record<string, unknown>, other: Record<string, unknown>): boolean {
  return name in one && name in other && JSON.stringify(one[name]) !== JSON.stringify(other[name]);
}

function amendsTheSameField(news: Said, action: Said, declared: Declared): boolean {
  const kind = declared.kinds[action.kind];
  if (news.kind !== action.kind || !kind?.amends) return false;
  return kind.fields.some(
    ({ name, shape }) => name !== "was" && shape !== "names" && differ(name, news.data, action.data),
  );
}

/** Whether the author of the action should know of this, which is about the same resource. */
export function bearsOn(news: Said, action: Said, declared: Declared): boolean {
  // What 0.1.0 stored does not say, until the next sync. Nor can anything new have come until then.
  if (!declared.heeds) return false;
  const heeds = declared.heeds[topicOf(action)];
  if (!heeds || amendsTheSameField(news, action, declared)) return true;
  return heeds.topics.includes(topicOf(news)) && !heeds.same.some((name) => differ(name, news.data, action.data));
}
