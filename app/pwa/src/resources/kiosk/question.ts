/** A kiosk that asks: In or Out is tapped before the scan or after it, and holds for that one scan. */

import { useEffect, useRef, useState } from "preact/hooks";
import type { Identity } from "../../scanner/identify";
import { dismiss } from "../../ui/notice";
import { recordPassage, type Way } from "./answer";

const PATIENCE_MS = 15_000;

interface Open {
  /** Tapped, with nobody scanned yet. */
  chosen?: Way;
  /** Scanned, with nothing tapped yet. */
  waiting?: Identity;
}

export function useQuestion() {
  // A scan may follow a tap before the screen has been drawn again.
  const open = useRef<Open>({});
  const [shown, show] = useState<Open>({});
  const set = (next: Open): Open => {
    const before = open.current;
    open.current = next;
    show(next);
    return before;
  };

  /** One who scans and does not answer was seen at the kiosk all the same, and in doubt they are here. */
  async function moveOn(next: Open): Promise<void> {
    const { waiting } = set(next);
    if (waiting && waiting.subject !== next.waiting?.subject) await recordPassage("in", waiting);
  }

  useEffect(() => {
    const timer = (shown.chosen || shown.waiting) && setTimeout(() => moveOn({}), PATIENCE_MS);
    return () => clearTimeout(timer);
  }, [shown]);

  return {
    ...shown,
    async scanned(who: Identity): Promise<void> {
      const { chosen } = open.current;
      await moveOn(chosen ? {} : { waiting: who });
      if (chosen) await recordPassage(chosen, who);
    },
    async tapped(way: Way): Promise<void> {
      const { waiting } = set(open.current.waiting ? {} : { chosen: way });
      if (waiting) await recordPassage(way, waiting);
      else dismiss();
    },
  };
}
