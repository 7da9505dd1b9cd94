/** Day, night, or whichever the phone itself is set to. */

import { recall, remember } from "../store/drafts";
import { changed } from "../store/state";

export const THEMES = ["Auto", "Day", "Night"];
const dark = matchMedia("(prefers-color-scheme: dark)");

export const theme = () => recall<string>("theme") ?? "Auto";

export function chooseTheme(name: string): void {
  remember("theme", name);
  applyTheme();
  changed();
}

export function applyTheme(): void {
  const night = theme() === "Night" || (theme() === "Auto" && dark.matches);
  document.documentElement.classList.toggle("night", night);
  dark.onchange = applyTheme;
}
