/** What a scan to sign, inspect or release does, and who can clear which hold. */

import { notePaper } from "../ordering/order";
import { head, holdsOf, party } from "../resources/teams";
import { holdName } from "../rules/demob/holds";
import { roadAlarm } from "../rules/demob/travel";
import type { Hold, StepName, Unit } from "../rules/names";
import { first, last, releaseList } from "../rules/progress";
import { isGone, isOneOf, nameOf, type Resource, type Step } from "../rules/shapes";
import { DOUBTS, type Identity, identify } from "../scanner/identify";
import { gateSettings, noteTag, nowStamp, resource } from "../store/state";
import { announce, signal } from "../ui/notice";
import { go, replace, route, stepPath } from "../ui/route";
import { declared, holdsRole, kindOfStep, may, myUnits } from "../ui/words";
import { inspectionPath } from "./yard/queues";

export async function scanAtCheckOut(text: string): Promise<void> {
  const scanned = await identify(text);
  if (!scanned) return;
  if ("who" in scanned) checkOut(scanned.who);
  else if ("name" in scanned) go("search", "all", scanned.name);
  else announce({ tone: "warn", title: "Not a Muster tag", detail: "Use Search to find them by name." });
}

function checkOut(who: Identity): void {
  if (who.doubt) {
    const [title, detail] = DOUBTS[who.doubt];
    const offer = { label: "Go on anyway", act: () => checkOut({ ...who, doubt: undefined }) };
    announce({ tone: "warn", title, name: nameOf(who), detail, offer });
    return;
  }
  if (who.paper) {
    notePaper(who.subject, who.paper);
    go(holdsRole("leader") ? "order" : "resource", who.subject);
    announce({ tone: "info", title: `Order ${who.paper.number} scanned` });
    return;
  }
  noteTag(who.subject, who.fields);
  const scanned = resource(who.subject);
  const form = formFor(scanned);
  // Back from the next vehicle must not lead through the receipts of all before it.
  const open = route()[0] === "receipt" ? replace : go;
  open(...(form ?? ["resource", scanned.id]));
  // A form has the name at its head, and needs all of the screen.
  if (form) signal("info");
  else announce({ tone: "info", title: "Scanned", name: nameOf(scanned) });
}

/** Gives the path of the form to go straight to, if this phone has just one thing to do. */
function formFor(scanned: Resource): string[] | undefined {
  if (isGone(scanned)) return undefined;
  const mine = myHolds(scanned);
  const mustInspect = mine.includes("inspection");
  if (mustInspect && !hasCheckOut(scanned)) return inspectionPath(scanned);
  if (holdsRole("demob")) return undefined;
  if (mustInspect) {
    // A release inspection signs Ground Support's line too.
    const isAll = mine.every((hold) =>
      isOneOf(hold, "inspection", "signoff:ground_support" satisfies `signoff:${Unit}`),
    );
    return isAll ? inspectionPath(scanned) : undefined;
  }
  const [only, ...others] = mine;
  if (!only || others.length || holdName(only) !== "signoff") return undefined;
  const signing = remedy(only);
  return signing && stepPath(scanned.id, signing.step, only.split(":")[1] ?? "");
}

/** The button that clears a hold and the step that it opens, if this phone may take it. */
export function remedy(hold: Hold): { label: string; step: StepName } | undefined {
  const [, ...unit] = hold.split(":");
  const allowed = ([step]: [StepName, string]) => {
    const own = declared().kinds[kindOfStep(step)]?.own_role || step === "property_settled";
    return own ? isOneOf(unit.join(":"), ...myUnits()) : may(kindOfStep(step));
  };
  const [step, label] = declared().remedies[holdName(hold)]?.find(allowed) ?? [];
  return step && label ? { step, label } : undefined;
}

/** Whether its check-out goes by an ICS 221: the incident's do, or somebody has opened one for it all the same. */
export const hasCheckOut = (about: Resource) =>
  gateSettings().by_ics221 || party(about).some(({ steps }) => first(steps, "checkout_opened"));

/** The holds that wait for this phone's own roles. A leader's rating waits for a supervisor's phone. */
function myHolds(about: Resource): Hold[] {
  return holdsOf(about).filter((hold) => remedy(hold));
}

/** A team that is waiting stands for its members. Ground Support's queue is of vehicles, one by one. */
export function waitsForMe(about: Resource): boolean {
  if (!waits(about)) return false;
  const listedAbove = head(about).id !== about.id && waits(head(about));
  return !listedAbove || myHolds(about).includes("inspection");
}

/** Gives its own request to be released, until someone puts it on a list or keeps it back. */
export function openRequest({ stage, steps }: Resource): Step | undefined {
  const latest = last(steps, "release_asked", "kept_back");
  return stage === "checked_in" && latest?.kind === "release_asked" ? latest : undefined;
}

function waits(about: Resource): boolean {
  if (isGone(about)) return holdsRole("demob") && Boolean(roadAlarm(about.steps, nowStamp()));
  if (openRequest(about) && may("declared_surplus")) return true;
  const list = releaseList(about.steps);
  if (holdsRole("command") && list === "tentative") return true;
  if (holdsRole("demob")) return list === "final" || about.stage === "checking_out";
  return first(about.steps, "checkout_opened") !== undefined && about.stage !== "struck" && myHolds(about).length > 0;
}
