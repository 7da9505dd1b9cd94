/** The desk's pages come from the server. This keeps them live and saves keystrokes. */

import "htmx.org";
import { captureStrokes } from "../src/ui/strokes";
import { guardAim } from "./aim";
import { followBoard } from "./board";
import { followDrafts } from "./drafts";
import { followEditor } from "./editor";
import { keepLive } from "./live";
import { followLongExport } from "./long-export";
import { followRows } from "./rows";
import { followRunner } from "./runner";
import { followScanner } from "./scanner";
import { followJobs, followTicks } from "./ticks";
import { followTimes } from "./times";

const dark = matchMedia("screen and (prefers-color-scheme: dark)");
const followTheme = () => document.documentElement.classList.toggle("night", dark.matches);
dark.onchange = followTheme;
followTheme();

// A new incident starts in this browser's time zone.
// biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS, which a desk may lack.
document.cookie = `zone=${Intl.DateTimeFormat().resolvedOptions().timeZone}; path=/incidents; samesite=strict`;

keepLive();
guardAim();
followTicks();
followJobs();
followBoard();
followScanner();
followRunner();
followRows();
followTimes();
followDrafts();
followEditor();
followLongExport();

// On a narrow screen the links scroll sideways, or open as a list.
document.getElementById("menu")?.addEventListener("click", function () {
  this.setAttribute("aria-expanded", String(this.getAttribute("aria-expanded") === "false"));
});
const here = document.querySelector<HTMLElement>(".side nav [aria-current]");
const showHere = () => here?.parentElement?.scrollTo({ left: here.offsetLeft - (innerWidth - here.offsetWidth) / 2 });
addEventListener("resize", showHere);
showHere();

let previousKey = Number.NEGATIVE_INFINITY;
addEventListener("keydown", (event) => {
  // A slash in the middle of a scan is no shortcut.
  const alone = event.timeStamp - previousKey > 200;
  previousKey = event.timeStamp;
  if (!alone || event.key !== "/" || (event.target as Element).matches("input:not([type=checkbox]), textarea, select"))
    return;
  const search = document.querySelector<HTMLInputElement>("input[type=search]");
  event.preventDefault();
  if (search) search.select();
  else document.querySelector<HTMLAnchorElement>("nav a[href$='/resources']")?.click();
});

document.querySelector("[data-print]")?.addEventListener("click", () => print());

for (const filter of document.querySelectorAll<HTMLSelectElement>("[role=search] select")) {
  filter.onchange = () => filter.form?.requestSubmit();
}

for (const pad of document.querySelectorAll<HTMLElement>("[data-pad]")) {
  const input = document.getElementById(pad.dataset.pad as string) as HTMLInputElement;
  const draw = (path: string) => {
    input.value = path;
    pad.querySelector("path")?.setAttribute("d", path);
  };
  draw(input.value);
  captureStrokes(pad.querySelector("svg") as SVGSVGElement, () => input.value, draw);
  pad.querySelector("button")?.addEventListener("click", () => draw(""));
}

for (const button of document.querySelectorAll<HTMLElement>("[data-copy]")) {
  const source = document.getElementById(button.dataset.copy as string) as HTMLElement;
  button.onclick = async () => {
    getSelection()?.selectAllChildren(source);
    await navigator.clipboard.writeText(source.textContent ?? "");
    button.textContent = "Copied";
  };
}
