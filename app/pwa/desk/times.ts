/** Each time input says which day and length it understands, while the time is typed. */

import type { Field } from "../src/rules/shapes";
import { instant } from "../src/rules/times";
import { readingIfAny, type TypedTime, understood } from "../src/rules/typed-time";

/** The server's clock when it drew the page, and the incident's zone. */
interface Drawn {
  now: string;
  zone: string;
}

const opened = Date.now();
/** The server will read a time by its own clock, which may not be this computer's. */
const present = ({ now }: Drawn) => instant(now) + Date.now() - opened;
const declaredOf = (time: HTMLElement): Drawn & { field: Field } => JSON.parse(time.dataset.time as string);

export function followTimes(): void {
  addEventListener("input", ({ target }) => {
    const form = (target as Element).closest("form");
    if (form) showReadings(form);
  });
  addEventListener("click", ({ target }) => {
    const answer = (target as Element).closest<HTMLElement>("[data-day-of]");
    if (answer) chooseDay(answer);
  });
  // The browser may have put back what was typed.
  addEventListener("pageshow", () => {
    for (const form of document.forms) showReadings(form);
  });
}

/** Puts the day that answers a question into its time's date box. */
function chooseDay({ dataset }: HTMLElement): void {
  const clock = document.getElementById(dataset.dayOf as string) as HTMLInputElement;
  const date = clock.nextElementSibling as HTMLInputElement;
  date.value = dataset.day as string;
  date.dispatchEvent(new Event("input", { bubbles: true }));
  clock.focus();
}

function showReadings(form: HTMLFormElement): void {
  const times = [...form.querySelectorAll<HTMLElement>("[data-time]")];
  const typed: Record<string, TypedTime> = {};
  for (const time of times) {
    const [clock, day] = time.querySelectorAll("input");
    typed[declaredOf(time).field.name] = { clock: clock?.value ?? "", day: day?.value ?? "" };
  }
  for (const time of times) {
    const declared = declaredOf(time);
    const [{ field, zone }, now] = [declared, present(declared)];
    const reading = readingIfAny(field, typed, now, zone);
    say(time.querySelector(".understood") as HTMLElement, reading ? understood(field, reading, now, zone) : "");
    const question = document.getElementById(`${time.querySelector("input")?.id}-question`);
    if (question) question.hidden = reading?.at !== instant(question.dataset.about as string);
  }
  for (const place of form.querySelectorAll<HTMLElement>("[data-row-times]")) say(place, ofRows(form, place));
}

/** Reads a table of shifts, as `app/desk/common/time_rows.py` does. */
function ofRows(form: HTMLFormElement, place: HTMLElement): string {
  const table: Drawn & { name: string; fields: Field[] } = JSON.parse(place.dataset.rowTimes as string);
  const column = (name: string) => new FormData(form).getAll(`${table.name}-${name}`).map(String);
  const [starts, ends, now] = [column("start"), column("end"), present(table)];
  const lines = [];
  for (const [row, day] of column("day").entries()) {
    if (!day) continue;
    const typed = { start: { day, clock: starts[row] }, end: { day: "", clock: ends[row] } };
    const words = [];
    for (const field of table.fields) {
      const reading = readingIfAny(field, typed, now, table.zone);
      if (!reading) break;
      words.push(understood(field, reading, now, table.zone));
    }
    if (words.length) lines.push(`Row ${row + 1}: ${words.join(", to ")}`);
  }
  return lines.join("\n");
}

/** Words that are the same are left, or a screen reader would say them again. */
function say(place: HTMLElement, words: string): void {
  if (place.textContent !== words) place.textContent = words;
}
