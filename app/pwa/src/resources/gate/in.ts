/** What In does. It records every sighting, even one that looks like a repeat: this phone's news may be old. */

import { admitAfterPoster, admitOrder, crewOffer } from "../../ordering/arriving";
import { notePaper, orderOf, stands } from "../../ordering/order";
import { against } from "../../ordering/warning";
import { foundOffer, missingNotice } from "../../roll-call/Missing";
import { isVehicle } from "../../rules/classes";
import { kindOfIn, returningFields } from "../../rules/gate";
import { since } from "../../rules/presence";
import { missingReport, releasedAt, stepsOf } from "../../rules/progress";
import { unconfirmed } from "../../rules/self-reports";
import { isGone, isPresent, nameOf, type Resource } from "../../rules/shapes";
import { DOUBTS, type Identity } from "../../scanner/identify";
import { gateSettings, named, noteTag, resource } from "../../store/state";
import { joined, N_ } from "../../ui/language";
import { announce, type Notice, type Said } from "../../ui/notice";
import { record } from "../../ui/record";
import { declared, describe, may, when } from "../../ui/words";
import { asAlwaysSo, leavingNow } from "../crew/moves";
import { intoOwnArea } from "../staging/arriving";
import { goingWith, parentOf, walk } from "../teams";
import { aboardOffer, lastVehicle } from "./aboard";
import { arrival, joining, movement } from "./entries";
import type { Outcome } from "./outcome";

export type { Outcome };

/** Builds the indexes that the first check-in would otherwise wait for. */
export function prepareToCheckIn(): void {
  named("");
  lastVehicle();
}

/** With no tap, unless there is something that the recorder must decide. */
export async function comeIn(who: Identity, into?: Resource): Promise<void> {
  if (who.paper) notePaper(who.subject, who.paper);
  const known = resource(who.subject);
  const order = who.paper && orderOf(known, who.paper);
  if (who.doubt) {
    const [title, detail] = DOUBTS[who.doubt];
    const act = () => comeIn({ ...who, doubt: undefined }, into);
    const label = isPresent(known) ? "Go on anyway" : "Check in anyway";
    announce({ tone: "warn", title, name: nameOf(who), detail, offer: { label, act } });
  } else if (missingReport(known.steps)) {
    await record([movement("seen", known)], { ...missingNotice(known), offer: foundOffer(known), final: true });
  } else if (order && !order.finished && !isPresent(known) && may("checked_in")) {
    await admitOrder(known, order);
  } else if (order && may("checked_in") && isPresent(known) && unconfirmed(stepsOf(known.steps, "checked_in")).length) {
    await admitAfterPoster(known, order);
  } else {
    const outcome = into && isPresent(known) ? enlisting(known, into) : comingIn(who, into);
    // One who is scanned into a team stands where the team does.
    const { drafts, said } = into ? outcome : intoOwnArea(resource(who.subject), outcome);
    await record(drafts, said);
  }
}

/** The entries of one In and the words for it, which a kiosk shares. */
export function comingIn(who: Identity, into?: Resource): Outcome {
  const known = resource(who.subject);
  if (kindOfIn(known) !== "checked_in") return seenAgain(known);
  if (may("checked_in")) return isGone(known) ? newTour(known, into) : firstArrival(who, into);
  noteTag(who.subject, who.fields);
  const outcome = seenAgain(resource(who.subject));
  const detail = "They are counted. Send them to the recorder to check in.";
  return { ...outcome, said: { ...outcome.said, tone: "warn", title: "In, but not checked in", detail } };
}

