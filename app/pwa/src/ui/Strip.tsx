import { ComeAlongBand } from "../device/ComeAlong";
import { CLOCK_WARNING_MS, isAppleTab } from "../device/platform";
import { ListBand } from "../gate-lists/Lists";
import { MessageBand } from "../messages/Messages";
import { OrderBand } from "../ordering/Finding";
import { everyoneSelfReported } from "../poster/confirming";
import { Counts } from "../resources/gate/Counts";
import { rollCall } from "../resources/scene/places";
import { everyoneMissing } from "../roll-call/Missing";
import { isOneOf, nameOf, type Step } from "../rules/shapes";
import type { GateList } from "../store/database";
import { briefing, isReadyForOffline, myName, state, unsent, waiting } from "../store/state";
import { Icon } from "./Icon";
import { _ } from "./language";
import { PlanBand } from "./PaperLinks";
import { href, route } from "./route";
import { holdsRole, may, when } from "./words";

/** Always in view: ready for offline or not, what waits, and how old the lists are. */
export function Strip({ locked }: { locked?: boolean }) {
  if (state.isOpening) {
    return (
      <header>
        <OfAnIncident />
        <Counts />
      </header>
    );
  }
  const call = !locked && !route()[0]?.match(/^(roll-call|do)/) && mustAnswer();
  const isStaff = !locked && briefing().roles.some((role) => !isOneOf(role, "kiosk", "member"));
  const missing = isStaff ? everyoneMissing() : [];
  const [only, ...others] = missing;
  const alarm = alarmWords();
  const handed = waiting().flatMap((entry) => entry.handed ?? []);
  return (
    <header>
      {state.list ? <OfAList list={state.list} /> : <OfAnIncident locked={locked} />}
      {isStaff && <Counts />}
      {briefing().incident.practice && <p class="band">{_("Practice incident")}</p>}
      {handed.length > 0 && (
        <p class="band">
          {_("%(number)s handed to %(name)s, not confirmed yet", {
            number: handed.length,
            name: handed.at(-1)?.to ?? "",
          })}
        </p>
      )}
      {only && (
        <a
          class="band alarm"
          href={others.length && may("accounted_for") ? href("roll-call") : href("resource", only.id)}
        >
          {missing.length} reported missing{!others.length && `: ${nameOf(only)}`}
        </a>
      )}
      {!locked && <ListBand />}
      {!locked && <OrderBand />}
      {call && (
        <a class="band call" href={href("roll-call")}>
          Roll call since {when(call.started)}: answer it
        </a>
      )}
      {!locked && <SelfReportBand />}
      {!locked && <MessageBand />}
      {!locked && <PlanBand />}
      {alarm && (
        <a class="band alarm" href={locked ? undefined : href("sync")}>
          {alarm}
        </a>
      )}
      <ComeAlongBand locked={locked} />
    </header>
  );
}

function SelfReportBand() {
  const isResting = isOneOf(route()[0], "", "scan", "search", "scene");
  const count = isResting && may("confirmed") ? everyoneSelfReported().length : 0;
  return count ? (
    <a class="band mail" href={href("self-reports")}>
      {count} self-reported: confirm
    </a>
  ) : null;
}

const readiness = () => (isReadyForOffline() ? _("Ready for offline") : _("Not ready for offline"));

function OfAnIncident({ locked }: { locked?: boolean }) {
  const count = unsent();
  const syncedAt = state.session?.syncedAt;
  const diskFault = state.problem === "server_full" || state.problem === "storage";
  const trouble = diskFault ? _("Cannot sync") : state.problem && _("No server");
  // A phone that also has lists always says which is in use.
  const named = (!trouble || state.lists.length > 0) && briefing().incident.name;
  return (
    <a class={`strip ${count ? "waiting" : ""}`} href={locked ? undefined : href("sync")}>
      <Icon name={state.problem ? "cloud-off" : count ? "cloud-upload" : "cloud-check"} />
      <span>
        <strong>{count ? _("%(number)s waiting", { number: count }) : _("Nothing waiting")}</strong>
        {syncedAt ? _("Synced %(time)s", { time: when(syncedAt) }) : _("Not synced yet")}
      </span>
      <span class="end">
        <strong>{readiness()}</strong>
        {[trouble, named].filter(Boolean).join(" · ")}
      </span>
    </a>
  );
}

function OfAList({ list: { name, addedTo } }: { list: GateList }) {
  const count = waiting().length;
  let standing = "No server has it";
  if (addedTo) standing = count ? `${count} waiting` : "The server has it all";
  return (
    <a class="strip of-a-list" href={href("list")}>
      <Icon name="clipboard-list" />
      <span class="grow">
        <strong>List: {name}</strong>
        {standing} · {readiness()}
      </span>
    </a>
  );
}

function alarmWords(): string {
  if (state.list) return isAppleTab() ? _("Not installed: Safari may clear entries.") : "";
  if (state.problem === "signed_out") return _("Sending is paused. Join again.");
  if (state.problem === "server_full") return _("The server's disk is full. Tell the desk.");
  if (state.problem === "storage") return _("This phone's storage is failing.");
  if (isAppleTab()) return _("Not installed: Safari may clear entries.");
  if (state.held.length) return _("%(number)s held for the desk to review", { number: state.held.length });
  return Math.abs(state.session?.offset ?? 0) > CLOCK_WARNING_MS ? _("This phone's clock is wrong.") : "";
}

/** For those who answer for others, until this phone has given an answer to it. */
function mustAnswer() {
  const call = (holdsRole("leader") || holdsRole("operations")) && rollCall();
  const mine = ({ kind, at, by }: Step) => call && kind === "accounted_for" && at >= call.started && by === myName();
  return call && ![...state.resources.values()].some(({ steps }) => steps.some(mine)) && call;
}
