/** The travelling check-out: a unit's receipt, the whole ICS 221 so far, and the way to each. */

import { hasCheckOut } from "../demob/check-out";
import type { Outcome } from "../forms/FormPage";
import { convoy } from "../resources/teams";
import type { Kind } from "../rules/names";
import { nameOf, type Resource } from "../rules/shapes";
import type { Session } from "../store/database";
import { state } from "../store/state";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { back, go, href, replace } from "../ui/route";
import { declared, holdsRole, myUnits } from "../ui/words";
import { canPack } from "./envelope";
import { ParcelCode, ShareFile, usePacked } from "./ParcelCode";
import { receipt, wholeCheckOut } from "./packing";
import { isStill } from "./showing";

const RECEIPTED: Kind[] = ["signed_off", "sign_refused", "inspected"];

/**
 * Adds the receipt to what a unit's form does. It is offered, unless Demobilization needs it and there is no signal:
 * then it shows at once, which is a tap less and cannot be forgotten. Demobilization's own phone needs none.
 */
export function withReceipt(about: Resource, kind: Kind, outcome: Outcome, isNeeded = hasCheckOut(about)): Outcome {
  if (!RECEIPTED.includes(kind) || holdsRole("demob") || !canPack(state.session as Session)) return outcome;
  const hasNoSignal = !navigator.onLine || state.problem !== undefined;
  if (isNeeded && hasNoSignal) return { ...outcome, next: () => replace("receipt", about.id) };
  const offer = { label: "Show the receipt", act: () => go("receipt", about.id) };
  const ifUnsent = isNeeded ? "Not sent. The leader needs the receipt." : undefined;
  return { ...outcome, notice: { ...outcome.notice, offer, ifUnsent } };
}

export function Receipt({ about, whole }: { about: Resource; whole?: boolean }) {
  const members = convoy(about);
  const version = members.flatMap(({ steps }) => steps.map(({ id }) => id)).join();
  const { packed, fault, done } = usePacked(() => (whole ? wholeCheckOut : receipt)(members), version);
  const title = whole ? "ICS 221 so far" : "Receipt";
  const action = (
    <button type="button" class="main" onClick={back}>
      Done
    </button>
  );
  return (
    <Page title={title} subtitle={nameOf(about)} action={action}>
      {fault && <p class="callout warn">{fault}</p>}
      {packed && (
        <>
          <ParcelCode bundled={packed.bundled} label={title} />
          <p>
            {whole
              ? "A unit, a leader or Demobilization scans this to see what is approved, ticked and signed."
              : "With no signal, the leader takes this to Demobilization."}
          </p>
          {!isStill(packed.bundled) && <ShareFile bundled={packed.bundled} label={`${title} ${nameOf(about)}`} />}
        </>
      )}
      {done && !packed && !fault && <p class="callout">This phone has nothing of its check-out to pass on.</p>}
    </Page>
  );
}

/** On a resource's page, once its check-out has begun. A leader's phone may be the last to hear of that. */
export function ReceiptLinks({ about, mine }: { about: Resource; mine?: boolean }) {
  const steps = convoy(about).flatMap((member) => member.steps);
  const begun = steps.some(({ kind }) => declared().travelling.includes(kind)) && about.stage !== "home";
  const signed = !holdsRole("demob") && myUnits().length > 0 && steps.some(({ kind }) => RECEIPTED.includes(kind));
  const link = (icon: string, label: string, ...path: string[]) => (
    <a class="button" href={href(...path)}>
      <Icon name={icon} /> {label}
    </a>
  );
  return begun || mine ? (
    <div class="stack">
      {link("scan-line", "Scan a receipt", "receive")}
      {signed && link("qr-code", "Show my receipt", "receipt", about.id)}
      {begun && link("qr-code", "Show the ICS 221 as a code", "pass-on", about.id)}
    </div>
  ) : null;
}
