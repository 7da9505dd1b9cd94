/** The roll calls that are open. A timer's next one comes due with no signal. */

import type { Briefing } from "../rules/shapes";
import { instant, stamp } from "../rules/times";

export interface Call {
  started: string;
  rack: string | null;
}

/** Newest first. A call ends the earlier ones of its scope, and one of everyone ends them all. */
export function openCalls({ roll_calls = [], timers = [] }: Briefing["scene"], now: number): Call[] {
  const timed = timers.flatMap(({ at, minutes, rack, known }) => {
    const every = minutes * 60_000;
    const due = instant(at) + Math.floor((now - instant(at)) / every) * every;
    return due > instant(known) + every / 2 ? [{ started: stamp(due), rack }] : [];
  });
  const all = [...roll_calls, ...timed].sort((a, b) => instant(b.started) - instant(a.started));
  return all.filter((call, place) => !all.slice(0, place).some(({ rack }) => !rack || rack === call.rack));
}
