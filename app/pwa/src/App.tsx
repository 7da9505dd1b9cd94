import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { anyListed } from "./demob/Releases";
import { Join } from "./device/Join";
import { isId } from "./parcels/admission";
import { mayUseAPoster } from "./poster/code";
import { jobs, onlyInspects } from "./resources/gate/direction";
import { Kiosk, KioskSetUp } from "./resources/kiosk/Kiosk";
import { kioskMode } from "./resources/kiosk/lock";
import { Scan } from "./resources/Scan";
import { Search } from "./resources/Search";
import { hasScene, ownArea } from "./resources/scene/places";
import { ShortBand } from "./resources/staging/Minimums";
import { WalkUp } from "./resources/WalkUp";
import type { Kind, StepName } from "./rules/names";
import type { Resource } from "./rules/shapes";
import { inviteCode } from "./scanner/identify";
import { briefing, changed, resource, state, subscribe } from "./store/state";
import { Flash } from "./ui/Flash";
import { Icon } from "./ui/Icon";
import { href, route } from "./ui/route";
import { Strip } from "./ui/Strip";
import { holdsRole, isOnly, may } from "./ui/words";

type Path = string[];
/** The tab bar has no room for both Staging and Me. Such a phone has its area under Scene. */
const opensOnItsArea = () => Boolean(ownArea()) && !holdsRole("member") && !holdsRole("leader");

/** These need nothing of `more`, unless the phone opens on its staging area. */
const FIRST_SCREENS = ["", "scan", "join", "search", "new", "kiosk"];

let more: typeof import("./more-screens");
let moreIs: "coming" | "here" | "failed" = "coming";

/** Loads the other screens. It can fail only before the app is ready for offline, since that stores them too. */
export async function loadMoreScreens(): Promise<void> {
  try {
    more = await import("./more-screens");
    moreIs = "here";
  } catch {
    moreIs = "failed";
  }
  changed();
}

async function selfCheckOnceLoaded() {
  if (moreIs === "coming") await loadMoreScreens();
  return moreIs === "here" ? more.selfCheck() : undefined;
}

const isOfAList = (screen: string) => screen === "list" || screen.startsWith("list-");
/** A list has no server, so these lead to its own page. */
const OF_A_SERVER = ["sync", "hand-over", "receive", "errands", "errand", "sign-out"];

export function isAFirstScreen(screen: string): boolean {
  if (!state.session) return screen !== "check" && !isOfAList(screen);
  return FIRST_SCREENS.includes(screen) && !(screen === "" && opensOnItsArea());
}

/** Whether the screen is the gate's camera, which alone can be drawn before the records are read. */
export function showsTheCamera(): boolean {
  if (!state.session || kioskMode() || inviteCode(location.hash)) return false;
  const screen = allowed(route()[0] ?? "");
  return screen === "scan" || (screen === "" && !opensOnItsArea());
}

/** Screens about the phone itself, which every role has. */
const OF_THE_PHONE: Record<string, (id: string) => ComponentChildren> = {
  join: () => <Join selfCheck={selfCheckOnceLoaded} />,
  sync: () => <more.Sync />,
  check: () => <more.SelfCheck />,
  shift: () => <more.ChangeShift />,
  "hand-over": () => <more.HandOver />,
  receive: () => <more.Receive />,
  errands: () => <more.Deliveries />,
  errand: (id) => <more.DeliveryPage id={id} />,
  "sign-out": () => <more.SignOut />,
};

const OF_MESSAGES: Record<string, (path: Path) => ComponentChildren> = {
  messages: () => <more.Messages />,
  message: ([id = ""]) => <more.OneMessage id={id} />,
  "message-new": () => <more.NewMessage />,
  "message-reply": ([id = ""]) => <more.ReplyTo id={id} />,
};

