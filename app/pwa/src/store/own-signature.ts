/** The drawn signature of whoever has the phone, kept for their shift. Nobody else's is ever kept. */

import { recall, remember } from "./drafts";
import { myName, now } from "./state";

const KEY = "signature";
/** A shift ends even if nobody tells the phone. */
const LONGEST_SHIFT_MS = 16 * 3_600_000;

interface Kept {
  name: string;
  path: string;
  drawnAt: number;
}

export function ownSignature(): string | undefined {
  const kept = recall<Kept>(KEY);
  if (kept?.name !== myName() || now() - kept.drawnAt > LONGEST_SHIFT_MS) return undefined;
  return kept.path;
}

export function keepOwnSignature(path: string): void {
  remember(KEY, { name: myName(), path, drawnAt: now() } satisfies Kept);
}

export function forgetOwnSignature(): void {
  remember(KEY, undefined);
}
