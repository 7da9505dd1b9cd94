/** A USB or Bluetooth scanner is a keyboard that types far faster than a person. The desk uses this too. */

import { asOnUsKeyboard, withoutCapsLock } from "./keyboards";

/** The longest pause within one scan. */
const GAP_MS = 120;
/** A Bluetooth scanner may stall. Once a burst is known to be one of Muster's codes, its end is waited for. */
const STALL_MS = 600;
/** Nobody keeps up a key this often, and every scanner does. */
const SCANNER_PACE_MS = 60;
/** With no Enter after it, anything shorter is taken for stray keys. */
const SHORTEST = 4;
const MUSTER_CODE = /^MU[1WPO]:/i;
const LICENCE = /^(@\n|.{0,6}(ANSI ?|AAMVA)\d{6})/is;
/** No person types this much without a space or a pause. */
const UNBROKEN_RUN = /^\S{100}/;
const CONTROLS: Record<string, string> = { Enter: "\n", Tab: "\t" };

export interface Listener {
  onScan: (text: string) => unknown;
  /** Gives the first of these readings that is a linked badge. */
  findBadge: (readings: string[]) => Promise<string | undefined>;
}

/** A run of keys with no pause in it. */
interface Burst {
  typed: string;
  /** The same keys as a US keyboard has them, which is what most scanners take the computer to have. */
  onUs: string;
  first: number;
  latest: number;
  /** The text box that had the focus, and what it held. */
  box?: { input: HTMLInputElement; before: string };
  /** An Enter in the box was kept from sending its form until the burst is known to be typing. */
  heldEnter?: boolean;
}

const isMusterCode = ({ typed, onUs }: Burst) => MUSTER_CODE.test(typed) || MUSTER_CODE.test(onUs);
const longestPause = (burst: Burst) => (isMusterCode(burst) ? STALL_MS : GAP_MS);
const isPlainlyAScan = (burst: Burst) =>
  isMusterCode(burst) || LICENCE.test(burst.typed) || LICENCE.test(burst.onUs) || isLongAndFast(burst);
const isFast = ({ typed, first, latest }: Burst) =>
  typed.length > 1 && latest - first <= SCANNER_PACE_MS * (typed.length - 1);
const isLongAndFast = (burst: Burst) => UNBROKEN_RUN.test(burst.typed) && burst.typed.endsWith("\n") && isFast(burst);

/** Takes scans for as long as the page is open, one after another, whatever has the focus. */
export function listenForScanner({ onScan, findBadge }: Listener): void {
  let burst: Burst | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  function onKey(event: KeyboardEvent): void {
    const key = characterOf(event);
    if (!key) return;
    // The event's own time, so that a busy page does not cut a scan in two.
    if (burst && event.timeStamp - burst.latest > longestPause(burst)) finish();
    if (!burst && /\s/.test(key)) return;
    burst ??= { typed: "", onUs: "", first: event.timeStamp, latest: 0, box: boxOf(event) };
    burst.latest = event.timeStamp;
    burst.typed += key;
    burst.onUs += asOnUsKeyboard(event) ?? key;
    clearTimeout(timer);
    timer = setTimeout(finish, longestPause(burst) + GAP_MS);
    if (isPlainlyAScan(burst) || (!burst.box && isLongEnough(burst))) {
      swallow(event);
      restore(burst);
    } else if (key === "\n" && wouldSendForm(event, burst) && isFast(burst)) {
      swallow(event);
      burst.heldEnter = true;
    }
    // A licence or a badge may have several lines. Muster's own codes have one, and the next may follow at once.
    if (/\s/.test(key) && isMusterCode(burst)) finish();
  }

  function finish(): void {
    const ended = burst;
    burst = undefined;
    if (ended) queue = queue.then(() => take(ended)).catch(reportError);
  }

  async function take(ended: Burst): Promise<unknown> {
    const [typed, onUs] = [ended.typed.trim(), ended.onUs.trim()];
    if (isPlainlyAScan(ended)) {
      const readsAsTyped = LICENCE.test(ended.typed) || !(MUSTER_CODE.test(onUs) || LICENCE.test(ended.onUs));
      return onScan(readsAsTyped || MUSTER_CODE.test(typed) ? typed : onUs);
    }
    if (!typed || !(ended.box ? isFast(ended) : isLongEnough(ended))) return undefined;
    const badge = await findBadge([...new Set([typed, onUs])]);
    if (badge) restore(ended);
    if (badge || !ended.box) return onScan(badge ?? typed);
    return ended.heldEnter && ended.box.input.form?.requestSubmit(defaultButton(ended.box.input.form));
  }

  addEventListener("keydown", onKey, { capture: true });
}

function characterOf(event: KeyboardEvent): string | undefined {
  // A browser's autofill sends key events that have no key.
  if (!event.key || event.repeat || event.metaKey || (event.target as Element).matches?.("[type=password], select"))
    return undefined;
  if (event.ctrlKey && !event.altKey) {
    // Scanners send a licence's separators as Enter, or as Ctrl with a letter.
    return event.key.length === 1 ? "\n" : undefined;
  }
  const key = CONTROLS[event.key] ?? withoutCapsLock(event);
  return key.length === 1 ? key : undefined;
}

function isLongEnough({ typed }: Burst): boolean {
  const isEnded = /\S\n$/.test(typed);
  return isEnded || typed.trim().length >= SHORTEST || typed.startsWith("@\n");
}

function boxOf({ target }: KeyboardEvent): Burst["box"] {
  const input = target as HTMLInputElement;
  return input.matches?.("textarea, input:not([type=checkbox])") ? { input, before: input.value } : undefined;
}

function wouldSendForm({ target }: KeyboardEvent, { box }: Burst): boolean {
  return Boolean(box?.input.form && box.input === target && box.input.matches("input"));
}

function swallow(event: KeyboardEvent): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** Takes the scan back out of the text box that it was typed into. */
function restore({ box }: Burst): void {
  if (!box || box.input.value === box.before) return;
  box.input.value = box.before;
  box.input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** The button that Enter presses. */
const defaultButton = (form: HTMLFormElement) =>
  [...form.elements].find((each): each is HTMLButtonElement => (each as HTMLButtonElement).type === "submit");
