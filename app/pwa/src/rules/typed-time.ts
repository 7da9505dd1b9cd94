/** What a typed time is taken to mean, and what is doubtful about it. `app/rules/core/typed_time.py` is its twin. */

import type { Field, Timing } from "./shapes";
import { fromLocal, instant, local, nearest, nextDay, readClock } from "./times";

const HOUR = 3_600_000;
const WATCH_SLACK = 5 * 60_000;
/** Just after midnight, a time of the evening can only mean yesterday's. */
const LAST_NIGHT_HOURS = 3;
/** Late in the evening, a time of the small hours that could lie either way means the coming ones. */
const COMING_NIGHT_HOURS = 6;
const DAYS_AROUND = ["yesterday", "today", "tomorrow"];
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
export const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
/** For what an older briefing does not declare. */
const USUAL: Timing = {
  after: "",
  before: "",
  other: "",
  longest_hours: 72,
  overnight_hours: 16,
  usual_days: 7,
  outside_visit_hours: null,
  lifts_holds: false,
};

type AnyField = Field<string>;

/** A time as it stands in a form. The day may be blank. */
export interface TypedTime {
  day: string;
  clock: string;
  /** The clock was retyped, and the day is still the one that the form opened with. */
  kept?: boolean;
  /** The question about it that was answered with yes. */
  confirmed?: string;
}

/** When a resource that a form is about checked in and left, as far as that is known. */
export interface Visit {
  name: string;
  came?: string;
  left?: string;
}

export interface Reading {
  at: number;
  /** Its day was chosen by the present time: neither typed, nor taken from the other end of its span. */
  guessed: boolean;
  /** The time of the field that it comes after, or before. */
  start?: number;
  end?: number;
  /** Its day was left over from the stored time, and the new clock may be meant for another. */
  leftOver?: boolean;
  /** It ends a span and has no date, and was taken as the day after the start. */
  rolledOver?: boolean;
}

export const timingOf = (field: AnyField) => ({ ...USUAL, ...field.timing });
const dayOf = (at: number, zone: string) => local(at, zone).day;
const hours = (start: number, end: number) => (end - start) / HOUR;

/** Reads one of a form's times, or gives nothing for a blank. A mistake throws words that follow the label. */
export function readTime(field: AnyField, typed: object, now: number, zone: string): Reading | undefined {
  const times = typed as Record<string, TypedTime | undefined>;
  const own = times[field.name];
  if (!own || !(own.clock.trim() || own.day)) return undefined;
  const timing = timingOf(field);
  const other = ifReadable(times[timing.after || timing.before], zone);
  const isTooLate = ({ at }: Reading) => field.way === "back" && at > now + WATCH_SLACK;
  let reading = beside(field, own, other, now, zone);
  if (own.kept) {
    const undated = beside(field, { clock: own.clock, day: "" }, other, now, zone);
    reading.leftOver = dayOf(reading.at, zone) < dayOf(now, zone) || undated.at !== reading.at;
    // Nobody chose that date, so a past event is the last such time.
    if (isTooLate(reading)) reading = undated;
  }
  if (isTooLate(reading)) throw new Error(`is in the future: ${dayAndClock(reading.at, now, zone)}. Check the date`);
  if (field.required && reading.start && reading.at <= reading.start)
    throw new Error(`is not later than ${timing.other}: it must end after it starts`);
  return reading;
}

/** As `readTime`, but it gives nothing for a mistake too. */
export function readingIfAny(field: AnyField, typed: object, now: number, zone: string): Reading | undefined {
  try {
    return readTime(field, typed, now, zone);
  } catch {
    return undefined;
  }
}

/** Reads a time beside the other end of its span, if it has one. */
function beside(field: AnyField, own: TypedTime, other: TypedTime | undefined, now: number, zone: string): Reading {
  if (!other) return { at: alone(field, own, now, zone), guessed: !own.day };
  if (timingOf(field).after) {
    const [start, end] = span(field, other, own, now, zone);
    return { at: end, guessed: false, start, rolledOver: !own.day && dayOf(end, zone) > dayOf(start, zone) };
  }
  const [start, end] = span(field, own, other, now, zone);
  return { at: start, guessed: !(own.day || other.day), end };
}

