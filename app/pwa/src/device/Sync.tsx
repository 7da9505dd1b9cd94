import { useState } from "preact/hooks";
import { Lists } from "../gate-lists/Lists";
import { Viewfinder } from "../scanner/Viewfinder";
import type { Queued } from "../store/database";
import { briefing, carrying, myName, state, waiting } from "../store/state";
import { moveTo } from "../sync/move";
import type { Problem } from "../sync/request";
import { syncNow } from "../sync/schedule";
import { Icon } from "../ui/Icon";
import { announce } from "../ui/notice";
import { Page } from "../ui/Page";
import { PaperLinks } from "../ui/PaperLinks";
import { href } from "../ui/route";
import { chooseTheme, THEMES, theme } from "../ui/theme";
import { holdsRole, kindLabel, plural, roleLabel, when } from "../ui/words";
import { updateNow } from "./install";
import { CLOCK_WARNING_MS, isAppleTab } from "./platform";

const SHOWN = 50;
const PROBLEMS: Record<Problem, string> = {
  unreachable:
    "The server cannot be reached. Entries wait here and go by themselves. On Wi-Fi with no internet, turn mobile data off. If the server has a new address, scan it from the desk.",
  login_page:
    "Something other than the server answered, such as a Wi-Fi login page. Sign in to the Wi-Fi. Entries wait here.",
  signed_out: "The server no longer knows this phone. Join again with an invite, and the waiting entries will be sent.",
  server_error: "The server answered with an error. Entries wait here, and Muster keeps trying.",
  server_full: "The server's disk is full, so it can store nothing. Entries wait here. Tell the Resources Unit now.",
  storage: "This phone's storage is failing. Use paper, free some space, and restart the app.",
};

export function Sync() {
  const [busy, setBusy] = useState(false);
  const { incident, roles, place } = briefing();
  const offset = state.session?.offset ?? 0;
  async function sync() {
    setBusy(true);
    await syncNow();
    setBusy(false);
  }
  const [scanning, setScanning] = useState(false);
  async function onAddress(text: string) {
    if (await moveTo(text)) setScanning(false);
    else announce({ tone: "warn", title: "That is not a server's address" });
  }
  const link = (screen: string, label: string) => (
    <a class="button" href={href(screen)}>
      {label}
    </a>
  );
  const action = (
    <button type="button" class="main" onClick={sync}>
      <Icon name="refresh-cw" /> {busy ? "Syncing…" : "Sync now"}
    </button>
  );
  return (
    <Page title="Sync" subtitle={incident.name} top action={action}>
      {state.updateReady && (
        <button type="button" onClick={updateNow}>
          A new version is ready: restart now
        </button>
      )}
      {isAppleTab() && (
        <p class="callout warn">
          Safari clears a tab's entries after a week unused. Send them all, then add Muster to the Home Screen and join
          from there.
        </p>
      )}
      {state.problem && <p class="callout warn">{PROBLEMS[state.problem]}</p>}
      {!state.offlineReady && (
        <p class="callout warn">The app is not stored on this phone yet. Keep it open in coverage.</p>
      )}
      {Math.abs(offset) > CLOCK_WARNING_MS && (
        <p class="callout warn">
          This phone's clock is {plural(Math.round(Math.abs(offset) / 60_000), "minute")} {offset < 0 ? "fast" : "slow"}
          . Muster corrects for it.
        </p>
      )}
      {state.held.length > 0 && <Entries title="Held for the desk to review" entries={state.held} />}
      {state.photosWaiting > 0 && (
        <p class="callout">{plural(state.photosWaiting, "photo")} will follow the entries.</p>
      )}
      {carrying().length > 0 && <p class="callout warn">This phone carries entries for others, not delivered yet.</p>}
      {!waiting().length && !carrying().length && (
        <p class="callout good">Every entry made on this phone has reached the server.</p>
      )}
      <PaperLinks />
      <section class="stack">
        <h2>With no signal</h2>
        <div class="row">
          {link("hand-over", "Hand over")}
          {link("receive", "Receive")}
        </div>
        {link("errands", `Take records to a phone${state.deliveries.length ? `: ${state.deliveries.length}` : ""}`)}
      </section>
      <Lists />
      {carrying().length > 0 && <Carrying />}
      {waiting().length > 0 && <Entries title="Saved here, not sent yet" entries={waiting()} />}
      <section class="stack">
        <h2>This phone</h2>
        <dl>
          <dt>Name</dt>
          <dd>{myName()}</dd>
          <dt>Roles</dt>
          <dd>{roles.map(roleLabel).join(", ")}</dd>
          <dt>Place</dt>
          <dd>{place || "Not set"}</dd>
        </dl>
        <Themes />
        {link("shift", "Change of shift")}
        {link("check", "Check this phone")}
        {holdsRole("kiosk") && link("kiosk", "Use as a kiosk")}
        <button type="button" onClick={() => setScanning(!scanning)}>
          {scanning ? "Stop scanning" : "Scan a new server address"}
        </button>
        {scanning && <Viewfinder prompt="Scan the new address" onCode={onAddress} />}
        {link("join", "Join again")}
        {link("sign-out", "Sign out")}
      </section>
    </Page>
  );
}

export function Themes() {
  return (
    <div class="tiles">
      {THEMES.map((each) => (
        <button key={each} type="button" aria-pressed={each === theme()} onClick={() => chooseTheme(each)}>
          {each}
        </button>
      ))}
    </div>
  );
}

function Carrying() {
  return (
    <section>
      <h2>Carried for other phones</h2>
      <ul class="list">
        {carrying().map(({ id, from, at, keys, handOver }) => (
          <li key={id} class="item">
            <span class="grow">
              <strong>{from}</strong>
              <span class="quiet">
                {handOver ? "Hand-over" : "Receipt"} of {plural(keys.length, "entry", "entries")}, {when(at)}
              </span>
            </span>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Entries({ title, entries }: { title: string; entries: Queued[] }) {
  return (
    <section>
      <h2>
        {title}: {entries.length}
      </h2>
      <ul class="list">
        {entries
          .slice(-SHOWN)
          .reverse()
          .map((entry) => (
            <li key={entry.id} class="item">
              <span class="grow">
                <strong>{entry.label}</strong>
                <span class="quiet">
                  {kindLabel(entry.kind, entry.data)}, {when(entry.at)}
                </span>
                {entry.handed && (
                  <span>
                    Handed to {entry.handed.to} at {when(entry.handed.at)}
                  </span>
                )}
                {entry.standing === "held" && <span class="mistake">{entry.reason}</span>}
              </span>
            </li>
          ))}
      </ul>
      {entries.length > SHOWN && <p class="quiet">The latest {SHOWN} are shown.</p>}
    </section>
  );
}
