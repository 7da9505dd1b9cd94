/** A USB or Bluetooth scanner is a keyboard that types far faster than a person. The desk uses this too. */

/** The longest pause within one scan. */
const GAP_MS = 120;
const SHORTEST = 4;
/** Inside a text box, only what is plainly a tag, an order, a parcel or a licence is taken from it. */
const PLAINLY_A_SCAN = /^(MU[1WPO]:|@\n|.{0,6}(ANSI ?|AAMVA)\d{6})/is;
const CONTROLS: Record<string, string> = { Enter: "\n", Tab: "\t" };

export function listenForScanner(onScan: (text: string) => void): () => void {
  let typed = "";
  let previous = 0;
  let box: { input: HTMLInputElement; before: string } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function finish(): void {
    if (typed.trim().length >= SHORTEST && (!box || PLAINLY_A_SCAN.test(typed))) onScan(typed.trim());
    typed = "";
  }

  function onKey(event: KeyboardEvent): void {
    // Scanners send a licence's separators as Enter, or as Ctrl with a letter.
    const key = event.ctrlKey && !event.altKey && event.key.length === 1 ? "\n" : (CONTROLS[event.key] ?? event.key);
    if (key.length !== 1 || event.repeat) return;
    // The event's own time, so that a busy page does not cut a scan in two.
    if (event.timeStamp - previous > GAP_MS) finish();
    if (!typed) {
      const input = event.target as HTMLInputElement;
      box = input.matches("textarea, input:not([type=checkbox])") ? { input, before: input.value } : undefined;
    }
    previous = event.timeStamp;
    typed += key;
    if (box ? PLAINLY_A_SCAN.test(typed) : typed.trim().length >= SHORTEST || typed.startsWith("@\n")) take(event);
    clearTimeout(timer);
    timer = setTimeout(finish, 2 * GAP_MS);
  }

  function take(event: KeyboardEvent): void {
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!box || box.input.value === box.before) return;
    box.input.value = box.before;
    box.input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  addEventListener("keydown", onKey, { capture: true });
  return () => {
    removeEventListener("keydown", onKey, { capture: true });
    clearTimeout(timer);
  };
}
