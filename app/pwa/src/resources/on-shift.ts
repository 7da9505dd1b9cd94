/** Kept apart from `teams.ts`, so that the gate's screen loads no timeline. */

import type { Resource } from "../rules/shapes";
import { timeline } from "../rules/timeline";
import { teamsOf } from "./teams";

/** Whether it is on shift now, by itself or with its team. */
export const isOnShift = (about: Resource) => Boolean(timeline(teamsOf(about), about, {}).at(-1)?.onShift);
