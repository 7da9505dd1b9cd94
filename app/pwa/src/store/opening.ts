/**
 * Opens the app in two steps, so that the camera starts as soon in a large incident as in a small one.
 * Until the records are read, `state.isOpening` is true: nothing may be judged by them, and a scan waits.
 */

import { read } from "./database";
import { hasFewRecords } from "./records";
import { load, state } from "./state";

/** The browser may be asking for the camera, and nobody answering. */
const LONGEST_WAIT_MS = 1500;

let begin = () => {};
let reading: Promise<void> = Promise.resolve();

/** Reads the session and the queue. Many records follow at the first call of `recordsRead`, or else soon. */
export async function open(): Promise<void> {
  if (await read(hasFewRecords)) return load();
  state.isOpening = true;
  await load({ records: [], holders: [] });
  const wanted = new Promise<void>((resolve) => {
    begin = resolve;
  });
  reading = wanted.then(() => (state.isOpening ? load() : undefined));
  setTimeout(begin, LONGEST_WAIT_MS);
  addEventListener("screenchange", begin, { once: true });
}

/** Resolves once the records are in memory, without hurrying them. */
export const opened = () => reading;

/** Has the records read now, if they are still to be. */
export function recordsRead(): Promise<void> {
  begin();
  return reading;
}

/** Gives a function that does the same, but never before the records are read. */
export function withRecords<Given, Result>(work: (given: Given) => Promise<Result>): (given: Given) => Promise<Result> {
  return (given) => (state.isOpening ? recordsRead().then(() => work(given)) : work(given));
}
