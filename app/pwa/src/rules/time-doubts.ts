/** What to ask before a typed time is saved for some resources. `app/rules/demob/time_doubts.py` is its twin. */

import { outstanding } from "./demob/holds";
import type { Hold, Kind } from "./names";
import { releasedAt } from "./progress";
import { type Field, nameOf, type Resource, type Step, text } from "./shapes";
import { fromLocal, local, stamp } from "./times";
import { doubts, question, type Reading, timingOf } from "./typed-time";

const CLEARED: [Hold, string][] = [
  ["rest", "rested"],
  ["arrival", "home in time"],
];

/** Whom a form's times are about, and the kind of entry that it saves for each. */
export interface About {
  members: Resource[];
  kind?: Kind;
}

/** Gives the question that must be answered before this reading is saved, if there is one. */
export function ask(field: Field<string>, reading: Reading, about: About, now: number, zone: string) {
  const visits = about.members.map((member) => ({
    name: nameOf(member),
    came: text(member.fields.checked_in_at),
    left: releasedAt(member.steps),
  }));
  const found = doubts(field, reading, visits, now, zone);
  const lacksItsStart = field.required && timingOf(field).after && !reading.start;
  if (timingOf(field).lifts_holds && !lacksItsStart) found.push(...holdsCleared(field, reading, about, now, zone));
  return found.length ? question(field, reading, found, now, zone) : undefined;
}

/** Words each hold that the reading lifts, or that would stand if a day that was not typed were today. */
function holdsCleared(field: Field<string>, reading: Reading, { members, kind }: About, now: number, zone: string) {
  if (!kind) return [];
  const present = stamp(now);
  const holdsWith = ({ fields, steps }: Resource, at: number, leaving = present) => {
    const data = { ...(reading.start && { [timingOf(field).after]: stamp(reading.start) }), [field.name]: stamp(at) };
    const step: Step = { id: "", kind, at: present, received: present, by: "", data };
    return outstanding(fields, [...steps, step], leaving);
  };
  const ifToday = fromLocal(local(now, zone).day, local(reading.at, zone).clock, zone);
  const cleared = new Map<Hold, string>();
  for (const member of members) {
    if (releasedAt(member.steps)) continue;
    const atStake = [...outstanding(member.fields, member.steps, present)];
    if (reading.guessed || reading.leftOver) atStake.push(...holdsWith(member, ifToday));
    const remaining = holdsWith(member, reading.at);
    const lifted = atStake.filter((hold) => !remaining.includes(hold));
    // A journey that is still to start is judged for its departure too.
    if (reading.start && reading.start > now) {
      const leaving = stamp(reading.start);
      const remainingThen = holdsWith(member, reading.at, leaving);
      lifted.push(...outstanding(member.fields, member.steps, leaving).filter((hold) => !remainingThen.includes(hold)));
    }
    for (const [hold, words] of CLEARED) {
      if (lifted.includes(hold) && !cleared.has(hold))
        cleared.set(hold, `It makes ${nameOf(member)} count as ${words}.`);
    }
  }
  return [...cleared.values()];
}
