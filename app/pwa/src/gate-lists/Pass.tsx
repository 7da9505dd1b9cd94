/** Shows the whole list to another phone or to the desk, and reads another phone's. */

import { isParcelCode } from "../parcels/codes";
import { ParcelCode, ShareFile, usePacked } from "../parcels/ParcelCode";
import { scanParcel } from "../parcels/scanning";
import { Viewfinder } from "../scanner/Viewfinder";
import type { GateList } from "../store/database";
import { now, state } from "../store/state";
import { announce } from "../ui/notice";
import { Page } from "../ui/Page";
import { href } from "../ui/route";
import { plural, when } from "../ui/words";
import { packList } from "./passing";

export function PassList({ list }: { list: GateList }) {
  const count = state.unsettled.length;
  const { packed, fault } = usePacked(() => packList(list), String(count));
  const action = (
    <a class="button main" href={href("list-receive")}>
      Now scan theirs
    </a>
  );
  return (
    <Page
      title="Pass the list on"
      subtitle={`${plural(count, "entry", "entries")}. Show it only to a recorder.`}
      action={action}
    >
      {fault && <p class="callout warn">{fault}</p>}
      {packed && (
        <>
          <ParcelCode bundled={packed} label="The list" moving />
          <p>The other phone scans this with Muster's camera. It then has every name and number.</p>
          <p class="quiet">
            At the desk: Set-up, Incidents, then Start from a phone's list. The list's time is {when(now())}.
          </p>
          <ShareFile bundled={packed} label={`list ${list.name}`} />
        </>
      )}
    </Page>
  );
}

export function ReceiveList() {
  async function onCode(text: string) {
    if (isParcelCode(text)) await scanParcel(text);
    else announce({ tone: "warn", title: "That is not a list", detail: "Scan the code on the other phone." });
  }
  return (
    <Page title="Scan another phone's list" subtitle="On their phone: List, then Pass the list on.">
      <div class="receiving">
        <Viewfinder prompt="Scan their code" onCode={onCode} />
      </div>
    </Page>
  );
}
