/** Stamps in the server's fixed width, and the incident's 24-hour clock. */

const DAY = 86_400_000;
const formats = new Map<string, Intl.DateTimeFormat>();

/** A time that never comes. It sorts after every stamp. */
export const NEVER = "9";

/** Turns milliseconds since 1970 into a stamp. */
export const stamp = (ms: number): string => new Date(ms).toISOString().replace("Z", "000Z");
/** Turns a stamp into milliseconds since 1970. */
export const instant = (at: string): number => Date.parse(`${at.slice(0, 23)}Z`);

/** Adds hours to a stamp. It keeps the microseconds, which a Date cannot hold. */
export const later = (at: string, hours: number) =>
  stamp(instant(at) + Math.round(hours * 3_600_000)).slice(0, 23) + at.slice(23);
/** Gives the latest of these stamps. An empty one is earlier than any other. */
export const latest = (...stamps: string[]) => stamps.sort().at(-1) as string;

/** Adds days to a date such as 2026-07-04. */
export const nextDay = (day: string, days: number) => stamp(Date.parse(day) + days * DAY).slice(0, 10);

/** The date (2026-07-04) and clock (14:30) in a zone. */
export function local(ms: number, timeZone: string): { day: string; clock: string } {
  const two = "2-digit";
  const options = {
    timeZone,
    year: "numeric",
    month: two,
    day: two,
    hour: two,
    minute: two,
    hourCycle: "h23",
  } as const;
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat("en-US", options);
  formats.set(timeZone, format);
  const part = Object.fromEntries(format.formatToParts(ms).map(({ type, value }) => [type, value]));
  return { day: `${part.year}-${part.month}-${part.day}`, clock: `${part.hour}:${part.minute}` };
}

/** The instant of a local time. In the hour that the clocks repeat it is the first; in the skipped one, later. */
export function fromLocal(day: string, clock: string, zone: string): number {
  const wall = (shown: { day: string; clock: string }) => Date.parse(`${shown.day}T${shown.clock}:00Z`);
  const wanted = wall({ day, clock });
  const guess = (near: number) => wanted - (wall(local(near, zone)) - near);
  const byEarlierOffset = guess(wanted - DAY);
  const byLaterOffset = guess(wanted + DAY);
  if (wall(local(byEarlierOffset, zone)) === wanted) return byEarlierOffset;
  if (wall(local(byLaterOffset, zone)) === wanted) return byLaterOffset;
  return byEarlierOffset;
}

/** Reads `1430`, `14:30`, `930` or `2:30 pm` as HH:MM. Nothing if it is no time. */
export function readClock(typed: string): string | undefined {
  const match = /^(\d{1,2})(?:[:.h ]?(\d\d))?\s*(?:([ap])\.?\s*m?\.?|h|hrs?|hours)?$/.exec(typed.trim().toLowerCase());
  if (!match) return undefined;
  const [, hours, minutes = "00", half] = match;
  let hour = Number(hours);
  if (half) {
    if (hour < 1 || hour > 12) return undefined;
    hour %= 12;
    if (half === "p") hour += 12;
  }
  if (hour >= 24 || Number(minutes) >= 60) return undefined;
  return `${String(hour).padStart(2, "0")}:${minutes}`;
}

/** The last time that the clock showed this, or the next. A watch may be a few minutes out. */
export function nearest(clock: string, now: number, zone: string, way: "back" | "ahead" | "either"): number {
  const slack = 5 * 60_000;
  const around = [-1, 0, 1].map((days) => fromLocal(nextDay(local(now, zone).day, days), clock, zone));
  if (way === "ahead") return around.find((ms) => ms >= now - slack) ?? now;
  return around.findLast((ms) => ms <= now + slack) ?? now;
}
