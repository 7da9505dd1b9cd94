/** A live update keeps the focus, the ticks and the scroll, and the page says so when updates stop. */

import { noteAim } from "./aim";
import { isDragging } from "./board";

const FOCUSABLE = "a, button, input, summary, [tabindex]";
/** The open folds' ids. One outlasts an update that lacks its fold, as when the chart is still being drawn. */
const opened = new Set<string>();
const region = () => document.getElementById("live") as HTMLElement;
const identity = (element: Element) =>
  element.id || element.getAttribute("href") || element.closest("form")?.getAttribute("action") || element.className;

export function keepLive(): void {
  let restore = () => {};
  on("htmx:configRequest", ({ elt, headers }) => {
    // A part of the page that loads by itself, such as a chart, is no poll.
    if (elt.id === "live") headers["X-Seen"] = region().dataset.version;
  });
  on("htmx:beforeSwap", (detail) => {
    // A swap between press and release would lose the click.
    if (region().matches(":active") || isDragging()) detail.shouldSwap = false;
    restore = snapshot();
  });
  on("htmx:afterSwap", () => restore());
  on("htmx:afterRequest", ({ requestConfig, xhr }) => {
    if (!("X-Seen" in requestConfig.headers)) return;
    showFreshness(xhr.status < 300 ? xhr.getResponseHeader("X-As-Of") : null);
  });
}

interface Detail {
  elt: Element;
  requestConfig: { headers: Detail["headers"] };
  headers: Record<string, string | undefined>;
  shouldSwap: boolean;
  xhr: XMLHttpRequest;
}

function on(name: string, handle: (detail: Detail) => void): void {
  document.addEventListener(name, (event) => handle((event as CustomEvent<Detail>).detail));
}

function snapshot(): () => void {
  const focused = region().contains(document.activeElement) ? identity(document.activeElement as Element) : undefined;
  const ticked = [...region().querySelectorAll("input:checked")].map(({ id }) => id);
  const scrolled = region().querySelector(".table")?.scrollLeft ?? 0;
  for (const { id } of region().querySelectorAll("details")) opened.delete(id);
  for (const { id } of region().querySelectorAll("details[open]")) opened.add(id);
  const checkAim = noteAim();
  return () => {
    for (const fold of region().querySelectorAll("details")) fold.open = opened.has(fold.id);
    for (const box of region().querySelectorAll<HTMLInputElement>("input[type=checkbox]"))
      box.checked = ticked.includes(box.id);
    region().querySelector(".table")?.scrollTo({ left: scrolled });
    const again = [...region().querySelectorAll<HTMLElement>(FOCUSABLE)].find((each) => identity(each) === focused);
    again?.focus({ preventScroll: true });
    checkAim();
  };
}

function showFreshness(asOf: string | null): void {
  const note = document.getElementById("freshness") as HTMLElement;
  note.classList.toggle("stale", !asOf);
  (note.firstChild as Text).data = asOf ? "Live as of " : "Not updating since ";
  if (asOf) (note.lastChild as HTMLElement).textContent = asOf;
}
