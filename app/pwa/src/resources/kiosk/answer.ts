/** What a kiosk does with a scan, and what it tells the one person in front of it. */

import { isOnTheRoad, missingReport } from "../../rules/progress";
import { nameOf } from "../../rules/shapes";
import { carriedFieldsOf, type Identity, type Scanned } from "../../scanner/identify";
import { resource } from "../../store/state";
import { announce, type Said } from "../../ui/notice";
import { record } from "../../ui/record";
import { carriesPeople, movement } from "../gate/entries";
import { comingIn, type Outcome } from "../gate/in";
import { everyoneNamed } from "../gate/Namesakes";
import { goingOut } from "../gate/out";

export type Way = "in" | "out";

const SEE_RECORDER = "Please see the recorder.";

/** Whom the kiosk may record by itself. For anyone else it says why not, and gives nothing. */
export function recognise(scanned: Scanned): Identity | undefined {
  if ("name" in scanned) return byLicence(scanned.name);
  if ("badge" in scanned || !scanned.who.fields.name) return refuse("That code is not known here.");
  return scanned.who.paper ? refuse("That is an order.") : scanned.who;
}

/** A licence gives only a name. That is enough for the one person of that name who has come, or is on the roster. */
function byLicence(name: string): Identity | undefined {
  const [only, ...others] = everyoneNamed(name);
  if (!only) return refuse("That name is not known here.");
  if (others.length) return refuse("More than one person has that name.");
  if ("steps" in only && only.presence === "expected") return refuse("You are expected, and need to check in.");
  return { subject: only.id, fields: carriedFieldsOf(only.id) ?? only.fields };
}

function refuse(why: string): undefined {
  announce({ tone: "warn", title: "Not recorded", detail: `${why} ${SEE_RECORDER}` });
}

export async function recordPassage(way: Way, who: Identity): Promise<void> {
  if (who.doubt && way === "out") return refuse("That tag is not good.");
  const known = resource(who.subject);
  // A tag alone finds nobody, so all that is recorded is where it was scanned.
  if (missingReport(known.steps)) {
    const said = { title: "You are reported missing", name: nameOf(who), detail: "Go to the recorder now." };
    return record([movement("seen", known)], { tone: "bad", ...said });
  }
  const { drafts, said } = way === "in" ? arriving(who) : leaving(who);
  await record(drafts, said);
}

/** Nobody is turned away uncounted. The server flags a doubtful tag. */
function arriving(who: Identity): Outcome {
  const wasReleased = isOnTheRoad(resource(who.subject));
  const { drafts, said } = comingIn(who);
  const plain: Said = { ...said, offer: undefined, also: undefined, detail: undefined };
  if (wasReleased) return { drafts, said: { ...plain, title: "You were released", detail: SEE_RECORDER } };
  if (who.doubt || said.tone === "warn") return { drafts, said: { ...plain, tone: "warn", detail: SEE_RECORDER } };
  const isUncounted = carriesPeople(who.fields) && drafts[0]?.kind === "checked_in";
  return { drafts, said: isUncounted ? { ...plain, detail: "Tell the recorder how many are aboard." } : plain };
}

function leaving(who: Identity): Outcome {
  const isUnknown = resource(who.subject).presence === "expected";
  const { drafts, said } = goingOut(who);
  if (isUnknown) return { drafts, said: { ...said, tone: "info", detail: `Never checked in? ${SEE_RECORDER}` } };
  return { drafts, said: { detail: "Scan in when you come back.", ...said } };
}
