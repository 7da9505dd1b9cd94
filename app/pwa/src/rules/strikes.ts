/** Which steps the strikes on this phone take out. `app/rules/engine/strikes.py` has the last word. */

import { ARRIVALS, first, missingReport, stepsOf } from "./progress";
import { type Step, text } from "./shapes";

/** Gives the strike that takes each step out, by that step's id. The history is in time order. */
export function findStrikes(history: Step[]): Map<string, Step> {
  const strikes = new Map<string, Step>();
  // Latest first, because a strike may itself be struck.
  for (const strike of stepsOf(history, "struck").reverse()) {
    if (!strikes.has(strike.id)) strikes.set(text(strike.data.entry), strike);
  }
  const active = history.filter(({ id }) => !strikes.has(id));
  if (first(active, ...ARRIVALS)) return strikes;
  // No strike takes someone who is missing off the list.
  const answers = stepsOf(active, "accounted_for");
  for (const checkIn of stepsOf(history, "checked_in")) {
    const strike = strikes.get(checkIn.id);
    if (strike && isMissingFrom(strike.at, answers)) strikes.delete(checkIn.id);
  }
  return strikes;
}

/** Whether it is reported missing at that time, or at any later one. */
function isMissingFrom(at: string, answers: Step[]): boolean {
  if (missingReport(answers.filter((answer) => answer.at <= at))) return true;
  return answers.some((answer) => answer.at > at && answer.data.missing);
}
