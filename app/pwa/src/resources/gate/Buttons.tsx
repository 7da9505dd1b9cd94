/** In and Out as buttons, for whoever has no tag in hand. Each names its action, so none toggles. */

import { isGone, isOneOf, nameOf, type Resource } from "../../rules/shapes";
import { carriedFieldsOf } from "../../scanner/identify";
import { Icon } from "../../ui/Icon";
import { once } from "../../ui/once";
import { record } from "../../ui/record";
import { goingWith } from "../teams";
import { keepsAGate } from "./direction";
import { movement } from "./entries";
import { comeIn } from "./in";
import { checkOut, goOut, mayCheckOut } from "./out";

function bringIn(about: Resource): Promise<void> {
  if (keepsAGate()) return comeIn({ subject: about.id, fields: { name: nameOf(about), ...carriedFieldsOf(about.id) } });
  const drafts = goingWith(about).map((each) => movement("back_on_site", each));
  return record(drafts, { title: "Back in", name: nameOf(about) });
}

const sendOut = (about: Resource) => goOut({ subject: about.id, fields: about.fields });

/** Only a gate checks anyone in. */
const mayBringIn = (about: Resource) =>
  about.presence !== "on_site" && Boolean(about.fields.name) && (keepsAGate() || about.presence === "off_site");

/** The likelier of the two, for a row of a list. */
export function InOrOut({ about }: { about: Resource }) {
  const isIn = about.presence === "on_site";
  if (about.stage === "struck" || !(isIn || mayBringIn(about))) return null;
  const [way, label, act] = isIn ? ["out", "Out", sendOut] : ["in", "In", bringIn];
  return (
    <button
      type="button"
      class={`way ${way}`}
      aria-label={`${label}: ${nameOf(about)}`}
      onClick={once(() => act(about))}
    >
      {label}
    </button>
  );
}

/** The unlikelier of the two. This phone may not have heard that they passed another gate. */
export function OtherWay({ about }: { about: Resource }) {
  if (about.stage === "struck" || !isOneOf(about.presence, "on_site", "off_site", "expected")) return null;
  const isIn = about.presence === "on_site";
  return (
    <button type="button" class="wordy" onClick={once(() => (isIn ? bringIn(about) : sendOut(about)))}>
      {isIn ? "Left by another gate, and is back" : "Came by another gate, and is leaving"}
    </button>
  );
}

/** For a resource's own page. */
export function GateButtons({ about }: { about: Resource }) {
  const hasCome = about.presence !== "expected";
  return (
    <div class="row">
      {about.presence === "on_site" && (
        <button type="button" class="main way out" onClick={once(() => sendOut(about))}>
          <Icon name="log-out" /> Out
        </button>
      )}
      {mayBringIn(about) && (
        <button type="button" class="main way in" onClick={once(() => bringIn(about))}>
          <Icon name="log-in" /> {hasCome && !isGone(about) && about.stage !== "struck" ? "In" : "Check in"}
        </button>
      )}
      {hasCome && mayCheckOut(about) && (
        <button type="button" class="tall wordy" onClick={once(() => checkOut(about))}>
          Not coming back
        </button>
      )}
    </div>
  );
}
