/** ICS 214: what is already known of a resource's time here. `app/rules/engine/activity_log.py` is its twin. */

import { happened, presenceSpans } from "./presence";
import { first, missingReport, stepsOf } from "./progress";
import { type Step, type Tour, text } from "./shapes";

export type Activity = [at: string, words: string];

/** What the server has declared: the steps that are worth a line, and their words. */
interface Wording {
  logged: string[];
  statuses: Record<string, string>;
  kinds: Partial<Record<string, { label: string }>>;
}

/** Lists the lines of a tour's ICS 214, oldest first. Only its first check-in gets a line. */
export function activities(tour: Tour, wording: Wording): Activity[] {
  const lines: Activity[] = [];
  for (const step of tour.steps) {
    const isARepeat = step.kind === "checked_in" && step !== first(tour.steps, "checked_in");
    if (wording.logged.includes(step.kind) && !isARepeat) lines.push(...linesOf(step, tour, wording));
  }
  // A repeated scan is worth a line if it brought the resource on site.
  const scans = stepsOf(tour.steps, "seen", "checked_in").map(happened);
  for (const [number, { start, presence }] of presenceSpans([tour]).entries()) {
    if (presence !== "on_site" || !scans.includes(start) || lines.some(([at]) => at === start)) continue;
    lines.push([start, number ? text(wording.kinds.back_on_site?.label) : "Seen on site"]);
  }
  return lines.sort(([one], [other]) => one.localeCompare(other));
}

function linesOf(step: Step, { fields, steps }: Tour, wording: Wording): Activity[] {
  const { kind, at, data } = step;
  const label = text(wording.kinds[kind]?.label);
  switch (kind) {
    case "checked_in":
      return [[text(fields.checked_in_at ?? at), ["Checked in", fields.location].filter(Boolean).join(": ")]];
    case "status_changed":
      return [[at, [wording.statuses[text(data.status)], data.rack_name].filter(Boolean).join(", ")]];
    case "shift_worked":
      return [
        [text(data.start), "Shift started (typed in)"],
        [text(data.end), "Shift ended (typed in)"],
      ];
    case "crew_changed":
      return [[happened(step), `Crew changed: now ${data.personnel} ${data.personnel === 1 ? "person" : "people"}`]];
    case "accounted_for":
      if (data.missing) return [[at, "Reported missing"]];
      return [[at, endsAReport(step, steps) ? "Found" : label]];
    case "activity_noted":
      return [[text(data.happened_at ?? at), text(data.activity)]];
    default:
      return [[happened(step), label]];
  }
}

function endsAReport(answer: Step, steps: Step[]): boolean {
  const before = steps.slice(0, steps.indexOf(answer));
  return Boolean(missingReport(before)) && !missingReport([...before, answer]);
}