function firstArrival({ subject, fields, tag, caution }: Identity, into?: Resource): Outcome {
  const name = nameOf({ fields });
  const twin = named(name).some((each) => each.id !== subject && isPresent(each));
  const warning = twin ? N_("That name is here already") : caution;
  const title = joined([N_("Checked in"), warning], ". ");
  const known = resource(subject);
  const order = orderOf(known);
  const drafts = arrival(subject, { ...fields, ...(tag && { tag }) }, into);
  const arrived = { ...(stands(order) && order?.fields), ...drafts[0]?.data };
  const offer = crewOffer(known, order) ?? (into ? undefined : aboardOffer(subject, fields));
  const isToBeInspected = gateSettings().inspections?.includes("arrival") && isVehicle({ ...known.fields, ...fields });
  const lines = isToBeInspected ? [N_("Send it to Ground Support for inspection")] : undefined;
  const said: Said = { title, name, detail: describe(fields), subject, offer, lines };
  return { drafts, said: against(warning ? { ...said, tone: "warn" } : said, subject, arrived, order) };
}

/** One that had left for good comes back as it left, with those who left with it. */
export function newTour(top: Resource, into?: Resource): Outcome {
  const drafts = goingWith(top).flatMap((each) => {
    const fields = returningFields(each, each !== top, declared().standing);
    return arrival(each.id, { ...fields, name: nameOf(each) }, each === top ? into : undefined);
  });
  const said = { title: N_("Checked in again"), name: nameOf(top), detail: describe(top.fields), subject: top.id };
  return { drafts, said: against(said, top.id, drafts[0]?.data ?? {}) };
}

function seenAgain(top: Resource): Outcome {
  const party = goingWith(top);
  const drafts = party.map((each) => movement(kindOfIn(each) === "back_on_site" ? "back_on_site" : "seen", each));
  const released = releasedAt(top.steps);
  const said: Said = { title: N_("Back in"), name: nameOf(top), offer: crewOffer(top) ?? restOffer(top, party) };
  if (released) {
    const offer = may("checked_in") ? newTourOffer(top) : undefined;
    const detail = "Counted as in, and the desk is told. If they are on their way out, tap Undo.";
    return {
      drafts,
      said: { ...said, tone: "warn", title: N_("Released at %(time)s", { time: when(released) }), detail, offer },
    };
  }
  if (top.presence === "on_site")
    return {
      drafts,
      said: { ...said, tone: "info", title: N_("Already in since %(time)s", { time: when(since(top)) }) },
    };
  return { drafts, said };
}

function newTourOffer(top: Resource): Notice["offer"] {
  const act = () => {
    const { drafts, said } = newTour(resource(top.id));
    return record(drafts, said);
  };
  return { label: "Check in for a new tour", act };
}

/** Members who went out by themselves are not taken to be back, but may well be aboard. */
function restOffer(top: Resource, party: Resource[]): Notice["offer"] {
  const isLeftOut = (each: Resource) =>
    each.presence === "off_site" && !missingReport(each.steps) && !party.some(({ id }) => id === each.id);
  const rest = walk(top).flatMap(([each]) => (isLeftOut(each) ? [each] : []));
  if (!rest.length) return undefined;
  const names = rest.map(nameOf).join(", ");
  const drafts = rest.map((each) => movement("back_on_site", each));
  return { label: `Still out: ${names}. Bring in too`, act: () => record(drafts, { title: "Back in", name: names }) };
}

/** Someone who has checked in already joins a team, and is not checked in again. */
function enlisting(member: Resource, into: Resource): Outcome {
  const [name, seen] = [nameOf(member), seenAgain(member).drafts];
  const added = { title: `Added to ${nameOf(into)}`, name };
  const isUnder = (top: Resource, other: Resource) => walk(top).some(([each]) => each.id === other.id);
  if (isUnder(into, member) || isUnder(member, into))
    return { drafts: seen, said: { tone: "info", title: `Already with ${nameOf(into)}`, name } };
  const present = parentOf(member);
  if (!present) return { drafts: [...seen, ...joining(member, into)], said: added };
  // A move leaves the other crew one fewer. A mistake leaves its number alone.
  const move = () => record([...joining(member, into), ...leavingNow(resource(member.id))], added);
  const mend = () => record(joining(member, into).map(asAlwaysSo), added);
  const offer = { label: `Move to ${nameOf(into)}`, act: move };
  const also = { label: `Was never with ${nameOf(present)}`, act: mend };
  return { drafts: seen, said: { tone: "warn", title: `Now with ${nameOf(present)}`, name, offer, also } };
}