const OF_THE_INCIDENT: Record<string, (path: Path) => ComponentChildren> = {
  ...OF_MESSAGES,
  plan: (path) => <more.Plan path={path} />,
  "": () => (opensOnItsArea() ? <more.Place rack={ownArea() ?? ""} top /> : <Scan />),
  scan: () => <Scan />,
  search: () => <Search />,
  yard: ([queue = ""]) =>
    holdsRole("ground_support") ? <more.Yard chosen={queue} top={onlyInspects()} /> : <Search />,
  releases: () => <more.Releases />,
  property: () => (may("property_issued") ? <more.PropertyCounter /> : <Search />),
  mine: () => <more.Mine />,
  poster: ([code, place = ""]) => (code ? <more.AtThePoster code={code} place={place} /> : <more.ScanPoster />),
  "self-reports": () => (may("confirmed") ? <more.SelfReports /> : <Search />),
  orders: () => <more.FindOrder />,
  kiosk: () => holdsRole("kiosk") && <KioskSetUp top={isOnly("kiosk")} />,
  scene: () => <more.Scene />,
  place: ([rack = ""]) => <more.Place rack={rack} />,
  send: () => <more.Send />,
  "new-place": ([then]) => <more.NewPlace sends={then === "send"} />,
  "form-team": () => <more.FormTeam />,
  "out-of-service": () => <more.OutOfService />,
  minimum: ([rack = "", kind = "", type = ""]) => <more.SetMinimum rack={rack} kind={kind} type={type} />,
  assign: ([rack = ""]) => <more.Assign rack={rack} />,
  shifts: ([kind = ""]) => <more.Shifts starting={kind === ("shift_started" satisfies Kind)} />,
  "roll-call": () => <more.RollCall />,
  "roll-call-scan": () => <more.RollCallScan />,
  team: () => <more.NewTeam />,
  new: ([into = "", what, value = ""]) => (
    <WalkUp into={isId(into) ? resource(into) : undefined} given={what ? { [what]: value } : {}} />
  ),
};

/** The route's second part is the resource's id. */
const OF_A_RESOURCE: Record<string, (about: Resource, ...path: Path) => ComponentChildren> = {
  resource: (about) => <more.ResourcePage about={about} />,
  members: (about) => <more.Members team={about} />,
  log: (about) => <more.ActivityLog about={about} />,
  edit: (about, asked) => <more.Edit about={about} asked={asked} />,
  badge: (about) => <more.LinkBadge about={about} />,
  tag: (about) => <more.TagOnScreen about={about} />,
  receipt: (about) => <more.Receipt about={about} />,
  "pass-on": (about) => <more.Receipt about={about} whole />,
  strike: (about, step) => <more.Strike about={about} stepId={step} />,
  time: (about, step) => <more.ChangeTime about={about} stepId={step} />,
  do: (about, step = "", unit = "") =>
    more.stepScreen(about, step as StepName, unit) ?? <more.ResourcePage about={about} />,
};

export function App() {
  const [, redraw] = useState({});
  useLayoutEffect(() => subscribe(() => redraw({})), []);
  return (
    <>
      {screenWithItsBars()}
      <Flash />
    </>
  );
}

function screenWithItsBars(): ComponentChildren {
  const [name = "", ...path] = route();
  if (!state.session)
    return <main key={location.hash}>{show(name === "check" || isOfAList(name) ? name : "join", path)}</main>;
  const mode = !state.list && kioskMode();
  if (mode) {
    return (
      <>
        <Strip locked />
        <main>
          <Kiosk mode={mode} />
        </main>
      </>
    );
  }
  const screen = allowed(inviteCode(location.hash) ? "join" : name);
  const tabs = myTabs();
  const tabbed = ["releases", "scan", "property"].includes(screen) || tabs.some(([each]) => each === screen);
  const showsShortfalls = screen === "scene" || (screen === "" && opensOnItsArea());
  return (
    <>
      <Strip />
      {tabbed && !showsShortfalls && !state.isOpening && <ShortBand />}
      <main key={briefing().incident.id + (tabbed ? screen : location.hash)}>{show(screen, path)}</main>
      {tabbed && (
        <nav>
          {tabs.map(([each, icon, label]) => (
            <a key={each} href={href(each)} aria-current={each === screen ? "page" : undefined}>
              <Icon name={icon} /> {label}
            </a>
          ))}
        </nav>
      )}
    </>
  );
}

