import { type ComponentChild, render } from "preact";
import { App, isAFirstScreen, loadMoreScreens, showsTheCamera } from "./App";
import { install } from "./device/install";
import { fitAboveKeyboard } from "./device/keyboard";
import { isNewEnough, OLDEST_BROWSERS } from "./device/platform";
import { prepareToCheckIn } from "./resources/gate/in";
import { scanForMyJob } from "./resources/gate/scan";
import { releaseCameraWhenHidden } from "./scanner/stream";
import { startScanning } from "./scanner/useScanner";
import { open, opened, recordsRead } from "./store/opening";
import { startSyncing } from "./sync/schedule";
import { startNotices } from "./ui/notice";
import { swallowSecondTaps } from "./ui/once";
import { route, startRouting } from "./ui/route";
import { applyTheme } from "./ui/theme";

const root = document.getElementById("app") as HTMLElement;

function draw(screen: ComponentChild): void {
  render(screen, root);
  document.getElementById("not-started")?.remove();
}

function refuse(title: string, why: string): void {
  draw(
    <main>
      <div class="page">
        <h1>{title}</h1>
        <p class="callout warn">{why}</p>
      </div>
    </main>,
  );
}

function refuseForStorage(): void {
  refuse(
    "Muster cannot open this phone's storage",
    "Leave private browsing, free some space, and restart the app. Use paper until then.",
  );
}

function startWork(): void {
  startSyncing();
  if (showsTheCamera()) prepareToCheckIn();
}

async function start(): Promise<void> {
  applyTheme();
  if (!isSecureContext) {
    return refuse(
      "This address is not secure",
      "Phones allow the camera and offline use only over HTTPS. Follow the Resources Unit's “Connect a phone” poster.",
    );
  }
  if (!isNewEnough()) {
    return refuse(
      "This browser is too old",
      `Muster needs ${OLDEST_BROWSERS}, or later. Update it, or use another phone, the check-in poster or paper.`,
    );
  }
  try {
    await open();
    if (!showsTheCamera()) await recordsRead();
  } catch {
    return refuseForStorage();
  }
  const loading = loadMoreScreens();
  // A scan must not go to the gate's job while the screen that it is meant for is still to come.
  if (!isAFirstScreen(route()[0] ?? "")) await loading;
  swallowSecondTaps();
  startRouting();
  startNotices();
  releaseCameraWhenHidden();
  startScanning(scanForMyJob);
  draw(<App />);
  fitAboveKeyboard(root);
  const installing = install();
  await opened().then(startWork, refuseForStorage);
  await installing;
}

start();
