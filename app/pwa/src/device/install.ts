/** Registers the service worker, and lets a new build in when the app is out of sight. */

import { changed, state } from "../store/state";

export async function install(): Promise<void> {
  const workers = navigator.serviceWorker;
  if (!workers) return;
  let controlled = workers.controller !== null;
  workers.addEventListener("controllerchange", () => {
    // This page's scripts belong to the cache that has just gone.
    if (controlled) location.reload();
    controlled = true;
  });
  workers.ready.then(() => {
    state.offlineReady = true;
    changed();
  });
  document.addEventListener("visibilitychange", async () => {
    if (document.hidden) (await workers.getRegistration())?.waiting?.postMessage("switch if idle");
    else register(workers);
  });
  addEventListener("online", () => register(workers));
  await register(workers);
}

/** For a person who has chosen the moment. */
export async function updateNow(): Promise<void> {
  (await navigator.serviceWorker.getRegistration())?.waiting?.postMessage("switch now");
}

/** With no server this fails, and the strip goes on saying whether the app is ready for offline. */
async function register(workers: ServiceWorkerContainer): Promise<void> {
  await workers
    .register("sw.js")
    .then(async (registration) => {
      const note = () => {
        state.updateReady = Boolean(registration.waiting && registration.active);
        changed();
      };
      const watch = () => registration.installing?.addEventListener("statechange", note);
      registration.onupdatefound = watch;
      watch();
      note();
      await registration.update();
    })
    .catch(() => {});
}
