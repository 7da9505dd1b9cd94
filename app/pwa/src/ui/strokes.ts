/** Turns a finger's or a mouse's movements over an SVG into a signature's path. The desk uses it too. */

export const GRID = { width: 600, height: 200 };
const LONGEST = 11_900;

export function captureStrokes(pad: SVGSVGElement, get: () => string, set: (path: string) => void): () => void {
  let previous: [number, number] | undefined;
  const add = (event: PointerEvent, command: "M" | "L") => {
    const box = pad.getBoundingClientRect();
    const on = (offset: number, size: number, grid: number) =>
      Math.round(Math.max(0, Math.min(1, offset / size)) * grid);
    const x = on(event.clientX - box.left, box.width, GRID.width);
    const y = on(event.clientY - box.top, box.height, GRID.height);
    if (get().length > LONGEST || (command === "L" && previous && Math.hypot(x - previous[0], y - previous[1]) < 3))
      return;
    previous = [x, y];
    set(`${get()}${command}${x} ${y}`);
  };
  const stop = new AbortController();
  const listen = (type: "pointerdown" | "pointermove", handle: (event: PointerEvent) => void) =>
    pad.addEventListener(type, handle, { signal: stop.signal });
  listen("pointerdown", (event) => {
    pad.setPointerCapture(event.pointerId);
    add(event, "M");
  });
  listen("pointermove", (event) => pad.hasPointerCapture(event.pointerId) && get() && add(event, "L"));
  return () => stop.abort();
}
