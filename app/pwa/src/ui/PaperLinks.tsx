import { latestApproved } from "../iap/reading";
import { isUnread } from "../messages/mailbox";
import { recall } from "../store/drafts";
import { briefing, state } from "../store/state";
import { Icon } from "./Icon";
import { href, route } from "./route";
import { holdsRole } from "./words";

const isPlanUnread = () =>
  Boolean(state.session?.actionPlan && state.session.actionPlan.version !== recall("plan-read"));

/** A supervisor's phone opens on the camera, two taps from the plan. */
export function PlanBand() {
  return holdsRole("operations") && !route()[0] && isPlanUnread() ? (
    <a class="band mail" href={href("plan", String(latestApproved()?.number))}>
      <Icon name="file-text" /> <span>A new action plan: read it</span>
    </a>
  ) : null;
}

/** The way to the approved plan, once there is one, and to messages. */
export function PaperLinks() {
  const plan = state.session?.actionPlan;
  const link = (screen: string, icon: string, label: string, fresh: boolean) => (
    <a class="button" href={href(screen)}>
      <Icon name={icon} /> {label} {fresh && <span class="stage new">New</span>}
    </a>
  );
  return (
    <div class="row papers">
      {plan && link("plan", "file-text", "Plan", isPlanUnread())}
      {briefing().messages && link("messages", "mail", "Messages", state.messages.some(isUnread))}
    </div>
  );
}
