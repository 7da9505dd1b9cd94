/** Which steps the strikes on this phone take out. `app/rules/engine/strikes.py` has the last word. */

import { ARRIVALS, first, missingReport, stepsOf } from "./progress";
import { begunBy, isUnderWay } from "./road-logs";
import { type Step, text } from "./shapes";

/** Gives the strike that takes each step out, by that step's id. The history is in time order. */
export function findStrikes(history: Step[]): Map<string, Step> {
  let strikes = applied(history, []);
  const active = history.filter(({ id }) => !strikes.has(id));
  // The strikes would take it off the list, which they must not do to one who is reported missing.
  if (!first(active, ...ARRIVALS)) strikes = applied(history, stepsOf(active, "accounted_for"));
  strikeWholeLegs(history, strikes);
  return strikes;
}

/** Takes out the start of each mileage leg whose finish is void. Undo takes back the finish alone. */
function strikeWholeLegs(history: Step[], strikes: Map<string, Step>): void {
  let standing: Step[] = [];
  for (const step of stepsOf(history, "mileage_logged")) {
    const strike = strikes.get(step.id);
    if (!strike) standing.push(step);
    else if (!isUnderWay(step) && strike.data.reason !== "Undone at once") {
      for (const start of begunBy(step, standing)) strikes.set(start.id, strike);
      standing = standing.filter(({ id }) => !strikes.has(id));
    }
  }
}

/** Applies each strike. A check-in is kept if `answers`, those to roll calls, report the resource missing. */
function applied(history: Step[], answers: Step[]): Map<string, Step> {
  const checkIns = stepsOf(history, "checked_in").map(({ id }) => id);
  const strikes = new Map<string, Step>();
  // Latest first, because a strike may itself be struck.
  for (const strike of stepsOf(history, "struck").reverse()) {
    const target = text(strike.data.entry);
    if (strikes.has(strike.id)) continue;
    if (checkIns.includes(target) && isMissingFrom(strike.at, answers)) continue;
    strikes.set(target, strike);
  }
  return strikes;
}

/** Whether it is reported missing at that time, or at any later one. */
function isMissingFrom(at: string, answers: Step[]): boolean {
  if (missingReport(answers.filter((answer) => answer.at <= at))) return true;
  return answers.some((answer) => answer.at > at && answer.data.missing);
}
