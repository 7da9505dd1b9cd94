/** An ordered resource at the gate: it and its crew are checked in together. */

import { arrival, movement } from "../resources/gate/entries";
import { parentOf, walk } from "../resources/teams";
import { isOnePerson } from "../rules/classes";
import { coming, lacks, type Member, people } from "../rules/crew";
import { survivorOf } from "../rules/demob/teamwork";
import type { FieldName } from "../rules/names";
import { samePerson } from "../rules/person-names";
import { type Fields, isOneOf, isPresent, nameOf, type Resource, text } from "../rules/shapes";
import { carriedFieldsOf } from "../scanner/identify";
import { correction, type Draft } from "../store/outbox";
import { resource, state } from "../store/state";
import { announce } from "../ui/notice";
import { record } from "../ui/record";
import { go } from "../ui/route";
import { describe, heads, may, when } from "../ui/words";
import { type Order, orderOf, stands } from "./order";
import { against } from "./warning";

const DETAILS: FieldName[] = [
  "name",
  "agency",
  "kind",
  "type",
  "vehicle",
  "formation",
  "leader",
  "contact",
  "home_unit",
];

const known = ({ id }: Member) => resource(survivorOf(state.resources, id));
const countHeads = (subject: string) => ({ label: "Count heads by name", act: () => go("heads", subject) });

/** Those who are to come. A staff order's one person is the resource, and not also its crew. */
function crewOf(about: Resource, order: Order): Member[] {
  const itself = (member: Member) => known(member).id === about.id || samePerson(member.name, nameOf(order));
  return coming(order.crew).filter((member) => !itself(member));
}

/** Those of its crew who are not here with it or with anyone else. One who has been released is not awaited. */
export function awaited(about: Resource, order = orderOf(about)): Member[] {
  const unplaced = (each: Resource) =>
    isPresent(each) ? !parentOf(each) : !(isPresent(about) && walk(about).some(([member]) => member.id === each.id));
  return order && stands(order) ? crewOf(about, order).filter((member) => unplaced(known(member))) : [];
}

export const peopleWith = (about: Resource) =>
  walk(about).flatMap(([each, depth]) => (depth && isPresent(each) && isOnePerson(each.fields) ? [each] : []));

/** A list with a leader is the whole crew. Without one, the order's number stands, less those to be replaced. */
function headCount(about: Resource, order: Order): number {
  const named = people(crewOf(about, order)).length;
  const replaced = order.crew.filter((member) => lacks(member).length).length;
  return order.fields.leader && named ? named : Math.max(named, Number(order.fields.personnel ?? 0) - replaced);
}

function boarding(subject: string, fields: Fields, member: Member): Draft[] {
  const { name, vehicle } = member;
  const { kind = vehicle ? undefined : "Person", ...seat } = member.details;
  const who = known(member);
  const link = fields.formation || vehicle ? { team: subject, ...seat } : { aboard: subject };
  if (isPresent(who)) {
    const back = who.presence === "off_site" ? [movement("back_on_site", who)] : [];
    return parentOf(who) || !may("corrected") ? back : [...back, correction(who.id, link)];
  }
  const listed = {
    name,
    vehicle,
    ...(kind ? { kind } : {}),
    ...(fields.agency ? { agency: fields.agency } : {}),
  };
  return arrival(who.id, { ...listed, ...carriedFieldsOf(who.id), ...link });
}

/** One scan, unless the order was cancelled. */
export async function admitOrder(about: Resource, order: Order): Promise<void> {
  if (!order.cancelled) return admitWhole(about, order);
  const detail = `${when(order.cancelled.at)}: ${text(order.cancelled.data.reason)}`;
  const offer = { label: "Check in anyway", act: () => admitWhole(about, order) };
  announce({ tone: "bad", title: `Order ${order.number} was cancelled`, name: nameOf(order), detail, offer });
}

function admitWhole(about: Resource, order: Order): Promise<void> {
  const [crew, personnel] = [crewOf(about, order), headCount(about, order)];
  const details = Object.fromEntries(Object.entries(order.fields).filter(([name]) => isOneOf(name, ...DETAILS)));
  const fields = { ...details, ...(personnel && { personnel }), ...(stands(order) && { order_number: order.number }) };
  const drafts = [...arrival(about.id, fields), ...crew.flatMap((member) => boarding(about.id, fields, member))];
  const left = order.crew.filter((member) => lacks(member).length).map(({ name }) => name);
  const named = people(crew).length;
  const unheard = !state.session?.syncedAt;
  const notes = [
    describe(fields),
    named < personnel && !isOnePerson(fields) && `${named || "None"} of them by name`,
    unheard && "This phone has never synced, so it would not know of a cancellation",
    left.length > 0 && `To be replaced, so not checked in: ${left.join(", ")}`,
  ];
  const title = personnel ? `Checked in: ${heads(personnel)}` : "Checked in";
  const notice = { title, name: nameOf(order), detail: notes.filter(Boolean).join(". "), offer: countHeads(about.id) };
  return record(
    drafts,
    against(left.length || unheard ? { ...notice, tone: "warn" } : notice, about.id, fields, order),
  );
}

/** Its leader gave the number at a poster, which names nobody. The order's scan adds the crew within that number. */
export function admitAfterPoster(about: Resource, order: Order): Promise<void> {
  const crew = awaited(about, order);
  const drafts = [movement("seen", about), ...crew.flatMap((member) => boarding(about.id, about.fields, member))];
  const lines = crew.length ? [`Added by name: ${crew.map(({ name }) => name).join(", ")}`] : [];
  const notice = { title: "Checked in", name: nameOf(about), lines, offer: countHeads(about.id) };
  return record(drafts, against(notice, about.id, about.fields, order));
}

/** Some or all of the crew of a resource that is here already. */
export function admitCrew(about: Resource, order: Order, crew: Member[]): Promise<void> {
  const before = crew.length === crewOf(about, order).length ? headCount(about, order) : about.fields.personnel;
  const personnel = Math.max(Number(before ?? 0), peopleWith(about).length + people(crew).length);
  const recount = personnel !== about.fields.personnel && may("corrected") ? [correction(about.id, { personnel })] : [];
  const drafts = [...crew.flatMap((member) => boarding(about.id, about.fields, member)), ...recount];
  const title = people(crew).length ? `Checked in: ${heads(people(crew).length)}` : "Checked in";
  const notice = { title, name: nameOf(about), ...(crew.length > 1 && { offer: countHeads(about.id) }) };
  return record(drafts, against(notice, about.id, { ...about.fields, personnel }, order));
}

/** For a resource that was checked in by its own tag or from Search. */
export function crewOffer(about: Resource, order = orderOf(about)) {
  const crew = awaited(about, order);
  if (!order || !crew.length) return undefined;
  const label = `Check in ${crew.length === 1 ? crew[0]?.name : `its crew of ${people(crew).length || crew.length}`}`;
  return { label, act: () => admitCrew(resource(about.id), order, awaited(resource(about.id), order)) };
}
