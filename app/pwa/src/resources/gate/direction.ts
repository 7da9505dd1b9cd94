/** Which way this phone's scans go. It stays as it was set, across screens and restarts. */

import { recall, remember } from "../../store/drafts";
import { briefing, gateSettings } from "../../store/state";
import { may, myUnits } from "../../ui/words";

/** `paperwork` opens a resource to sign, inspect or release it, and records nothing by itself. */
export type Job = "in" | "out" | "paperwork";

export const keepsAGate = () => may("seen");
export const onlyInspects = () => briefing().roles.every((role) => role === "ground_support");

export function hasPaperwork(): boolean {
  return may("declared_surplus") || may("arrived_home") || myUnits().length > 0;
}

export function jobs(): Job[] {
  if (!keepsAGate()) return hasPaperwork() ? ["paperwork"] : [];
  const hasMore = gateSettings().by_ics221 ? hasPaperwork() : may("inspected");
  return hasMore ? ["in", "out", "paperwork"] : ["in", "out"];
}

// A phone that joins another incident starts on In.
const key = () => `job:${briefing().incident.id}`;

export const chosenJob = (): Job | undefined => jobs().find((each) => each === recall<Job>(key())) ?? jobs()[0];
export const chooseJob = (job: Job) => remember(key(), job);
