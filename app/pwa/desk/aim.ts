/** Stops a click that was aimed at one button from pressing another, which has moved under the pointer. */

const MOVED = "The list moved under the pointer, so nothing was saved. Check the name, then press again.";

let pointer: { x: number; y: number } | undefined;
/** The button that a live update has put under the pointer, until the pointer leaves it. */
let unaimed: string | undefined;

/** Names what pressing this element would save, if it would save anything. */
function actionOf(element: Element | null): string | undefined {
  const button = element?.closest("button");
  if (button?.type !== "submit" || (button.formMethod || button.form?.method) !== "post") return undefined;
  const action = button.getAttribute("formaction") ?? button.form?.getAttribute("action");
  return [action, button.name, button.value].join(" ");
}

const underPointer = () => (pointer ? actionOf(document.elementFromPoint(pointer.x, pointer.y)) : undefined);

/** Call it before a live update, and what it returns after. */
export function noteAim(): () => void {
  const aimedAt = underPointer();
  return () => {
    const there = underPointer();
    if (there !== aimedAt) unaimed = there;
  };
}

export function guardAim(): void {
  addEventListener("pointermove", (event) => {
    pointer = event.pointerType === "mouse" ? { x: event.clientX, y: event.clientY } : undefined;
    if (unaimed && underPointer() !== unaimed) unaimed = undefined;
  });
  addEventListener("click", (event) => {
    const action = actionOf(event.target as Element);
    // The keyboard needs no aim.
    if (!action || event.detail === 0) return;
    // The second half of a double click may land on the next page, on another row's button.
    if (event.detail > 1) event.preventDefault();
    if (action !== unaimed) return;
    event.preventDefault();
    unaimed = undefined;
    warn();
  });
}

/** It floats, so that saying this moves nothing. */
function warn(): void {
  const note = Object.assign(document.createElement("p"), { className: "callout warn afloat", textContent: MOVED });
  note.setAttribute("role", "alert");
  document.body.append(note);
  addEventListener("pointerdown", () => note.remove(), { once: true });
}
