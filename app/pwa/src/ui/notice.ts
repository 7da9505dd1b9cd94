/** The answer to a scan or a tap: a colour, a sound, a vibration and words. */

import type { Queued } from "../store/database";
import { changed } from "../store/state";

export interface Notice {
  tone: "good" | "info" | "warn" | "bad";
  title: string;
  name?: string;
  detail?: string;
  /** What holds or endangers it, one thing a line. */
  lines?: string[];
  /** It answers an Out, which looks and sounds unlike an In. */
  isOut?: boolean;
  /** The entries that Undo takes back. */
  saved?: Queued[];
  /** The resource that was just checked in. */
  subject?: string;
  /** Parts read and parts in all, of a moving code. */
  progress?: [number, number];
  offer?: Offer;
  /** A second thing that may need doing. */
  also?: Offer;
}

/** A notice for entries that are about to be saved. It is good unless it says otherwise. */
export interface Said extends Omit<Notice, "tone" | "saved"> {
  tone?: Notice["tone"];
  /** It cannot be taken back with Undo. */
  final?: boolean;
}

interface Offer {
  label: string;
  act: () => unknown;
}

const SIGNALS = {
  good: { hertz: [880, 1320], buzz: [60] },
  info: { hertz: [660, 660], buzz: [40, 60, 40] },
  warn: { hertz: [440, 330], buzz: [150, 80, 150] },
  bad: { hertz: [220, 220, 220], buzz: [300, 100, 300, 100, 300] },
};

export const shown: { notice?: Notice } = {};
let audio: AudioContext | undefined;

export function announce(notice: Notice): void {
  shown.notice = notice;
  changed();
  if (!audio) return;
  const { hertz, buzz } = SIGNALS[notice.tone];
  navigator.vibrate?.(buzz);
  const notes = notice.isOut && notice.tone === "good" ? [...hertz].reverse() : hertz;
  for (const [position, frequency] of notes.entries()) {
    const tone = new OscillatorNode(audio, { frequency });
    tone.connect(new GainNode(audio, { gain: 0.2 })).connect(audio.destination);
    tone.start(audio.currentTime + position * 0.12);
    tone.stop(audio.currentTime + position * 0.12 + 0.09);
  }
}

export function dismiss(): void {
  shown.notice = undefined;
  changed();
}

export function startNotices(): void {
  addEventListener("screenchange", dismiss);
  // Browsers allow sound and vibration only after a first touch.
  addEventListener("click", () => {
    audio ??= new AudioContext();
    audio.resume();
  });
}
