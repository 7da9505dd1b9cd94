/** Screens live in the address's fragment, so Back and reload work with no server. */

import type { StepName } from "../rules/names";
import { changed } from "../store/state";

interface Visit {
  /** How many screens of this app lie behind. */
  depth: number;
}

const depth = () => (history.state as Visit | null)?.depth ?? 0;

export function route(): string[] {
  return location.hash.startsWith("#/") ? location.hash.slice(2).split("/").map(decodeURIComponent) : [""];
}

export const href = (...path: string[]) => `#/${path.map(encodeURIComponent).join("/")}`;

/** Gives the path of the form for a step. Some steps are of one unit. */
export const stepPath = (id: string, step: StepName, ...unit: string[]) => ["do", id, step, ...unit];

export function go(...path: string[]): void {
  history.pushState({ depth: depth() + 1 }, "", href(...path));
  arrived();
}

/** Goes on from a finished form, which Back should not reopen. */
export function replace(...path: string[]): void {
  history.replaceState({ depth: depth() }, "", href(...path));
  arrived();
}

export function back(): Promise<void> {
  if (!depth()) return Promise.resolve(replace());
  history.back();
  return new Promise((resolve) => addEventListener("popstate", () => resolve(), { once: true }));
}

function arrived(): void {
  dispatchEvent(new Event("screenchange"));
  changed();
}

export function startRouting(): void {
  addEventListener("popstate", arrived);
  addEventListener("click", (event) => {
    const target = (event.target as Element).closest("a[href^='#/']")?.getAttribute("href");
    if (!target) return;
    event.preventDefault();
    if (target !== location.hash) go(...target.slice(2).split("/").map(decodeURIComponent));
  });
}
