import { isUnread } from "../messages/mailbox";
import { href } from "../route";
import { recall } from "../store/drafts";
import { briefing, state } from "../store/state";
import { Icon } from "./Icon";

/** The way to the approved plan, once there is one, and to messages. */
export function PaperLinks() {
  const plan = state.pass?.actionPlan;
  const link = (screen: string, icon: string, label: string, fresh: boolean) => (
    <a class="button" href={href(screen)}>
      <Icon name={icon} /> {label} {fresh && <span class="stage new">New</span>}
    </a>
  );
  return (
    <div class="row papers">
      {plan && link("plan", "file-text", "Plan", plan.version !== recall("plan-read"))}
      {briefing().messages && link("messages", "mail", "Messages", state.messages.some(isUnread))}
    </div>
  );
}
