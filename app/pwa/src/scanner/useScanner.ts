/** Sends each scan to the screen that is waiting for one, or else to the phone's own job, so that none is dropped. */

import { useLayoutEffect, useRef } from "preact/hooks";
import { withRecords } from "../store/opening";
import { findBadge } from "./identify";
import { listenForScanner } from "./wedge";

type Handler = (text: string) => Promise<void>;

/** The last is the screen's own, if it has one. */
const handlers: Handler[] = [];

export function startScanning(onAnyOtherScreen: Handler): void {
  handlers.unshift(withRecords(onAnyOtherScreen));
  listenForScanner({ onScan: (text) => handlers.at(-1)?.(text), findBadge: withRecords(findBadge) });
}

/** Takes the scans of a scanner that types while the screen is shown. Gives a handler that stays the same. */
export function useScanner(onCode: Handler): Handler {
  const latest = useRef(onCode);
  latest.current = onCode;
  const handler = useRef(withRecords((text: string) => latest.current(text))).current;
  useLayoutEffect(() => {
    handlers.push(handler);
    return () => void handlers.splice(handlers.indexOf(handler), 1);
  }, []);
  return handler;
}
