import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { anyListed, Releases } from "./demob/Releases";
import { stepScreen } from "./demob/Step";
import { ChangeShift, SignOut } from "./device/ChangeHands";
import { Join } from "./device/Join";
import { SelfCheck } from "./device/SelfCheck";
import { Sync } from "./device/Sync";
import { Plan } from "./iap/Plan";
import { Messages, OneMessage } from "./messages/Messages";
import { NewMessage, ReplyTo } from "./messages/Writing";
import { FindOrder } from "./ordering/Finding";
import { OF_AN_ORDER } from "./ordering/screens";
import { Deliveries, DeliveryPage } from "./parcels/Deliveries";
import { HandOver } from "./parcels/HandOver";
import { Receipt } from "./parcels/Receipt";
import { Receive } from "./parcels/Receive";
import { LinkBadge, TagOnScreen } from "./resources/Badges";
import { Edit } from "./resources/Edit";
import { ChangeTime } from "./resources/gate/ChangeTime";
import { jobs } from "./resources/gate/direction";
import { Kiosk, KioskSetUp } from "./resources/kiosk/Kiosk";
import { kioskMode } from "./resources/kiosk/lock";
import { Mine } from "./resources/Mine";
import { ResourcePage } from "./resources/ResourcePage";
import { Scan } from "./resources/Scan";
import { Search } from "./resources/Search";
import { Strike } from "./resources/Strike";
import { ActivityLog } from "./resources/scene/ActivityLog";
import { ownArea } from "./resources/scene/places";
import { Assign, hasScene, Scene, Shifts } from "./resources/scene/Scene";
import { FormTeam } from "./resources/staging/FormTeam";
import { SetMinimum, ShortBand } from "./resources/staging/Minimums";
import { NewPlace } from "./resources/staging/NewPlace";
import { OutOfService } from "./resources/staging/OutOfService";
import { Place } from "./resources/staging/Place";
import { Send } from "./resources/staging/Send";
import { Members, NewTeam } from "./resources/Team";
import { WalkUp } from "./resources/WalkUp";
import { RollCall, RollCallScan } from "./roll-call/RollCall";
import type { Kind, Role, StepName } from "./rules/names";
import type { Resource } from "./rules/shapes";
import { inviteCode } from "./scanner/identify";
import { briefing, resource, state, subscribe } from "./store/state";
import { Icon } from "./ui/Icon";
import { href, route } from "./ui/route";
import { Strip } from "./ui/Strip";
import { holdsRole } from "./ui/words";

type Path = string[];
const isId = (id = "") => /^[0-9a-f-]{36}$/.test(id);
const isOnly = (role: Role) => briefing().roles.every((each) => each === role);
/** The tab bar has no room for both Staging and Me. Such a phone has its area under Scene. */
const opensOnItsArea = () => Boolean(ownArea()) && !holdsRole("member") && !holdsRole("leader");

/** Screens about the phone itself, which every role has. */
const OF_THE_PHONE: Record<string, (id: string) => ComponentChildren> = {
  join: () => <Join />,
  sync: () => <Sync />,
  check: () => <SelfCheck />,
  shift: () => <ChangeShift />,
  "hand-over": () => <HandOver />,
  receive: () => <Receive />,
  errands: () => <Deliveries />,
  errand: (id) => <DeliveryPage id={id} />,
  "sign-out": () => <SignOut />,
};

const OF_MESSAGES: Record<string, (path: Path) => ComponentChildren> = {
  messages: () => <Messages />,
  message: ([id = ""]) => <OneMessage id={id} />,
  "message-new": () => <NewMessage />,
  "message-reply": ([id = ""]) => <ReplyTo id={id} />,
};

const OF_THE_INCIDENT: Record<string, (path: Path) => ComponentChildren> = {
  ...OF_MESSAGES,
  plan: (path) => <Plan path={path} />,
  "": () => (opensOnItsArea() ? <Place rack={ownArea() ?? ""} top /> : <Scan />),
  scan: () => <Scan />,
  search: () => <Search />,
  releases: () => <Releases />,
  mine: () => <Mine />,
  orders: () => <FindOrder />,
  kiosk: () => holdsRole("kiosk") && <KioskSetUp top={isOnly("kiosk")} />,
  scene: () => <Scene />,
  place: ([rack = ""]) => <Place rack={rack} />,
  send: () => <Send />,
  "new-place": ([then]) => <NewPlace sends={then === "send"} />,
  "form-team": () => <FormTeam />,
  "out-of-service": () => <OutOfService />,
  minimum: ([rack = "", kind = "", type = ""]) => <SetMinimum rack={rack} kind={kind} type={type} />,
  assign: ([rack = ""]) => <Assign rack={rack} />,
  shifts: ([kind = ""]) => <Shifts starting={kind === ("shift_started" satisfies Kind)} />,
  "roll-call": () => <RollCall />,
  "roll-call-scan": () => <RollCallScan />,
  team: () => <NewTeam />,
  new: ([into = "", what, value = ""]) => (
    <WalkUp into={isId(into) ? resource(into) : undefined} given={what ? { [what]: value } : {}} />
  ),
};