/** Gives the other end of a span, unless it is blank or has a mistake, which its own field reports. */
function ifReadable(typed: TypedTime | undefined, zone: string): TypedTime | undefined {
  if (!typed) return undefined;
  try {
    clockOf(typed);
    if (typed.day) dated(typed, zone);
  } catch {
    return undefined;
  }
  return typed;
}

/** Reads both ends of a span. An end with no date is read from the start, and a start with none from a dated end. */
function span(field: AnyField, start: TypedTime, end: TypedTime, now: number, zone: string): [number, number] {
  if (end.day && !start.day && field.way === "back") {
    const ends = dated(end, zone);
    return [Math.max(...around(start, ends, zone).filter((at) => at < ends)), ends];
  }
  const starts = alone(field, start, now, zone);
  if (end.day || !timingOf(field).after) return [starts, alone(field, end, now, zone)];
  return [starts, Math.min(...around(end, starts, zone).filter((at) => at > starts))];
}

/** Lists that time of day on the day of `near`, and on the days before and after. */
function around(typed: TypedTime, near: number, zone: string): number[] {
  return [-1, 0, 1].map((days) => fromLocal(nextDay(dayOf(near, zone), days), clockOf(typed), zone));
}

function clockOf(typed: TypedTime): string {
  const clock = readClock(typed.clock);
  if (!clock) throw new Error("should be a time such as 1430 or 2:30 pm");
  return clock;
}

function dated(typed: TypedTime, zone: string): number {
  const clock = clockOf(typed);
  const isDate = /^\d{4}-\d\d-\d\d$/.test(typed.day) && !Number.isNaN(Date.parse(typed.day));
  if (!isDate || nextDay(typed.day, 0) !== typed.day) throw new Error("needs a date such as 2026-07-04");
  if (!/^2[01]/.test(typed.day)) throw new Error("must be in the years 2000 to 2199");
  return fromLocal(typed.day, clock, zone);
}

/** Reads a time by its own date, or else by the present. */
function alone(field: AnyField, typed: TypedTime, now: number, zone: string): number {
  if (typed.day) return dated(typed, zone);
  const last = nearest(clockOf(typed), now, zone, "back");
  const coming = nearest(clockOf(typed), now, zone, "ahead");
  if (field.way !== "either") return field.way === "back" ? last : coming;
  const isSoon = dayOf(coming, zone) === dayOf(now, zone) || hours(now, coming) <= COMING_NIGHT_HOURS;
  return isSoon && hours(now, coming) < hours(last, now) ? coming : last;
}

/** Says what was understood, such as `Wed 23 Dec 06:00, 30 h ago`, and on a second line the length of its span. */
export function understood(field: AnyField, { at, start }: Reading, now: number, zone: string): string {
  const ahead = hours(now, at);
  let distance = ahead < 0 ? `${roughly(-ahead)} ago` : `in ${roughly(ahead)}`;
  if (Math.abs(ahead) < 1 / 60) distance = "now";
  const words = `${dayAndClock(at, now, zone)}, ${distance}`;
  return start && start < at ? `${words}\n${length(hours(start, at))} after ${timingOf(field).other}` : words;
}

/** Writes a time as `Tue 22 Dec 22:00`, with the year unless it is this one. */
function dayAndClock(at: number, now: number, zone: string): string {
  const { day, clock } = local(at, zone);
  const date = new Date(day);
  const year = day.slice(0, 4) === dayOf(now, zone).slice(0, 4) ? "" : ` ${day.slice(0, 4)}`;
  return `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}${year} ${clock}`;
}

/** Lists what is implausible about a reading, a sentence each. None of them changes from minute to minute. */
export function doubts(field: AnyField, reading: Reading, visits: Visit[], now: number, zone: string): string[] {
  const { outside_visit_hours, usual_days } = timingOf(field);
  const found = [aboutTheGuess(field, reading, now, zone), aboutTheSpan(field, reading)];
  const known = visits.filter(({ came }) => came);
  if (outside_visit_hours !== null && known.length) found.push(aboutTheVisits(outside_visit_hours, reading, known));
  else if (hours(reading.at, now) > usual_days * 24) found.push(`That is more than ${usual_days} days ago.`);
  if (hours(now, reading.at) > usual_days * 24) found.push(`That is more than ${usual_days} days from now.`);
  if (field.way === "ahead" && reading.at < now - WATCH_SLACK) found.push("That has already passed.");
  return found.filter(Boolean);
}

