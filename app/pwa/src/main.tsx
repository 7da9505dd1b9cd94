import { render } from "preact";
import { App, isAFirstScreen, loadMoreScreens } from "./App";
import { install } from "./device/install";
import { scanForMyJob } from "./resources/gate/scan";
import { startScanning } from "./scanner/useScanner";
import { load } from "./store/state";
import { startSyncing } from "./sync/schedule";
import { startNotices } from "./ui/notice";
import { swallowSecondTaps } from "./ui/once";
import { route, startRouting } from "./ui/route";
import { applyTheme } from "./ui/theme";

const root = document.getElementById("app") as HTMLElement;

function refuse(title: string, why: string): void {
  render(
    <main>
      <div class="page">
        <h1>{title}</h1>
        <p class="callout warn">{why}</p>
      </div>
    </main>,
    root,
  );
}

async function start(): Promise<void> {
  applyTheme();
  if (!isSecureContext) {
    return refuse(
      "This address is not secure",
      "Phones allow the camera and offline use only over HTTPS. Follow the Resources Unit's “Connect a phone” poster.",
    );
  }
  try {
    await load();
  } catch {
    return refuse(
      "Muster cannot open this phone's storage",
      "Leave private browsing, free some space, and restart the app. Use paper until then.",
    );
  }
  const loading = loadMoreScreens();
  // A scan must not go to the gate's job while the screen that it is meant for is still to come.
  if (!isAFirstScreen(route()[0] ?? "")) await loading;
  swallowSecondTaps();
  startRouting();
  startNotices();
  startScanning(scanForMyJob);
  render(<App />, root);
  startSyncing();
  await install();
}

start();
