/** Sends photos one by one. It has a lock of its own, so entries never wait behind a photo. */

import { read, write } from "../store/database";
import { call, SyncError } from "./request";

const TIMEOUT_MS = 60_000;

export function sendPhotos(): Promise<void> {
  return navigator.locks.request("muster-photos", { ifAvailable: true }, async (lock) => {
    while (lock && (await sendOne()));
  });
}

async function sendOne(): Promise<boolean> {
  const { session, photo } = await read(async (transaction) => {
    const session = await transaction.objectStore("pass").get("current");
    const waiting = transaction
      .objectStore("photos")
      .index("standing")
      .get([session?.briefing.incident.id ?? "", "waiting"]);
    return { session, photo: await waiting };
  });
  if (!session || !photo) return false;
  const request = { method: "PUT", body: photo.jpeg };
  const status = await call<{ id: string; now: string }>(`photos/${photo.id}`, request, session, TIMEOUT_MS).then(
    ({ answer }) => (answer.id === photo.id ? ("sent" as const) : Promise.reject(new SyncError("login_page"))),
    // The server will never take this one, so it must not block the rest.
    (error) => (error instanceof SyncError && error.status === 422 ? ("held" as const) : Promise.reject(error)),
  );
  await write((transaction) => transaction.objectStore("photos").put({ ...photo, standing: status }));
  return true;
}