/** A kiosk and a member's phone show nobody else's details, whatever the address says. */
function allowed(name: string): string {
  if (state.list && name === "join") return "list-add";
  if (state.list && OF_A_SERVER.includes(name)) return "list";
  if (Object.hasOwn(OF_THE_PHONE, name) || isOfAList(name)) return name;
  if (isOnly("kiosk")) return "kiosk";
  if (Object.hasOwn(OF_MESSAGES, name)) return briefing().messages ? name : allowed("");
  if (name === "plan") return state.session?.actionPlan ? name : allowed("");
  if (name === "poster") return mayUseAPoster() ? name : allowed("");
  if (isOnly("member")) return ["do", "log", "releases", "pass-on", "time"].includes(name) ? name : "mine";
  if (!location.hash && isOnly("leader")) return "mine";
  if (onlyInspects()) return name || "yard";
  return name || (jobs().length ? "" : hasScene() ? "scene" : "search");
}

function show(screen: string, [id = "", ...rest]: Path): ComponentChildren {
  if (state.isOpening && !showsTheCamera()) return <Loading />;
  if (moreIs !== "here" && !isAFirstScreen(screen)) return <NotLoaded />;
  if (isOfAList(screen)) return more.listScreen(screen, inviteCode(location.hash) ? location.href : id);
  if (Object.hasOwn(OF_THE_PHONE, screen)) return OF_THE_PHONE[screen]?.(id);
  if (Object.hasOwn(OF_THE_INCIDENT, screen)) return OF_THE_INCIDENT[screen]?.([id, ...rest]);
  const aboutOne: typeof OF_A_RESOURCE = { ...more.OF_AN_ORDER, ...OF_A_RESOURCE };
  return Object.hasOwn(aboutOne, screen) && isId(id) ? aboutOne[screen]?.(resource(id), ...rest) : <Search />;
}

const Loading = () => <p class="page">Loading this screen…</p>;

function NotLoaded() {
  if (moreIs === "coming") return <Loading />;
  return (
    <div class="page">
      <p class="callout warn">This screen is not on the phone yet. It needs the server once. Your entries are safe.</p>
      <button type="button" class="main" onClick={() => location.reload()}>
        Try again
      </button>
    </div>
  );
}

function myTabs(): [screen: string, icon: string, label: string][] {
  const staff = !isOnly("kiosk") && !isOnly("member");
  const listed = !isOnly("kiosk") && !isOnly("recorder") && anyListed();
  const all: [boolean, string, string, string][] = [
    [isOnly("kiosk"), "kiosk", "scan-line", "Kiosk"],
    [opensOnItsArea(), "", "map-pin", "Staging"],
    [onlyInspects(), "yard", "truck", "Yard"],
    [staff && jobs().length > 0, opensOnItsArea() || onlyInspects() ? "scan" : "", "scan-line", "Scan"],
    [holdsRole("member") || holdsRole("leader"), "mine", "id-card", "Me"],
    [staff && hasScene(), "scene", "users", "Scene"],
    [may("property_issued") && !may("seen") && !hasScene(), "property", "radio", "Property"],
    [staff, "search", "search", "Search"],
    [listed, "releases", "clipboard-list", "Releases"],
    [!state.list, "sync", "refresh-cw", "Sync"],
    [Boolean(state.list), "list", "clipboard-list", "List"],
  ];
  return all.flatMap(([shown, screen, icon, label]) => (shown ? [[screen, icon, label]] : []));
}
