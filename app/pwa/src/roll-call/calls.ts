/** The roll calls that are open. A timer's next one comes due with no signal. */

import type { Call } from "../rules/due";
import { last } from "../rules/progress";
import type { Briefing, Step } from "../rules/shapes";
import { instant, stamp } from "../rules/times";

export type { Call };

/** As in `app/rules/core/log_time.py`. */
const CREEP = 1000;
/** With no call known, an answer this recent is taken to be for the one on the radio. */
const RECENT_MS = 10 * 60_000;

/** Newest first. A call ends the earlier ones of its scope, and one of everyone ends them all. */
export function openCalls({ roll_calls = [], timers = [] }: Briefing["scene"], now: number): Call[] {
  const latestKnown = Math.max(0, ...roll_calls.map(({ started }) => instant(started)));
  const timed = timers.flatMap(({ at, minutes, rack, known }) => {
    const every = minutes * 60_000;
    const due = instant(at) + Math.floor((now - instant(at)) / every) * every;
    if (due <= instant(known) + every / 2) return [];
    // After the server's clock went back, the calls that it knew of may be stamped ahead of the clock.
    const isBehind = latestKnown > now;
    return [{ started: stamp(isBehind ? latestKnown + (due - instant(known)) / CREEP : due), rack }];
  });
  const all = [...roll_calls, ...timed].sort((a, b) => instant(b.started) - instant(a.started));
  return all.filter((call, place) => !all.slice(0, place).some(({ rack }) => !rack || rack === call.rack));
}

/** Finds the answer to the call that started then or, with no call known, a recent one. */
export function answerSince(steps: Step[], started: string | undefined, now: number): Step | undefined {
  const latest = last(steps, "accounted_for");
  if (!latest) return undefined;
  if (started) return latest.at >= started ? latest : undefined;
  // A stamp may be ahead of a clock that has gone back, so its arrival must be recent too.
  const arrivedLately = !latest.received || Math.abs(now - instant(latest.received)) <= RECENT_MS;
  return arrivedLately && instant(latest.at) >= now - RECENT_MS ? latest : undefined;
}
