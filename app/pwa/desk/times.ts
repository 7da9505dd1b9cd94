/** Each time input says which day and length it understands, while the time is typed. */

import type { Field } from "../src/rules/shapes";
import { instant } from "../src/rules/times";
import { readingIfAny, type TypedTime, understood } from "../src/rules/typed-time";

/** What the server says of an input, in its `data-time`. */
interface Declared {
  field: Field;
  now: string;
  zone: string;
}

const opened = Date.now();
const declaredOf = (time: HTMLElement): Declared => JSON.parse(time.dataset.time as string);

export function followTimes(): void {
  addEventListener("input", (event) => {
    const changed = event.target as HTMLInputElement;
    if (changed.form && changed.matches("[data-time] > input")) showReadings(changed.form);
  });
  // The browser may have put back what was typed.
  addEventListener("pageshow", () => {
    for (const form of document.forms) showReadings(form);
  });
}

function showReadings(form: HTMLFormElement): void {
  const times = [...form.querySelectorAll<HTMLElement>("[data-time]")];
  const typed: Record<string, TypedTime> = {};
  for (const time of times) {
    const [clock, day] = time.querySelectorAll("input");
    typed[declaredOf(time).field.name] = { clock: clock?.value ?? "", day: day?.value ?? "" };
  }
  for (const time of times) {
    const { field, now: drawn, zone } = declaredOf(time);
    // The server will read it by its own clock, which may not be this computer's.
    const now = instant(drawn) + Date.now() - opened;
    const reading = readingIfAny(field, typed, now, zone);
    const words = time.querySelector(".understood") as HTMLElement;
    words.textContent = reading ? understood(field, reading, now, zone) : "";
    const question = time.querySelector<HTMLElement>(".question");
    if (question) question.hidden = reading?.at !== instant(question.dataset.about as string);
  }
}
