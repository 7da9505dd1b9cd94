/** A double tap records once. The guard outlives a screen, since the second tap may land on the next one. */

const DOUBLE_TAP_MS = 400;

let busy = false;
let firstTap: MouseEvent | undefined;
let lastTap: MouseEvent | undefined;

export function once(act: () => unknown): (event: Event) => Promise<void> {
  return async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    firstTap = lastTap;
    try {
      await act();
    } finally {
      busy = false;
    }
  };
}

export function swallowSecondTaps(): void {
  let byFinger = false;
  addEventListener("pointerdown", ({ pointerType }) => {
    byFinger = pointerType === "touch";
  });
  addEventListener("screenchange", () => {
    firstTap = lastTap;
  });
  addEventListener("input", () => {
    firstTap = undefined;
  });
  const guard = (tap: MouseEvent) => {
    const first = firstTap;
    const near = first && Math.hypot(tap.clientX - first.clientX, tap.clientY - first.clientY) < 24;
    // `detail` counts a mouse's clicks in a row. Not every phone counts taps, and a key press has none.
    if (near && tap.detail > (byFinger ? 0 : 1) && tap.timeStamp - first.timeStamp < DOUBLE_TAP_MS) {
      tap.preventDefault();
      tap.stopImmediatePropagation();
    } else {
      lastTap = tap;
    }
  };
  addEventListener("click", guard, { capture: true });
}