function aboutTheGuess(field: AnyField, { at, guessed, end, leftOver }: Reading, now: number, zone: string): string {
  if (leftOver) return "Only the time was changed, and not the date.";
  if (!guessed) return "";
  const today = dayOf(now, zone);
  if (hours(now, at) > field.undated_hours) {
    if (dayOf(at, zone) > today) return "With no date, it was taken as tomorrow.";
    if (field.way === "either") return "With no date, it was taken as later today.";
  }
  const ranIntoToday = end && dayOf(end, zone) === today;
  if (dayOf(at, zone) < today && hours(at, now) > LAST_NIGHT_HOURS && !ranIntoToday)
    return "With no date, it was taken as yesterday.";
  return "";
}

function aboutTheSpan(field: AnyField, { at, start, end, rolledOver }: Reading): string {
  const { other, longest_hours, overnight_hours } = timingOf(field);
  if (start && at < start) return `That is before ${other}.`;
  if (start && hours(start, at) > longest_hours) return `That is ${length(hours(start, at))} after ${other}.`;
  if (start && rolledOver && hours(start, at) > overnight_hours)
    return `With no date, it was taken as the next day, ${length(hours(start, at))} after ${other}.`;
  // A span that must have both its ends is refused at its end, if they are the wrong way round.
  if (end && at > end && !field.required) return `That is after ${other}.`;
  return "";
}

function aboutTheVisits(slackHours: number, { at, start, end }: Reading, visits: Visit[]): string {
  for (const { name, came, left } of visits) {
    // One question is enough for a span: its start answers for being early, and its end for being late.
    if (came && !start && hours(at, instant(came)) > slackHours)
      return `That is ${roughly(hours(at, instant(came)))} before ${name} checked in.`;
    if (left && !end && hours(instant(left), at) > slackHours)
      return `That is ${roughly(hours(instant(left), at))} after ${name} left.`;
  }
  return "";
}

/** Words the doubts as one question. A yes is to these very words, so it covers no other reading. */
export function question(field: AnyField, { at }: Reading, found: string[], now: number, zone: string): string {
  return `“${field.label}” would be ${dayAndClock(at, now, zone)}. ${found.join(" ")} Is that right?`;
}

/** Lists the days around today that the clock could be meant for instead, each as a date and the answer to offer. */
export function otherDays(field: AnyField, reading: Reading, now: number, zone: string): [string, string][] {
  const read = local(reading.at, zone);
  const offered: [string, string][] = [];
  for (const [index, at] of around(read, now, zone).entries()) {
    if (dayOf(at, zone) !== read.day && couldBe(field, reading, at, now, zone))
      offered.push([dayOf(at, zone), `No, ${DAYS_AROUND[index]}: ${dayAndClock(at, now, zone)}`]);
  }
  return offered;
}

function couldBe(field: AnyField, { start }: Reading, at: number, now: number, zone: string): boolean {
  if (start && (at <= start || hours(start, at) > timingOf(field).longest_hours)) return false;
  if (field.way === "back") return at <= now;
  if (field.way === "ahead") return at >= now;
  return dayOf(at, zone) <= dayOf(now, zone) || hours(now, at) <= COMING_NIGHT_HOURS;
}

/** Writes a length to the minute, such as `8 h` or `7 h 30 min`. */
function length(inHours: number): string {
  const inMinutes = Math.round(inHours * 60);
  const [whole, minutes] = [Math.floor(inMinutes / 60), inMinutes % 60];
  if (!whole) return `${minutes} min`;
  return minutes ? `${whole} h ${minutes} min` : `${whole} h`;
}

/** Writes a length in its largest unit, such as `20 min`, `8 h` or `2 days`. */
function roughly(inHours: number): string {
  if (inHours < 2) return length(inHours);
  return inHours < 36 ? `${Math.round(inHours)} h` : `${Math.round(inHours / 24)} days`;
}
