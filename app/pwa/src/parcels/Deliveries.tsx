/** The runner's way back: the latest records for phones that have no signal. */

import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { state } from "../store/state";
import { addressees, dropDelivery, fetchDelivery } from "../sync/relayed-sync";
import { SyncError } from "../sync/request";
import { announce } from "../ui/notice";
import { once } from "../ui/once";
import { Page } from "../ui/Page";
import { back, go, href } from "../ui/route";
import { when } from "../ui/words";
import { ParcelCode, ShareFile } from "./ParcelCode";
import { bundle } from "./pieces";
import type { Addressee } from "./shapes";

const NO_SERVER = "Fetching records needs the server. Get into coverage, or scan them from the desk.";
const NO_ROOM = "This phone could not store them. Free some space, and fetch them again.";
const who = ({ name, place }: Addressee) => [name, place].filter(Boolean).join(", ");

export function Deliveries() {
  const [others, setOthers] = useState<Awaited<ReturnType<typeof addressees>> | "unreachable">();
  useEffect(() => void addressees().then(setOthers, () => setOthers("unreachable")), []);
  const fetchFor = (to: Addressee) =>
    fetchDelivery(to).then(
      () => go("errand", to.id),
      (error) =>
        announce({
          tone: "bad",
          title: "Not fetched",
          detail: error instanceof SyncError ? error.said || NO_SERVER : NO_ROOM,
        }),
    );
  const rest = Array.isArray(others) ? others.filter(({ id }) => !state.deliveries.some(({ to }) => to.id === id)) : [];
  return (
    <Page title="Take records" subtitle="To a phone with no signal">
      {state.deliveries.length > 0 && (
        <section>
          <h2>On this phone</h2>
          <ul class="list">
            {state.deliveries.map(({ to, parcel }) => (
              <DeliveryRow
                key={to.id}
                to={to}
                note={parcel ? `As of ${when(parcel.at)}` : "Will be fetched at the next sync"}
              >
                {parcel && (
                  <a class="button" href={href("errand", to.id)} aria-label={`Show the records for ${who(to)}`}>
                    Show
                  </a>
                )}
              </DeliveryRow>
            ))}
          </ul>
        </section>
      )}
      {others === "unreachable" && <p class="callout warn">{NO_SERVER}</p>}
      {rest.length > 0 && (
        <section>
          <h2>Other phones</h2>
          <ul class="list">
            {rest
              .sort((a, b) => a.heard.localeCompare(b.heard))
              .map((to) => (
                <DeliveryRow key={to.id} to={to} note={`Last heard ${when(to.heard)}`}>
                  <button type="button" aria-label={`Fetch records for ${who(to)}`} onClick={once(() => fetchFor(to))}>
                    Fetch
                  </button>
                </DeliveryRow>
              ))}
          </ul>
        </section>
      )}
      {Array.isArray(others) && !others.length && <p class="quiet">No other phone is in use at this incident.</p>}
    </Page>
  );
}

function DeliveryRow({ to, note, children }: { to: Addressee; note: string; children: ComponentChildren }) {
  return (
    <li class="item">
      <span class="grow">
        <strong>{who(to)}</strong>
        <span class="quiet">{note}</span>
      </span>
      {children}
    </li>
  );
}

export function DeliveryPage({ id }: { id: string }) {
  // As it was when the screen opened, so that it does not change under the reader.
  const delivery = useMemo(() => {
    const { to, parcel } = state.deliveries.find((each) => each.to.id === id) ?? {};
    return to && parcel && { to, at: parcel.at, bundled: bundle([parcel.content]) };
  }, [id]);
  if (!delivery) return <Deliveries />;
  const action = (
    <button type="button" class="main" onClick={once(() => dropDelivery(delivery.to).then(back, back))}>
      Their screen says they have it
    </button>
  );
  return (
    <Page title={`For ${delivery.to.name}`} subtitle={`Records as of ${when(delivery.at)}`} action={action}>
      <ParcelCode bundled={delivery.bundled} label="Records" />
      <p>On {delivery.to.name}'s phone: Sync, then Receive. Only that phone can read them.</p>
      <ShareFile bundled={delivery.bundled} label={`records for ${delivery.to.name}`} />
    </Page>
  );
}