/** The route's second part is the resource's id. */
const OF_A_RESOURCE: Record<string, (about: Resource, ...path: Path) => ComponentChildren> = {
  ...OF_AN_ORDER,
  resource: (about) => <ResourcePage about={about} />,
  members: (about) => <Members team={about} />,
  log: (about) => <ActivityLog about={about} />,
  edit: (about, asked) => <Edit about={about} asked={asked} />,
  badge: (about) => <LinkBadge about={about} />,
  tag: (about) => <TagOnScreen about={about} />,
  receipt: (about) => <Receipt about={about} />,
  "pass-on": (about) => <Receipt about={about} whole />,
  strike: (about, step) => <Strike about={about} stepId={step} />,
  time: (about, step) => <ChangeTime about={about} stepId={step} />,
  do: (about, step = "", unit = "") => stepScreen(about, step as StepName, unit) ?? <ResourcePage about={about} />,
};

export function App() {
  const [, redraw] = useState({});
  useLayoutEffect(() => subscribe(() => redraw({})), []);
  const [name = "", ...path] = route();
  if (!state.session) return <main key={location.hash}>{name === "check" ? <SelfCheck /> : <Join />}</main>;
  const mode = kioskMode();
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
  const screen = inviteCode(location.hash) ? "join" : allowed(name);
  const tabs = myTabs();
  const tabbed = screen === "releases" || screen === "scan" || tabs.some(([each]) => each === screen);
  const showsShortfalls = screen === "scene" || (screen === "" && opensOnItsArea());
  return (
    <>
      <Strip />
      {tabbed && !showsShortfalls && <ShortBand />}
      <main key={tabbed ? screen : location.hash}>{show(screen, path)}</main>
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
  if (Object.hasOwn(OF_THE_PHONE, name)) return name;
  if (isOnly("kiosk")) return "kiosk";
  if (Object.hasOwn(OF_MESSAGES, name)) return briefing().messages ? name : allowed("");
  if (name === "plan") return state.session?.actionPlan ? name : allowed("");
  if (isOnly("member")) return ["do", "log", "releases", "pass-on", "time"].includes(name) ? name : "mine";
  if (!location.hash && isOnly("leader")) return "mine";
  return name || (jobs().length ? "" : hasScene() ? "scene" : "search");
}

function show(screen: string, [id = "", ...rest]: Path): ComponentChildren {
  if (Object.hasOwn(OF_THE_PHONE, screen)) return OF_THE_PHONE[screen]?.(id);
  if (Object.hasOwn(OF_THE_INCIDENT, screen)) return OF_THE_INCIDENT[screen]?.([id, ...rest]);
  return Object.hasOwn(OF_A_RESOURCE, screen) && isId(id) ? OF_A_RESOURCE[screen]?.(resource(id), ...rest) : <Search />;
}

function myTabs(): [screen: string, icon: string, label: string][] {
  const staff = !isOnly("kiosk") && !isOnly("member");
  const listed = !isOnly("kiosk") && anyListed();
  const all: [boolean, string, string, string][] = [
    [isOnly("kiosk"), "kiosk", "scan-line", "Kiosk"],
    [opensOnItsArea(), "", "map-pin", "Staging"],
    [staff && jobs().length > 0, opensOnItsArea() ? "scan" : "", "scan-line", "Scan"],
    [holdsRole("member") || holdsRole("leader"), "mine", "id-card", "Me"],
    [staff && hasScene(), "scene", "users", "Scene"],
    [staff, "search", "search", "Search"],
    [listed, "releases", "clipboard-list", "Releases"],
    [true, "sync", "refresh-cw", "Sync"],
  ];
  return all.flatMap(([shown, screen, icon, label]) => (shown ? [[screen, icon, label]] : []));
}
