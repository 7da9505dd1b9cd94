/** Fetches the photos of other phones' arrival inspections, so that a release inspection has them with no signal. */

import { base64 } from "@scure/base";
import { releasePass } from "../rules/demob/holds";
import { onArrival } from "../rules/demob/inspection";
import { inLine } from "../rules/demob/yard";
import { first } from "../rules/progress";
import { isAtTheIncident, type Resource } from "../rules/shapes";
import { FETCHED, read, type Session, write } from "../store/database";
import { changed, state } from "../store/state";
import { declared, may } from "../ui/words";
import { call, SyncError } from "./request";

const MOST_KEPT = 200;
const TIMEOUT_MS = 60_000;
const RETRY_MS = 60_000;

/** When the server last lacked each photo, which is then still on the phone that took it. */
const lackedAt = new Map<string, number>();
let lastOpened: Resource | undefined;

const photosOf = (vehicle: Resource) => onArrival(vehicle, declared().inspection_items)?.photos ?? [];

/** Puts this vehicle's photos ahead of all others, since its form is open. */
export function fetchPhotosOf(vehicle: Resource): void {
  lastOpened = vehicle;
  for (const id of photosOf(vehicle)) lackedAt.delete(id);
  fetchArrivalPhotos();
}

/** It has a lock of its own, so entries never wait behind a photo. What fails is tried again after the next sync. */
export function fetchArrivalPhotos(): void {
  if (!state.session || !may("inspected")) return;
  const fetching = navigator.locks.request("muster-arrival-photos", { ifAvailable: true }, async (lock) => {
    while (lock && (await fetchNext()));
  });
  fetching.catch(() => {});
}

/** Lists the photos to keep, with those of the vehicles that leave soonest first. */
function wanted(): string[] {
  const inspected = [...state.resources.values()].filter(
    (each) => isAtTheIncident(each) && first(each.steps, "inspected"),
  );
  const vehicles = inspected.filter((each) => photosOf(each).length).sort(inLine);
  const toInspect = vehicles.filter(({ steps }) => !releasePass(steps));
  const inOrder = [...(lastOpened ? [lastOpened] : []), ...toInspect, ...vehicles];
  return [...new Set(inOrder.flatMap(photosOf))].slice(0, MOST_KEPT);
}

/** Says whether there may be more to fetch. */
async function fetchNext(): Promise<boolean> {
  const { session } = state;
  if (!session) return false;
  const ids = wanted();
  const here = new Set(await read((transaction) => transaction.objectStore("photos").getAllKeys()));
  const id = ids.find((each) => !here.has(each) && Date.now() - (lackedAt.get(each) ?? 0) > RETRY_MS);
  if (!id) return false;
  const jpeg = await download(id, session);
  if (jpeg) await keep(id, jpeg, session, ids);
  else lackedAt.set(id, Date.now());
  return true;
}

async function download(id: string, session: Session): Promise<ArrayBuffer | undefined> {
  try {
    const { answer } = await call<{ jpeg: string; now: string }>(`photos/${id}`, {}, session, TIMEOUT_MS);
    return new Uint8Array(base64.decode(answer.jpeg)).buffer;
  } catch (error) {
    if (error instanceof SyncError && error.status === 404) return undefined;
    throw error;
  }
}

/** Stores a photo, and drops the fetched ones that are no longer wanted. This phone's own are never dropped. */
async function keep(id: string, jpeg: ArrayBuffer, session: Session, stillWanted: string[]): Promise<void> {
  const incident = session.briefing.incident.id;
  await write(async (transaction) => {
    // The phone may have been signed out or wiped while the photo was on its way.
    if ((await transaction.objectStore("pass").get("current"))?.token !== session.token) return;
    const photos = transaction.objectStore("photos");
    for (const kept of await photos.index("standing").getAllKeys([incident, FETCHED])) {
      if (!stillWanted.includes(kept)) await photos.delete(kept);
    }
    await photos.put({ id, incident, jpeg, standing: FETCHED });
  });
  state.photosFetched++;
  changed();
}
