/** What a kiosk does with a scan, and what it tells the one person in front of it. */

import { arrival, noteSeen } from "../check-in";
import type { Notice } from "../notice";
import { trySave } from "../record";
import { first, isOffSite, missingReport } from "../rules/progress";
import { plain } from "../rules/search";
import { isGone, isPresent, nameOf, text } from "../rules/shapes";
import type { Identity, Scanned } from "../scanner/identify";
import type { Draft } from "../store/outbox";
import { named, resource, state } from "../store/state";
import { holdsOf } from "../teams";
import { asOf, holdWords, when } from "../words";
import type { Mode } from "./lock";

export interface Answer extends Notice {
  lines?: string[];
}

const SEE_RECORDER = "Please see the recorder.";

/** Nothing if the entry could not be saved, which has been said already. */
export async function answer(mode: Mode, scanned: Scanned): Promise<Answer | undefined> {
  const who = "who" in scanned ? scanned.who : "name" in scanned ? byName(scanned.name) : undefined;
  if (!who?.fields.name)
    return { tone: "warn", title: "Not recorded", detail: `That code is not known here. ${SEE_RECORDER}` };
  if (who.paper) return { tone: "warn", title: "Not recorded", detail: `That is an order. ${SEE_RECORDER}` };
  if (who.doubt && mode !== "in")
    return { tone: "warn", title: "Not recorded", detail: `That tag is not good. ${SEE_RECORDER}` };
  // A tag alone finds nobody, so all that is recorded is where it was scanned.
  if (missingReport(resource(who.subject).steps)) {
    const said = { title: "You are reported missing", name: nameOf(who), detail: "Go to the recorder now." };
    return saved([{ kind: "seen", subject: who.subject, data: {} }], { tone: "bad", ...said });
  }
  return (mode === "in" ? arrive : mode === "night" ? leaveForTheNight : checklist)(who);
}

/** A licence gives only a name, which is enough unless two people here share it. */
function byName(name: string): Identity | undefined {
  const here = named(name).filter(isPresent);
  const [listed, ...others] = here.length
    ? here
    : [...state.holders.values()].filter((each) => plain(nameOf(each)) === plain(name));
  return others.length
    ? undefined
    : { subject: listed?.id ?? crypto.randomUUID(), fields: { name: listed ? nameOf(listed) : name } };
}

async function arrive({ subject, fields, tag, doubt, caution }: Identity): Promise<Answer | undefined> {
  const known = resource(subject);
  const name = nameOf({ fields });
  if (isPresent(known) && isOffSite(known.steps))
    return saved([{ kind: "back_on_site", subject, data: {} }], { tone: "good", title: "Welcome back", name });
  if (isPresent(known) && first(known.steps, "checked_in")) {
    await noteSeen(known);
    return { tone: "info", title: `Already checked in at ${when(text(known.fields.checked_in_at))}`, name };
  }
  // A scan on the way out must not end its tracking on the road. The desk is told of it.
  if (known.stage === "released")
    return saved([{ kind: "seen", subject, data: {} }], {
      tone: "warn",
      title: "You were released",
      name,
      detail: `You are not checked in. ${SEE_RECORDER}`,
    });
  // Nobody is turned away uncounted. The server flags a doubtful tag.
  const outcome = doubt || caution ? { tone: "warn" as const, detail: SEE_RECORDER } : { tone: "good" as const };
  const vehicle = fields.vehicle ? "Tell the recorder how many are aboard." : undefined;
  return saved(arrival(subject, { ...fields, ...(tag && { tag }) }), {
    title: "Checked in",
    name,
    detail: vehicle,
    ...outcome,
  });
}

/** It is kept even with no check-in, which may be on a phone that has not synced. */
function leaveForTheNight({ subject, fields }: Identity): Promise<Answer | undefined> {
  const here = isPresent(resource(subject));
  const name = nameOf({ fields });
  const said: Answer = here
    ? { tone: "good", title: "Off site for the night", detail: "You are still checked in. Scan again when you return." }
    : { tone: "warn", title: "Not checked in, as far as this kiosk knows", detail: SEE_RECORDER };
  return saved([{ kind: "went_off_site", subject, data: here ? {} : { name } }], { ...said, name });
}

function checklist({ subject, fields }: Identity): Answer {
  const known = resource(subject);
  const name = nameOf({ fields });
  if (isGone(known)) return { tone: "good", title: "You are released", name, detail: "Report when you are home." };
  const lines = holdsOf(known).map((hold) => holdWords(hold)[0]);
  const title = lines.length ? "You may not leave yet" : "See Demobilization to be released";
  return { tone: lines.length ? "warn" : "info", title, name, lines, detail: asOf() };
}

async function saved(drafts: Draft[], said: Answer): Promise<Answer | undefined> {
  return (await trySave(drafts)) && said;
}
