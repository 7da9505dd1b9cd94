import { useEffect } from "preact/hooks";

export const useAwake = () => useEffect(keepAwake, []);

/** The lock is lost whenever the page is hidden, so it is asked for again each time. */
function keepAwake(): () => void {
  let held: Promise<WakeLockSentinel | undefined> | undefined;
  const ask = () => {
    if (!document.hidden) held = navigator.wakeLock?.request("screen").catch(() => undefined);
  };
  ask();
  document.addEventListener("visibilitychange", ask);
  return () => {
    document.removeEventListener("visibilitychange", ask);
    held?.then((sentinel) => sentinel?.release());
  };
}
