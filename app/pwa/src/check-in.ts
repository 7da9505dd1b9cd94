/** What a scan at the gate does. */

import { announce } from "./notice";
import { admitOrder, admitWhole, crewOffer } from "./orders/arriving";
import { notePaper, orderOf, stands } from "./orders/order";
import { against } from "./orders/warning";
import { scannedMissing } from "./parts/Missing";
import { record, trySave } from "./record";
import { go } from "./route";
import { first, isOffSite, missingReport } from "./rules/progress";
import { isGone, isPresent, nameOf, type Resource, text, type Values } from "./rules/shapes";
import { instant } from "./rules/times";
import { DOUBTS, type Identity } from "./scanner/identify";
import { correction, type Draft } from "./store/outbox";
import { briefing, named, now, resource, state } from "./store/state";
import { parentOf, walk } from "./teams";
import { describe, isOnePerson, look, may, when } from "./words";

const STALE_MS = 5 * 60_000;

/** The entries for one arrival, alone or into a team or a vehicle's crew. */
export function arrival(subject: string, given: Values, into?: Resource): Draft[] {
  const { place, place_kind } = briefing();
  const here = place && !given.location ? { location: place, ...(place_kind && { location_kind: place_kind }) } : {};
  const data = { ...here, ...(into && membership(into, given)), ...given };
  return [{ kind: "checked_in", subject, data }, ...leadership(into, given)];
}

/** With no tap, unless there is something that the recorder must decide. */
export async function checkIn(who: Identity, into?: Resource): Promise<void> {
  if (who.paper) notePaper(who.subject, who.paper);
  const known = resource(who.subject);
  const order = who.paper && orderOf(known, who.paper);
  if (who.doubt) {
    const [title, detail] = DOUBTS[who.doubt];
    const act = () => checkIn({ ...who, doubt: undefined }, into);
    const label = isPresent(known) ? "Go on anyway" : "Check in anyway";
    announce({ tone: "warn", title, name: nameOf(who), detail, offer: { label, act } });
  } else if (missingReport(known.steps)) {
    await scannedMissing(known);
  } else if (order && !order.finished && !isPresent(known)) {
    await admitOrder(known, order);
  } else if (isGone(known)) {
    const title = `Released at ${when(first(known.steps, "released", "arrived_home")?.at ?? known.last_at)}`;
    const offer = {
      label: "Check in for a new tour",
      act: () => (order ? admitWhole(known, order) : admit(who, into)),
    };
    announce({ tone: "warn", title, name: nameOf(known), offer });
  } else if (!first(known.steps, "checked_in")) {
    await admit(who, into);
  } else if (isOffSite(known.steps)) {
    await record([{ kind: "back_on_site", subject: known.id, data: {} }], {
      title: "Back on site",
      name: nameOf(known),
    });
  } else if (into) {
    await enlist(known, into);
  } else {
    await noteSeen(known);
    go("resource", known.id);
    const title = `Already checked in at ${checkedInAt(known)}`;
    const also = { label: "Scan the next tag", act: () => go("") };
    announce({ tone: "info", title, name: nameOf(known), offer: crewOffer(known), also });
  }
}

/** If this phone's news is old, the resource may have left and come back. The server can tell. */
export async function noteSeen({ id, last_at }: Resource): Promise<void> {
  const freshest = Math.max(instant(last_at), state.pass?.syncedAt ?? 0);
  if (now() - freshest > STALE_MS) await trySave([{ kind: "seen", subject: id, data: {} }]);
}

export function checkedInAt({ fields, last_at }: Resource): string {
  return [when(text(fields.checked_in_at) || last_at), fields.location].filter(Boolean).join(", ");
}

export function admit({ subject, fields, tag, caution }: Identity, into?: Resource): Promise<void> {
  const name = nameOf({ fields });
  const twin = named(name).some((each) => each.id !== subject && isPresent(each));
  const warning = twin ? "That name is here already" : caution;
  const title = warning ? `Checked in. ${warning}` : "Checked in";
  const notice = { title, name, detail: describe(fields), subject, ...(warning && { tone: "warn" as const }) };
  const known = resource(subject);
  const order = orderOf(known);
  const drafts = arrival(subject, { ...fields, ...(tag && { tag }) }, into);
  const arrived = { ...(stands(order) && order?.fields), ...drafts[0]?.data };
  return record(drafts, against({ ...notice, offer: crewOffer(known, order) }, subject, arrived, order));
}

/** Someone who is here already joins a team, and is not checked in again. */
async function enlist(member: Resource, into: Resource): Promise<void> {
  const name = nameOf(member);
  const link = { team: null, aboard: null, ...membership(into, member.fields) };
  const drafts = [correction(member.id, link), ...leadership(into, member.fields)];
  const add = () => record(drafts, { title: `Added to ${nameOf(into)}`, name });
  const present = parentOf(member);
  if (walk(into).some(([each]) => each.id === member.id) || walk(member).some(([each]) => each.id === into.id)) {
    announce({ tone: "info", title: `Already with ${nameOf(into)}`, name });
  } else if (present) {
    const offer = { label: `Move to ${nameOf(into)}`, act: add };
    announce({ tone: "warn", title: `Now with ${nameOf(present)}`, name, offer });
  } else {
    await add();
  }
}

/** A person scanned after a vehicle rides in it, so its head count and their tag are not both counted. */
function membership(into: Resource, fields: Values): Values {
  if (!into.fields.formation) return { aboard: into.id };
  const vehicle = isOnePerson(fields) ? vehicleWithRoom(into) : undefined;
  return { team: into.id, ...(vehicle && { aboard: vehicle.id }) };
}

export function vehicleWithRoom(team: Resource): Resource | undefined {
  const vehicle = walk(team).findLast(([member, depth]) => depth === 1 && look(member.fields).vehicle)?.[0];
  const full = vehicle && walk(vehicle).length - 1 >= Number(vehicle.fields.personnel ?? Number.POSITIVE_INFINITY);
  return full ? undefined : vehicle;
}

/** ICS 211 block 8: the first person into a team is its leader. */
function leadership(into: Resource | undefined, fields: Values): Draft[] {
  const team = into && state.resources.get(into.id);
  const leads = team?.fields.formation && !team.fields.leader && isOnePerson(fields) && may("corrected");
  return leads && walk(team).length === 1 ? [correction(team.id, { leader: fields.name })] : [];
}
